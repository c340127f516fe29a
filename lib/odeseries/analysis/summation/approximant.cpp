#include "odeseries/analysis/summation/approximant.h"

#include <fmt/core.h>
#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/calculus.h"
#include "odeseries/analysis/summation/basis_values.h"
#include "odeseries/analysis/uncut/uncut_series.h"
#include "odeseries/base/limits.h"
#include "odeseries/methods/operators/linear_operator.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

std::string label_of(const SeriesOptions& options) {
  return fmt::format("{} {} {}", method_label(options.method), iterates(options.method) ? "iterate" : "order",
                     options.order);
}

}  // namespace

std::string approximant_label(const Solution& solution) { return label_of(solution.options()); }

Approximant approximant_of(const Solution& solution) {
  require_formulas(solution.model());
  require_values(solution.parameters);
  const Method method = solution.method();
  Approximant approximant{method_key(method) + std::to_string(solution.order()),
                          approximant_label(solution),
                          {},
                          std::nullopt,
                          solution.tends_to_power_series()};
  approximant.cut_at = solution.cut_at;
  if (solution.meets_conditions() && solution.options().degree)
    approximant.cut_at = *solution.options().degree;
  if (solution.order() > 0) approximant.previous.emplace();
  for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
    approximant.unknowns.push_back({solution.sum(i).as_exact()});
    if (!approximant.previous) continue;

    approximant.previous->push_back(solution.approximation(i, solution.order() - 1).as_exact());
  }
  for (int n = solution.order() - 1; traits(solution.model()).memory() && n > 0 && n <= solution.order();
       ++n) {
    approximant.last_components.emplace_back();
    for (std::size_t i = 0; i < solution.unknown_count(); ++i)
      approximant.last_components.back().push_back(solution.component(i, n).as_exact());
  }
  return approximant;
}

Approximant approximant_of(const Model& model, const SeriesOptions& options, int digits, bool uncut) {
  // A residual is a difference, and this leaves it all its digits down to 1e-30.
  const int working = digits + 30;
  if (!uncut) return approximant_of(solve_for_values(model, options, working));
  if (const std::optional<Solution> whole = solve_without_cut(model, options, working))
    return approximant_of(*whole);
  return {.key = method_key(options.method) + std::to_string(options.order),
          .label = label_of(options),
          .unknowns = {},
          .previous = {},
          .bound_by_radius = false,
          .uncut = std::make_shared<const UncutSeries>(model, options)};
}

Column Approximant::values(std::size_t unknown, int order, const std::vector<Coefficient>& elapsed,
                           int digits) const {
  return uncut ? uncut->approximation(uncut->order(), unknown, order, elapsed)
               : values_at(differentiated(unknowns[unknown], order), elapsed, digits);
}

Column values_at(const Quotient& quotient, const std::vector<Coefficient>& elapsed, int digits,
                 int least_digits) {
  const QuotientEvaluator evaluator(quotient, digits, least_digits);
  Column column;
  for (const Coefficient& time : elapsed) column.push_back(evaluator(time));
  return column;
}

Approximant approximant_of(const Pade& pade, const Model& model) {
  require_values(model);
  Approximant approximant{fmt::format("pade{}_{}", pade.numerator_degree, pade.denominator_degree),
                          fmt::format("Padé [{}/{}]", pade.numerator_degree, pade.denominator_degree),
                          {},
                          std::nullopt,
                          false};
  for (const PadeApproximant& unknown : pade.unknowns) approximant.unknowns.push_back(unknown.value);
  return approximant;
}

Ball QuotientEvaluator::value_at_precision(const Term& term, const Coefficient& elapsed, int working) const {
  const WorkingPrecision precision(bits_for(working));
  const auto [coefficients, fresh] = balls_.try_emplace({&term, working});
  if (fresh)
    coefficients->second = mapped<Ball>(term.entries(), [&](const Term::Entry& entry) {
      return tightly_enclosed(entry.coefficient, working);
    });
  BasisValues functions(tightly_enclosed(elapsed, working));
  Ball total;
  for (std::size_t k = 0; k < term.entries().size(); ++k)
    total = total + coefficients->second[k] * functions(term.entries()[k].basis);
  return total;
}

Ball QuotientEvaluator::value_of(const Term& term, const Coefficient& elapsed) const {
  constexpr int spare_digits = 20;
  const int first = digits_ + spare_digits;
  for (int working = first;; working *= 2) {
    poll_cancellation();
    Ball value = value_at_precision(term, elapsed, working);
    if (value.certain_digits() >= digits_ || !value.is_finite() ||
        bits_for(working - first) > limits::constant_bits)
      return value;
    if (term.bits() && bits_for(working) >= *term.bits()) {
      if (value.contains_zero() && value_at(term, elapsed).is_zero()) return {};
      if (value.certain_digits() < least_digits_) ask_for_more_digits();
      return value;
    }
    if (!term.bits() && working == 4 * first && value.contains_zero() &&
        vanishes(to_coefficient(to_ex(term, to_ex(elapsed)))))
      return {};
  }
}

std::optional<Ball> QuotientEvaluator::operator()(const Coefficient& elapsed) const {
  const WorkingPrecision precision(bits_for(2 * digits_));
  try {
    const Ball value = value_of(quotient_.above, elapsed) / value_of(quotient_.below, elapsed);
    return value.is_finite() ? std::optional(value) : std::nullopt;
  } catch (const std::domain_error&) {
    return std::nullopt;
  }
}

Quotient highest_derivative(const Model& model, std::size_t unknown, const Quotient& quotient) {
  const Equation& equation = model.equations()[unknown];
  if (is_integer(equation.order)) return differentiated(quotient, equation.order);
  return {derivative_operator(model, equation)->apply(quotient.above), quotient.below};
}

Quotient differentiated(Quotient quotient, const ex& order) {
  if (quotient.below.is_constant())
    return {derivative_operator(order, start_value_count(order))->apply(quotient.above), quotient.below};
  for (int k = 0; k < to_int(order); ++k) {
    quotient = {
        differentiate(quotient.above) * quotient.below - quotient.above * differentiate(quotient.below),
        quotient.below * quotient.below};
  }
  return quotient;
}

}  // namespace odeseries
