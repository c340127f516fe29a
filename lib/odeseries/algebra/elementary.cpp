#include "odeseries/algebra/elementary.h"

#include <stdexcept>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/inexact_constants.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/layout.h"
#include "odeseries/algebra/removable.h"
#include "odeseries/base/error.h"
#include "odeseries/base/limits.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

/// Past this, the multiple in exp(k*a), or the index of a root, stays inside the generator.
constexpr long largest_multiple = 100;

long small_integer(const cln::cl_I& value) {
  if (cln::abs(value) > limits::exponent)
    throw LimitError("an exponent or an argument of Gamma is past the limit of 10000", "use a symbol for it");
  return cln::cl_I_to_long(value);
}

Coefficient power_generator(const std::optional<Coefficient>& base, const Coefficient& exponent,
                            unsigned root_index) {
  const Generator::Origin origin{base ? std::make_shared<const Coefficient>(*base) : nullptr,
                                 std::make_shared<const Coefficient>(exponent), root_index};
  const ex power = to_ex(exponent);
  // GiNaC would merge the root of a root into one power, which is another generator with another relation.
  const ex identity = base ? GiNaC::lst{to_ex(*base), power} : GiNaC::lst{power};
  const ex value = base ? GiNaC::pow(identity.op(0), power) : GiNaC::exp(power);
  return Coefficient(Generator(identity, value, power_formula(origin, 1), origin));
}

/// base^monomial as a whole power of one generator.
Coefficient monomial_power(const std::optional<Coefficient>& base, const Coefficient& monomial) {
  cln::cl_I multiple = cln::numerator(monomial.scale());
  if (cln::abs(multiple) > largest_multiple) multiple = cln::signum(multiple);
  return power_generator(base, monomial.scaled(1 / Rational(multiple)), 0).pow(cln::cl_I_to_long(multiple));
}

/// The largest m, as far as small primes show, such that m^index divides `value`.
cln::cl_I perfect_part(cln::cl_I value, unsigned index) {
  constexpr int largest_trial = 1000;
  cln::cl_I outside = 1;
  for (int divisor = 2; divisor < largest_trial; ++divisor) {
    const cln::cl_I power = cln::expt_pos(cln::cl_I(divisor), index);
    if (power > value) break;
    for (; cln::zerop(cln::rem(value, power)); value = cln::exquo(value, power)) outside = outside * divisor;
  }
  cln::cl_I root;
  return cln::rootp(value, index, &root) ? outside * root : outside;
}

Coefficient root_of(const Coefficient& radicand, unsigned index) {
  const cln::cl_I above = cln::abs(cln::numerator(radicand.scale()));
  const cln::cl_I below = cln::denominator(radicand.scale());
  const Rational outside = index == 2 ? perfect_part(above * below, 2) / Rational(below)
                                      : perfect_part(above, index) / Rational(perfect_part(below, index));
  const Coefficient inside = radicand.scaled(1 / cln::expt_pos(outside, index));
  return inside == 1 ? Coefficient(outside)
                     : power_generator(inside, 1 / Rational(index), index).scaled(outside);
}

Coefficient rational_power(const Coefficient& base, const Rational& exponent) {
  const cln::cl_I whole = cln::floor1(exponent);
  const Rational fraction = exponent - whole;
  Coefficient result = base.pow(small_integer(whole));
  if (cln::zerop(fraction)) return result;
  if (cln::denominator(fraction) > largest_multiple) return result * power_generator(base, fraction, 0);
  return result * root_of(base, cln::cl_I_to_uint(cln::denominator(fraction)))
                      .pow(cln::cl_I_to_long(cln::numerator(fraction)));
}

Coefficient exponential(const Coefficient& argument) {
  Coefficient product = 1;
  for (const Coefficient& monomial : argument.monomials()) {
    const std::vector<Generator> parts = monomial.numerator().used_generators();
    const auto logarithm = std::ranges::find_if(
        parts, [](const Generator& part) { return calls(part.value(), Builtin::Family::logarithm); });
    product = product * (logarithm == parts.end() ? monomial_power(std::nullopt, monomial)
                                                  : raised(to_coefficient(logarithm->value().op(0)),
                                                           monomial / Coefficient(*logarithm)));
  }
  return product;
}

