#include "odeseries/analysis/accuracy/cancellation.h"

#include <cmath>

#include "odeseries/analysis/accuracy/regularity.h"
#include "odeseries/analysis/summation/approximant.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/structure.h"
#include "odeseries/model/unspecified.h"

namespace odeseries {

std::optional<NearStart> near_start(const Solution& solution) {
  // 4^45/45! is 1e-29.
  constexpr int reach = 4;
  constexpr int terms_needed = 45;
  double fastest = 0;
  Rational degree = 0;
  for (const Terms& step : solution.steps) {
    for (const Term& term : step) {
      degree = cln::max(degree, term.degree());
      for (const Term::Entry& entry : term.entries())
        fastest = std::max(
            fastest, std::abs(approximate(entry.basis.rate)) + std::abs(approximate(entry.basis.frequency)));
    }
  }
  if (fastest == 0) return std::nullopt;
  return NearStart{
      reach / cln::rational(cln::cl_DF(fastest)),
      terms_needed + cln::cl_I_to_int(cln::ceiling1(degree + solution.error_weight(solution.order())))};
}

GiNaC::exvector cancelling_divisors(const Model& model) {
  const GiNaC::exset space(model.space().begin(), model.space().end());
  GiNaC::exvector data = right_sides_of(model);
  for (const Equation& equation : model.equations())
    data.insert(data.end(), equation.start_values.begin(), equation.start_values.end());
  const auto is_irrational = [&](const ex& part) {
    return (builtin_of(part) != nullptr || (is_a_power(part) && !is_integer(part.op(1)))) &&
           contains_any(part, space);
  };
  // Rational functions are cancelled exactly.
  if (parts_of(data, is_irrational).empty()) return {};
  GiNaC::exset divisors;
  for (const ex& power : parts_of(data, is_reciprocal)) {
    const std::vector<GiNaC::symbol> symbols = symbols_of({power.op(0)});
    if (symbols.size() != 1 || !space.contains(symbols[0])) continue;
    const Interval everywhere(Ball().widened(Magnitude(GuardWatch::reach)));
    if (contains(power.op(0), is_unspecified) ||
        TapeEvaluator<Interval>(Tape({power.op(0)}, {symbols[0]}))({everywhere})[0].lower().is_zero())
      divisors.insert(power.op(0));
  }
  return in_text_order(divisors);
}

Cancellation worst_cancellation(const Solution& solution, const Rational& from) {
  constexpr int doublings = 8;
  constexpr int digits = 10;
  Cancellation worst{0, 0};
  for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
    std::vector<QuotientEvaluator> parts;
    for (int n = 0; n <= solution.order(); ++n) {
      const Term component = solution.component(i, n);
      for (const Term::Entry& entry : component.entries())
        parts.emplace_back(Quotient{Term(entry.coefficient, entry.basis)}, digits);
    }
    const QuotientEvaluator sum({solution.sum(i)}, digits);
    for (int k = 0; k < doublings; ++k) {
      const Rational time = from * (1 << k);
      const std::optional<Ball> total = sum(time);
      if (!total || total->contains_zero()) continue;
      for (const QuotientEvaluator& part : parts) {
        const double lost = (part(time).value_or(*total) / *total).upper().log2() * std::log10(2.0);
        if (lost > worst.digits) worst = {lost, cln::double_approx(time)};
      }
    }
  }
  return worst;
}

}  // namespace odeseries
