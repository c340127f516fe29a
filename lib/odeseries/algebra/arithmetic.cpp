#include "odeseries/algebra/arithmetic.h"

#include <algorithm>

#include <cmath>
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/algebra/layout.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/unspecified.h"

namespace odeseries {
namespace {

ex placeholder(std::size_t index) { return named_symbol("_z" + std::to_string(index)); }

std::vector<Coefficient> coefficients_of(const std::vector<Term>& terms, const Basis& basis) {
  return mapped<Coefficient>(terms, [&](const Term& term) { return term.coefficient(basis); });
}

/// exp, sin, cos, sinh and cosh of c + r*t, and log of c*exp(r*t).
std::optional<Term> closed_form(const Builtin& function, const Term& argument, const Namer* namer) {
  using Family = Builtin::Family;
  const Term::Entry& first = argument.entries().front();
  if (function.family == Family::logarithm && argument.entries().size() == 1 &&
      cln::zerop(first.basis.weight) && first.basis.wave == Wave::none) {
    return Term(apply_builtin(function, first.coefficient)) + monomial(first.basis.rate, 1);
  }
  const Coefficient c = argument.coefficient({});
  Coefficient r = argument.coefficient(Basis::of_power(1));
  if (!(argument - Term(c) - monomial(r, 1)).is_zero()) return std::nullopt;
  // Resonance is found by equality of rates, which a name or a ball would hide.
  if (r.inexact() != nullptr) ask_for_exact_values();
  if (namer != nullptr) r = namer->written_out(r);

  const bool odd = function.symmetry == Builtin::Symmetry::odd;
  const auto exponential = [&](int sign) {
    return apply_builtin(builtin_named("exp"), sign * c) * oscillation(sign * r);
  };
  switch (function.family) {
    case Family::exponential: return exponential(1);
    case Family::hyperbolic:
      return Coefficient(Rational(1) / 2) * (exponential(1) + (odd ? -exponential(-1) : exponential(-1)));
    case Family::circular: {
      const Term cosine = oscillation(0, Wave::cosine, r);
      const Term sine = oscillation(0, Wave::sine, r);
      return apply_builtin(builtin_named("sin"), c) * (odd ? cosine : -sine) +
             apply_builtin(builtin_named("cos"), c) * (odd ? sine : cosine);
    }
    default: return std::nullopt;
  }
}

}  // namespace

Term rounded_constant(const Term& term, const Rounding& rounding) {
  if (!rounding) return term;
  std::vector<Term::Entry> entries = term.entries();
  for (Term::Entry& entry : entries) entry.coefficient = rounded_constant(entry.coefficient, rounding);
  return {std::move(entries), term.precision()};
}

Coefficient CoefficientArithmetic::call_unspecified(const ex& model_call,
                                                    const std::vector<Value>& arguments) {
  return apply_unspecified(model_call, arguments);
}

Term TermArithmetic::power(const Value& base, const Constant& exponent) const {
  if (base.is_constant()) return Term(raised(base.coefficient({}), exponent));
  if (base.is_exact() && base.entries().size() == 1 && base.entries()[0].basis.wave == Wave::none) {
    const auto& [basis, coefficient] = base.entries()[0];
    Basis result = Basis::of_power(basis.exponent() * exponent);
    if (cln::minusp(result.power) || cln::minusp(result.weight) ||
        !(result.is_whole_power() || fractional_)) {
      throw std::domain_error("is singular at the start");
    }
    result.rate = basis.rate * exponent;
    return Term(raised(coefficient, exponent), result);
  }
  return expanded(GiNaC::pow(placeholder(0), to_ex(exponent)), {base});
}

std::optional<Term> TermArithmetic::series_quotient(const Value& above, const Value& below) const {
  const auto is_plain = [](const Term& term) {
    return std::ranges::all_of(term.entries(), [](const Term::Entry& entry) {
      return entry.basis.is_whole_power() && !cln::minusp(entry.basis.power);
    });
  };
  if (!degree_ || namer != nullptr || rounding || above.is_zero() || below.entries().size() < 2 ||
      below.entries()[0].basis != Basis{} || !is_plain(above) || !is_plain(below))
    return std::nullopt;
  const Rational precision = cln::min(
      *degree_, cln::min(above.precision().value_or(*degree_), below.precision().value_or(*degree_)));
  const Coefficient inverse = below.entries()[0].coefficient.inverse();
  std::vector<Coefficient> divisor;
  std::vector<Coefficient> quotient;
  std::vector<Term::Entry> entries;
  for (int n = 0; n <= precision; ++n) {
    const Basis basis = Basis::of_power(n);
    divisor.push_back(below.coefficient(basis));
    quotient.push_back(
        (above.coefficient(basis) - CoefficientArithmetic::convolve(divisor, quotient, n, 1, n + 1)) *
        inverse);
    entries.push_back({basis, quotient.back()});
  }
  return Term(std::move(entries), precision);
}

Term TermArithmetic::call(const ex& model_call, const Value& argument) const {
  const Builtin& function = *builtin_of(model_call);
  if (argument.is_constant()) return Term(apply_builtin(function, argument.coefficient({})));
  if (const auto exact = degree_ ? std::nullopt : closed_form(function, argument, namer)) return *exact;
  return expanded(function.at(placeholder(0)), {argument});
}

Term TermArithmetic::call_unspecified(const ex& model_call, const std::vector<Value>& arguments) const {
  if (std::ranges::all_of(arguments, &Term::is_constant))
    return Term(apply_unspecified(model_call, coefficients_of(arguments, {})));
  GiNaC::exvector places;
  for (std::size_t i = 0; i < arguments.size(); ++i) places.push_back(placeholder(i));
  return expanded(ex_to<UnspecifiedCall>(model_call).at(places), arguments);
}

Term TermArithmetic::expanded(const ex& function, const std::vector<Value>& arguments) const {
  if (!degree_) throw std::domain_error("has no closed form in powers, exponentials, sines and cosines");
  Rational precision = *degree_;
  Rational least_step = 1;
  bool whole_powers = true;
  GiNaC::exvector places;
  for (const Term& argument : arguments) {
    precision = cln::min(precision, argument.precision().value_or(precision));
    for (const Term::Entry& entry : argument.entries()) {
      whole_powers = whole_powers && entry.basis.is_whole_power();
      if (entry.basis != Basis{}) least_step = cln::min(least_step, entry.basis.weight);
    }
    places.push_back(placeholder(places.size()));
  }
  if (cln::zerop(least_step)) throw std::domain_error("cannot be expanded for every order in (0, 1]");
  const unsigned depth = cln::minusp(precision) ? 0 : cln::cl_I_to_uint(cln::floor1(precision / least_step));
  const Tape tape({function}, places, depth);

  if (whole_powers) {
    Expansion outer(tape, constants());
    std::vector<Term::Entry> entries;
    for (int n = 0; n <= precision; ++n) {
      const Basis basis = Basis::of_power(n);
      entries.push_back({basis, outer.extend(coefficients_of(arguments, basis))[0]});
    }
    return {std::move(entries), precision};
  }
  // Fractional powers have no single order to recur on, so this expands f(start + lambda rest) in lambda.
  std::vector<Term> start;
  std::vector<Term> rest;
  for (const Term& argument : arguments) {
    start.emplace_back(argument.coefficient({}));
    rest.emplace_back((argument - start.back()).entries(), precision);
  }
  Expansion outer(tape, *this);
  std::vector<Term> parts{Term({}, precision), outer.extend(start)[0]};
  for (unsigned k = 1; k <= depth; ++k)
    parts.push_back(outer.extend(k == 1 ? rest : std::vector<Term>(rest.size()))[0]);
  return Term::sum(parts);
}

Term to_term(const ex& e, const GiNaC::symbol& variable, const ex& start_point,
             const TermArithmetic& arithmetic) {
  const Tape tape({e}, {variable});
  return Expansion(tape, arithmetic).extend({Term(to_coefficient(start_point)) + monomial(1, 1)})[0];
}

ex to_ex(const Term& term, const ex& elapsed_time, const GiNaC::exmap& point) {
  GiNaC::exvector parts;
  for (const auto& [basis, coefficient] : term.entries()) {
    ex part = to_ex(coefficient, point) * GiNaC::exp(to_ex(basis.rate, point) * elapsed_time);
    if (!basis.exponent().is_zero()) part *= GiNaC::pow(elapsed_time, to_ex(basis.exponent(), point));
    if (basis.wave != Wave::none)
      part *= function_of(basis.wave).at(to_ex(basis.frequency, point) * elapsed_time);
    parts.push_back(part);
  }
  return GiNaC::add(parts);
}

}  // namespace odeseries
