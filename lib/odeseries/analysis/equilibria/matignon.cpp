#include "odeseries/analysis/equilibria/matignon.h"

#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/analysis/tape_evaluator.h"

namespace odeseries {
namespace {

/// 2/pi times the least |arg|.
std::optional<Ball> critical_order_of(const std::vector<ComplexBall>& eigenvalues) {
  Ball least = 2;
  bool has_zero = false;
  for (const ComplexBall& z : eigenvalues) {
    if (!z.imaginary.is_zero())
      least = std::min(least,
                       z.real.is_zero()
                           ? Ball(1)
                           : 1 - 2 * (z.real / z.imaginary.abs()).call(builtin_named("atan")) / Ball::pi());
    else if (z.real.sign() > 0)
      least = 0;
    has_zero = has_zero || (z.real.is_zero() && z.imaginary.is_zero());
  }
  return has_zero && !least.is_zero() ? std::nullopt : std::optional(least);
}

}  // namespace

std::vector<Coefficient> matignon_conditions(const std::vector<Coefficient>& monic, const ex& order) {
  if (monic.size() == 2 || (monic[0].is_constant() && sign_of(monic[0]) <= 0)) return {monic[0]};
  return {monic[0], monic[1] + 2 * raised(monic[0], Rational(1) / 2) *
                                   to_coefficient(GiNaC::cos(order * GiNaC::Pi / 2))};
}

void apply_matignon(Stability& stability, const ex& order, std::size_t count) {
  stability.conditions.clear();
  for (const std::vector<Coefficient>& factor : stability.factors) {
    for (const Coefficient& condition : factor.size() <= 3 ? matignon_conditions(factor, order)
                                        : count == 1       ? hurwitz_conditions(factor)
                                                           : std::vector<Coefficient>{0}) {
      if (!condition.is_constant() || may_vanish(condition) || sign_of(condition) <= 0)
        stability.conditions.push_back(condition);
    }
  }
  if (!stability.type) return;
  const WorkingPrecision precision(bits_for(40));
  stability.critical_order = critical_order_of(stability.eigenvalues);
  if (!stability.critical_order) {
    stability.type = "non-hyperbolic";
    return;
  }
  // A symbolic order lies between these.
  const bool is_number = is_a<numeric>(order);
  const Ball low = is_number ? ball_of(order) : Ball(static_cast<int>(count) - 1);
  const Ball high = is_number ? low : low + 1;
  const Ball& critical = *stability.critical_order;
  stability.type = (critical - high).sign() > 0                        ? "asymptotically stable"
                   : critical.is_zero() || (critical - low).sign() < 0 ? "unstable"
                   : is_number                                         ? "on the boundary of stability"
                                                                       : "stable below the critical order";
  if (stability.type == "on the boundary of stability") stability.type_is_proved = false;
}

}  // namespace odeseries
