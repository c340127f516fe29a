#include "odeseries/algebra/space_calculus.h"

#include "odeseries/algebra/constants/identities.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/algebra/substitution.h"
#include "odeseries/base/guard.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/unspecified.h"

namespace odeseries {
namespace {

Coefficient call_of(const char* name, const ex& argument) {
  return apply_builtin(builtin_named(name), to_coefficient(argument));
}

/// With its argument in the form that generators have.
std::optional<std::pair<std::string, ex>> call_in(const ex& e) {
  const Builtin* function = builtin_of(e);
  if (function == nullptr) return std::nullopt;
  const Coefficient argument = to_coefficient(e.op(0));
  return std::pair(function->name, to_ex(cln::minusp(argument.scale()) ? -argument : argument));
}

}  // namespace

Coefficient differentiate_across(const Coefficient& value, const ex& variable, Namer* namer) {
  if (value.is_number()) return 0;
  std::map<Generator, Coefficient> field{{to_coefficient(variable).generators()[0], 1}};
  if (namer != nullptr) {
    const auto slope_of = [&](const Coefficient& definition) {
      return differentiate_across(definition, variable, namer);
    };
    // A name may also stand inside a function.
    for (const Generator& generator : value.generators()) {
      for (const GiNaC::symbol& symbol : symbols_of({generator.value()})) {
        const Generator name(symbol, Formula::symbol(symbol.get_name()));
        if (const std::optional<Coefficient> slope = namer->slope(name, variable, slope_of))
          field.emplace(name, *slope);
      }
    }
  }
  return LieDerivative(std::move(field))({value})[0];
}

Term differentiate_across(const Term& term, const ex& variable, Namer* namer) {
  std::vector<Term::Entry> entries;
  for (const auto& [basis, coefficient] : term.entries()) {
    poll_cancellation();
    entries.push_back({basis, differentiate_across(coefficient, variable, namer)});
    if (basis.is_power()) continue;
    Basis raised = basis.times_power(Basis::of_power(1));
    entries.push_back({raised, differentiate_across(basis.rate, variable) * coefficient});
    if (basis.wave == Wave::none) continue;
    raised.wave = basis.wave == Wave::sine ? Wave::cosine : Wave::sine;
    entries.push_back({raised, differentiate_across(basis.frequency, variable) *
                                   (basis.wave == Wave::sine ? coefficient : -coefficient)});
  }
  return {std::move(entries), term.precision()};
}

SpaceForm::SpaceForm(const Model& model, GiNaC::exvector more)
    : space_(model.space().begin(), model.space().end()) {
  for (const Equation& equation : model.equations()) {
    more.push_back(equation.right_side);
    more.insert(more.end(), equation.start_values.begin(), equation.start_values.end());
  }
  GiNaC::exset varying{model.variable()};
  for (const Equation& equation : model.equations()) varying.insert(equation.unknown);
  GiNaC::exset with_sine;
  GiNaC::exset over_cosine;
  for (const ex& part : parts_of(more, [](const ex& e) { return e.nops() > 0; })) {
    const bool divides = is_a_power(part) && part.op(1).info(GiNaC::info_flags::negative);
    const ex inner = divides ? part.op(0) : part;
    const auto call =
        contains_any(inner, space_) && !contains_any(inner, varying) ? call_in(inner) : std::nullopt;
    if (!call) continue;
    const auto& [name, argument] = *call;
    if (name == "tanh" || (name == "cosh" && divides)) in_tanh_.insert(argument);
    if (name == "cos") (divides ? over_cosine : in_cosine_).insert(argument);
    if (name == "sin") with_sine.insert(argument);
  }
  for (const ex& argument : with_sine) in_cosine_.erase(argument);
  in_cosine_.merge(over_cosine);
  for (const Equation& equation : model.equations()) {
    for (const ex& data : equation.start_values) {
      if (contains_any(data, space_) && !contains(data, is_unspecified)) keep_as_written(data);
    }
  }
}

void SpaceForm::keep_as_written(const ex& data) {
  try {
    if (const Coefficient value = reduced(to_coefficient(data)); !value.is_constant())
      written_.emplace(value, to_formula(data));
    for (const ex& power : in_text_order(parts_of({data}, is_reciprocal))) {
      const Coefficient divisor(to_coefficient(power.op(0)).numerator());
      const std::vector<Factor> factors = divisor.numerator().factors();
      if (std::ranges::count_if(factors, [](const Factor& factor) { return factor.base.size() > 1; }) > 1)
        whole_divisors_.push_back(divisor);
    }
  } catch (const std::domain_error&) {
    return;  // The start reports data that have no value.
  }
}

Coefficient SpaceForm::reduced_in(const Coefficient& value, const ex& call) const {
  const ex argument = call.op(0);
  if (calls(call, Builtin::Family::circular)) {
    if (const std::optional<ex> rational = rational_form(call))
      return Substitution(GiNaC::exmap{{call, *rational}})(value);
    return without_square(value,
                          in_cosine_.contains(argument) ? ex(GiNaC::sin(argument)) : GiNaC::cos(argument));
  }
  if (!in_tanh_.contains(argument)) return without_square(value, GiNaC::sinh(argument));
  const Coefficient cosh = call_of("cosh", argument);
  const Coefficient sech_squared = 1 - call_of("tanh", argument).pow(2);
  const Coefficient in_two =
      Substitution({{GiNaC::sinh(argument), GiNaC::tanh(argument) * GiNaC::cosh(argument)}})(value);
  const long pairs = static_cast<long>(power_in_denominator(cosh.numerator(), in_two) + 1) / 2;
  return without_square(in_two * cosh.pow(2 * pairs) * sech_squared.pow(pairs), GiNaC::cosh(argument));
}

Coefficient SpaceForm::reduced(Coefficient value) const {
  GiNaC::exset kinds;
  for (const Generator& generator : value.generators()) {
    const ex& call = generator.value();
    if (generator.is_symbol() || is_unspecified(call) || !depends_on_space(generator)) continue;
    const bool hyperbolic = calls(call, Builtin::Family::hyperbolic);
    if (hyperbolic || calls(call, Builtin::Family::circular)) value = reduced_in(value, call);
    kinds.insert(calls(call, Builtin::Family::circular)        ? GiNaC::sin(call.op(0))
                 : hyperbolic && in_tanh_.contains(call.op(0)) ? GiNaC::tanh(call.op(0))
                 : hyperbolic                                  ? GiNaC::sinh(call.op(0))
                                                               : call);
  }
  // Between several functions there may be further identities, such as that of sin(2 x).
  return kinds.size() > 1 && vanishes(value) ? 0 : value;
}

Term SpaceForm::reduced(const Term& term) const {
  std::vector<Term::Entry> entries = term.entries();
  for (Term::Entry& entry : entries) entry.coefficient = reduced(entry.coefficient);
  return {std::move(entries), term.precision()};
}

Formula SpaceForm::formula(const Coefficient& value, const std::vector<Formula>& inserted) const {
  constexpr std::size_t most_factored = 60;
  if (const auto written = written_.find(value); written != written_.end())
    return inserted.empty() ? written->second
                            : Formula::product({Formula::product(inserted), written->second});
  for (const Coefficient& divisor : whole_divisors_) {
    if (const auto count = static_cast<long>(power_in_denominator(divisor.numerator(), value)); count > 0)
      return Formula::fraction({formula(value * divisor.pow(count), inserted)},
                               {Formula::power(coefficient_formula(divisor), Formula::integer(count))});
  }
  Coefficient rest = value;
  for (const Generator& generator : value.generators()) {
    if (builtin_of(generator.value()) != &builtin_named("tanh") || !depends_on_space(generator)) continue;
    const Coefficient sech_squared = 1 - Coefficient(generator).pow(2);
    const Coefficient cosh_squared = call_of("cosh", generator.value().op(0)).pow(2);
    while (rest.numerator().divided_by(sech_squared.numerator())) rest = rest / sech_squared / cosh_squared;
    while (power_in_denominator(sech_squared.numerator(), rest) > 0)
      rest = rest * sech_squared * cosh_squared;
  }
  std::vector<Formula> factors = inserted;
  if (rest.numerator().size() > 1 && rest.numerator().size() <= most_factored) {
    std::vector<Factor> sums = rest.numerator().factors();
    std::erase_if(sums, [](const Factor& factor) { return factor.base.size() == 1; });
    for (const auto& [base, exponent] : sums) {
      factors.push_back(Formula::power(coefficient_formula(Coefficient(base)),
                                       Formula::integer(static_cast<long>(exponent))));
      rest = Coefficient(*rest.numerator().divided_by(base.pow(exponent)), rest.scale(), rest.denominator());
    }
  }
  return coefficient_formula(rest, {}, factors);
}

Formula SpaceForm::formula(const Term& term, const Formula& time, const Digits& digits) const {
  std::vector<Formula> parts;
  for (const auto& [basis, coefficient] : term.entries()) {
    const Formula part = formula(coefficient, basis_factors(basis, time));
    parts.push_back(!digits ? part
                    : coefficient.is_constant()
                        ? coefficient_formula(coefficient, digits, basis_factors(basis, time))
                        : with_decimals(part, *digits));
  }
  return Formula::sum(std::move(parts));
}

}  // namespace odeseries