Coefficient opaque_call(const Builtin& function, const Coefficient& argument) {
  const ex value = function.at(to_ex(argument));
  if (builtin_of(value) != &function) return to_coefficient(value);
  Coefficient result(Generator(value, Formula::builtin(function.name, expanded_formula(argument))));
  // Refuses log(-1) and asin(2).
  if (argument.is_constant() && function.domain != Builtin::Domain::real) {
    const int room = sign_of(function.room(argument));
    if (room < 0) throw std::domain_error("is not real");
    if (room == 0) return opaque_call(function, sign_of(argument));
  }
  return result;
}

/// Shifts the argument's constant part into (0, 1].
Coefficient gamma_of(const Builtin& gamma, const Coefficient& argument) {
  Rational constant = 0;
  Rational slope = 0;
  for (const Coefficient& monomial : argument.monomials()) {
    Rational& own = monomial.is_number() ? constant : slope;
    own = own + monomial.scale();
  }
  // Gamma(2 - alpha) is kept in place of Gamma(1 - alpha), which has a pole at alpha = 1.
  const long shift = small_integer(cln::ceiling1(constant) - 1 - cln::max(0, cln::ceiling1(-slope)));
  const Coefficient reduced = argument - Rational(shift);
  Coefficient result = opaque_call(gamma, reduced);
  for (long k = 0; k < shift; ++k) result = result * (reduced + Rational(k));
  for (long k = 1; k <= -shift; ++k) result = result / (reduced - Rational(k));
  return result;
}

}  // namespace

Coefficient raised(const Coefficient& base, const Coefficient& exponent) {
  if (base.inexact() != nullptr) return inexact_power(*base.inexact(), exponent);
  if (exponent.is_number() && cln::denominator(exponent.scale()) == 1)
    return rational_power(base, exponent.scale());
  if (base.is_constant() ? decide_zero(base) : vanishes(base)) {
    if (exponent.is_constant() && sign_of(exponent) > 0) return 0;
    throw std::domain_error("is a power of zero");
  }
  if (base.is_constant() && sign_of(base) < 0) throw std::domain_error("is not real");
  Coefficient product = 1;
  if (base == 1) return product;
  for (const Coefficient& monomial : exponent.monomials()) {
    product = product * (monomial.is_number() ? rational_power(base, monomial.scale())
                                              : monomial_power(base, monomial));
  }
  return product;
}

Coefficient apply_builtin(const Builtin& function, const Coefficient& argument) {
  if (argument.inexact() != nullptr) return inexact_call(function, *argument.inexact());
  if (!argument.is_zero() && vanishes(argument)) return apply_builtin(function, 0);
  if (function.family == Builtin::Family::exponential) return exponential(argument);
  if (function.family == Builtin::Family::gamma) return gamma_of(function, argument);
  if (cln::minusp(argument.scale()) && function.symmetry != Builtin::Symmetry::none) {
    const Coefficient mirrored = opaque_call(function, -argument);
    return function.symmetry == Builtin::Symmetry::even ? mirrored : -mirrored;
  }
  return opaque_call(function, argument);
}

Coefficient some_square_root(const Coefficient& radicand) {
  if (radicand.is_zero()) return 0;
  Coefficient outside = 1;
  for (const auto& [base, exponent] : radicand.numerator().factors())
    outside = outside * Coefficient(base.pow(exponent / 2));
  for (const auto& [base, exponent] : radicand.denominator())
    outside = outside / Coefficient(base.pow((exponent + 1) / 2));
  return outside * raised(radicand / outside.pow(2), Rational(1) / 2);
}

Coefficient apply_unspecified(const ex& call, const std::vector<Coefficient>& arguments) {
  if (ex_to<UnspecifiedCall>(call).removable() != nullptr)
    return apply_removable(ex_to<UnspecifiedCall>(call), arguments[0]);
  GiNaC::exvector values;
  std::vector<Formula> formulas;
  for (const Coefficient& argument : arguments) {
    values.push_back(to_ex(argument));
    formulas.push_back(expanded_formula(argument));
  }
  const auto& function = ex_to<UnspecifiedCall>(call);
  return Coefficient(Generator(function.at(values), call_formula(function, formulas)));
}

}  // namespace odeseries
