#include "odeseries/analysis/accuracy/branches.h"

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/identities.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

/// 0 unless it is a constant that is not zero.
int sign_at_start(const ex& e, const Model& model) {
  const Coefficient first = to_coefficient(substituted(e, {{model.variable(), model.start_point()}}));
  return first.is_constant() && !may_vanish(first) ? sign_of(first) : 0;
}

/// Factor by factor. None unless the power leaves each factor that varies with a whole exponent, and with a
/// known sign.
std::optional<ex> whole_root(const Coefficient& radicand, const ex& exponent, const Model& model) {
  constexpr std::size_t most_monomials = 200;  // Factoring more is slow, and finds no square.
  if (radicand.numerator().size() > most_monomials) return std::nullopt;
  ex constant = numeric(radicand.scale());
  ex varying = 1;
  for (const auto& [factors, side] :
       {std::pair(radicand.numerator().factors(), 1), {radicand.denominator(), -1}}) {
    for (const Factor& factor : factors) {
      const ex base = to_ex(Coefficient(factor.base));
      const ex count = side * ex(factor.exponent);
      const int sign = is_integer(count * exponent) ? sign_at_start(base, model) : 0;
      if (sign == 0 && base.has(model.variable())) return std::nullopt;
      constant *= GiNaC::pow(sign == 0 ? base : sign, count);
      if (sign != 0) varying *= GiNaC::pow(sign * base, count * exponent);
    }
  }
  return GiNaC::pow(constant, exponent) * varying;
}

std::optional<ex> root_taken(const ex& base, const ex& exponent, const Model& model) {
  const Coefficient radicand = to_coefficient(base);
  if (radicand.is_zero()) return std::nullopt;
  std::optional<ex> taken = whole_root(radicand, exponent, model);
  for (const ex& call : in_text_order(parts_of({to_ex(radicand)}, builtin_of))) {
    const Builtin::Family family = builtin_of(call)->family;
    if (!taken && (family == Builtin::Family::circular || family == Builtin::Family::hyperbolic))
      taken = whole_root(without_square(radicand, call), exponent, model);
  }
  if (taken) return taken;
  const ex u = GiNaC::wild();
  const ex in_exponentials = base.subs(GiNaC::lst{GiNaC::cosh(u) == (GiNaC::exp(u) + GiNaC::exp(-u)) / 2,
                                                  GiNaC::sinh(u) == (GiNaC::exp(u) - GiNaC::exp(-u)) / 2});
  return whole_root(to_coefficient(in_exponentials), exponent, model);
}

/// u for asin(sin(u)), acos(cos(u)) or atan(tan(u)), if it starts within the range of the outer function.
std::optional<ex> inverse_undone(const ex& call, const Model& model) {
  const ex inner = call.op(0);
  const std::string outer = builtin_of(call)->name;
  if (builtin_of(inner) == nullptr || outer != std::string("a") + builtin_of(inner)->name ||
      outer.ends_with('h'))
    return std::nullopt;
  const ex low = outer == "acos" ? ex(0) : -GiNaC::Pi / 2;
  if (sign_at_start((inner.op(0) - low) * (low + GiNaC::Pi - inner.op(0)), model) <= 0) return std::nullopt;
  return inner.op(0);
}

}  // namespace

ex on_starting_branches(const ex& e, const Model& model) {
  GiNaC::exmap taken;
  for (const ex& part : parts_of({e}, [](const ex& one) { return is_a_power(one) || builtin_of(one); })) {
    std::optional<ex> value;
    if (!is_a_power(part))
      value = inverse_undone(part, model);
    else if (is_a<numeric>(part.op(1)) && !is_integer(part.op(1)) && !is_a<numeric>(part.op(0)))
      value = root_taken(on_starting_branches(part.op(0), model), part.op(1), model);
    if (value) taken.emplace(part, *value);
  }
  return substituted(e, taken);
}

}  // namespace odeseries
