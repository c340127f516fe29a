#include "odeseries/emit/documents/derivation/transform_notation.h"

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/conditions.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/classes/space.h"
#include "odeseries/model/distribution.h"
#include "odeseries/model/traits.h"

namespace odeseries {

TransformNotation::TransformNotation(api::Transform transform, const Model& model, api::Derivative kind,
                                     const OperatorNotation& notation)
    : row_(row_of(transform)),
      model_(model),
      kind_(traits(model).fractional ? kind : api::Derivative::caputo),
      notation_(notation) {
  // An integral's dummy is s too.
  std::vector<std::string> first{"s", "sigma", "z"};
  if (traits(model).integrals) first.erase(first.begin());
  variables_ = {named_symbol(notation.letter(first).text()),
                named_symbol(notation.letter({row_.letter, "w", "nu", "varpi"}).text())};
}

ex TransformNotation::power(const ex& exponent, bool factor) const {
  ex product = 1;
  for (const std::size_t k : {0, 1})
    product *= GiNaC::pow(variables_.at(k),
                          (row_.argument.at(k) * exponent + (factor ? row_.factor.at(k) : 0)).expand());
  return product;
}

Formula TransformNotation::formula(const ex& e) const {
  return to_formula(e, {variables_.begin(), variables_.end()});
}

Formula TransformNotation::times(const ex& factor, const Formula& operand) const {
  const Formula weight = formula(factor);
  if (operand.is_number("0") || weight.is_number("1")) return operand;
  if (weight.is(Formula::Kind::negation)) return -times(-factor, operand);
  if (operand.is(Formula::Kind::negation)) return -times(factor, -operand);
  return weighted_phrase(weight, operand);
}

Formula TransformNotation::of(const Formula& operand) const {
  if (operand.is_number("0")) return operand;
  if (operand.is(Formula::Kind::negation)) return -of(-operand);
  return Formula::phrase({Formula::notation(row_.name, row_.latex), Formula::bracket(operand)});
}

Formula TransformNotation::inverse_of(const Formula& operand) const {
  if (operand.is_number("0")) return operand;
  if (operand.is(Formula::Kind::negation)) return -inverse_of(-operand);
  return Formula::phrase({Formula::power(Formula::notation(row_.name, row_.latex), Formula::integer(-1)),
                          Formula::bracket(operand)});
}

Document::Line TransformNotation::definition() const {
  const Formula f = notation_.letter({"f", "h", "phi"});
  const ex time = elapsed_time(model_);
  const ex order = is_conformable() ? model_.equations()[0].order : 1;
  const Formula kernel = Formula::builtin(
      "exp", -Formula::product({formula(power(1)), model_formula(model_, GiNaC::pow(time, order) / order)}));
  const Formula integrand =
      Formula::product({Formula::call(f, arguments_of(model_, variable_formula(model_))), kernel,
                        model_formula(model_, GiNaC::pow(time, order - 1))});
  return {of(f), times(power(0, true), Formula::integral(integrand, variable_formula(model_),
                                                         to_formula(model_.start_point()),
                                                         Formula::notation("inf", "\\infty")))};
}

std::optional<ex> TransformNotation::known_image(const ex& function, bool factor) const {
  Term term;
  try {
    term = to_term(function, model_.variable(), model_.start_point(), {std::nullopt, true});
  } catch (const std::domain_error&) {
    return std::nullopt;
  }
  ex total = 0;
  for (const auto& [basis, coefficient] : term.entries()) {
    ex count = to_ex(basis.exponent());
    ex weight = to_ex(coefficient);
    if (is_conformable()) {
      if (!basis.is_power()) return std::nullopt;
      count = (count / model_.equations()[0].order).expand();
      weight *= GiNaC::pow(model_.equations()[0].order, count);
    }
    if (basis.is_power()) {
      total += to_ex(to_coefficient(weight * GiNaC::tgamma(count + 1))) * power(-count - 1, factor);
      continue;
    }
    if (!is_integer(count)) return std::nullopt;
    const GiNaC::symbol z;
    const ex gap = z - to_ex(basis.rate);
    const ex frequency = to_ex(basis.frequency);
    const ex plain_image = basis.wave == Wave::none ? 1 / gap
                                                    : (basis.wave == Wave::sine ? frequency : gap) /
                                                          (gap * gap + frequency * frequency);
    total +=
        weight * GiNaC::factor((GiNaC::pow(-1, count) *
                                plain_image.diff(z, to_int(count)).subs(z == power(1)) * power(0, factor))
                                   .normal());
  }
  return total;
}

Formula TransformNotation::image(const ex& e, const Shown& shown) const {
  const GiNaC::exvector all = variables_of(model_);
  const GiNaC::exvector unknowns = unknowns_of(model_);
  const auto is_known = [&](const ex& term) {
    return !contains_any(term, {unknowns.begin(), unknowns.end()}) &&
           !contains(term, [](const ex& part) { return is_symbol(part) && name_of(part).starts_with('~'); });
  };
  CanonicalOrder order;
  ex known = 0;
  ex rest = 0;
  std::vector<Formula> convolutions;
  for (const ex& term : order.terms(e)) {
    if (const std::optional<ex> own = is_known(term) ? known_image(term) : std::nullopt) {
      known += *own;
      continue;
    }
    const GiNaC::exvector integrals = integrals_in({term});
    std::optional<ex> kernel;
    if (!integrals.empty() && !is_conformable() &&
        !contains_any(term / integrals.back(), {all.begin(), all.end()}) &&
        Integral(integrals.back()).is_causal(model_.start_point())) {
      const ex written = Integral(integrals.back()).kernel;
      const ex from_start = written.subs(dummy_mark() == model_.start_point());
      if ((from_start.subs(model_.variable() == model_.variable() - dummy_mark() + model_.start_point()) -
           written)
              .expand()
              .is_zero())
        kernel = known_image(from_start, false);
    }
    if (kernel)
      convolutions.push_back(
          times(*kernel * term / integrals.back(), of(shown(Integral(integrals.back()).operand))));
    else
      rest += term;
  }
  const bool is_negative = std::ranges::all_of(
      order.terms(rest), [&](const ex& term) { return order.factors(term).scale.is_negative(); });
  convolutions.insert(convolutions.begin(),
                      {formula(known), is_negative && !rest.is_zero() ? -of(shown(-rest)) : of(shown(rest))});
  return Formula::sum(convolutions);
}

bool TransformNotation::has_regular_kernel(std::size_t unknown) const {
  return kind_ != api::Derivative::caputo && !is_conformable() &&
         !is_integer(model_.equations()[unknown].order);
}

std::pair<ex, ex> TransformNotation::symbol_of(std::size_t unknown) const {
  const Equation& equation = model_.equations()[unknown];
  if (has_regular_kernel(unknown)) {
    const ex inverse =
        1 - equation.order +
        equation.order * power(kind_ == api::Derivative::caputo_fabrizio ? -1 : -equation.order);
    return {1 / inverse, equation.start_values[0] * power(-1, true) / inverse};
  }
  std::pair<ex, ex> symbol;
  const auto add = [&](const ex& weight, const ex& order, std::size_t count) {
    symbol.first += weight * power(order);
    for (std::size_t k = 0; k < count; ++k)
      symbol.second += weight * power(order - 1 - k, true) * equation.start_values[k];
  };
  if (!is_integer(equation.order))
    add(1, is_conformable() ? 1 : equation.order, equation.start_values.size());
  const ex& linear = notation_.equation(unknown).linear;
  GiNaC::exmap others;
  for (int k = 0; is_integer(equation.order) && k <= to_int(equation.order); ++k)
    others[derivative(equation.unknown, k)] = 0;
  for (int k = 0; is_integer(equation.order) && k <= to_int(equation.order); ++k) {
    GiNaC::exmap only = others;
    only[derivative(equation.unknown, k)] = 1;
    add(substituted(linear, only), k, k);
  }
  return symbol;
}

Formula TransformNotation::image_of_operator(std::size_t unknown) const {
  const auto [factor, start] = symbol_of(unknown);
  const Formula own = of(unknown_formula(model_, unknown));
  if (has_regular_kernel(unknown)) return times(factor, Formula::sum({own, -image_of_start(unknown)}));
  return Formula::sum({times(factor, own), formula(-start)});
}

Formula TransformNotation::image_of_start(std::size_t unknown) const {
  const auto [factor, start] = symbol_of(unknown);
  return formula(is_a<GiNaC::add>(factor)
                     ? start / factor
                     : known_image(to_ex(notation_.equation(unknown).from_start, elapsed_time(model_)))
                           .value_or(start / factor));
}

Formula TransformNotation::divided(std::size_t unknown, const Formula& image) const {
  return times(1 / symbol_of(unknown).first, image);
}

}  // namespace odeseries
