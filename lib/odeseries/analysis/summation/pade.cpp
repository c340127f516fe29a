#include "odeseries/analysis/summation/pade.h"

#include <fmt/core.h>

#include "odeseries/algebra/elementary.h"
#include "odeseries/analysis/roots.h"
#include "odeseries/analysis/summation/relations.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

InputError mixed_powers_error(const Model& model) {
  return InputError("a Pade approximant needs a series in one power of " + model.variable().get_name() +
                        ", and this one mixes several",
                    "give the orders values with --set");
}

Term polynomial_term(const Row& coefficients, const Coefficient& divisor, const Coefficient& step) {
  std::vector<Term::Entry> entries;
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    if (!vanishes(coefficients[k]))
      entries.push_back({Basis::of_power(step * static_cast<int>(k)), coefficients[k] / divisor});
  }
  return {std::move(entries), std::nullopt};
}

void find_poles(PadeApproximant& approximant, const Row& below, const Coefficient& start,
                const Coefficient& step) {
  constexpr int digits = 40;
  if (std::ranges::any_of(below, &Coefficient::inexact)) return;
  if (std::ranges::all_of(below, &Coefficient::is_constant) && step.is_number() &&
      (start.is_constant() || below.size() == 1)) {
    approximant.real_poles.emplace();
    for (const Coefficient& zero : real_roots(below)) {
      if (step == 1 || sign_of(zero) > 0)
        approximant.real_poles->push_back(
            approximate((step == 1 ? zero : raised(zero, step.inverse())) + start, digits));
    }
  } else if (below.size() == 2 && step == 1) {
    approximant.symbolic_pole = start - below[0] / below[1];
  }
}

PadeApproximant approximant_of(const Term& series, int above_degree, int below_degree,
                               const Coefficient& start, const Coefficient& step) {
  const auto c = [&](int power) { return series.coefficient(Basis::of_power(step * power)); };
  std::vector<Row> conditions(below_degree);
  for (int i = 0; i < below_degree; ++i) {
    for (int j = 0; j <= below_degree; ++j) conditions[i].push_back(c(above_degree + 1 + i - j));
  }
  // The solution of least degree is the reduced approximant times a power of t.
  Row below = shortest_null_vector(std::move(conditions));
  const auto shift = static_cast<int>(std::ranges::find_if_not(below, decide_zero) - below.begin());
  below.erase(below.begin(), below.begin() + shift);
  const Coefficient common = content_of(below);
  for (Coefficient& part : below) part = part / common;
  Row above;
  for (int k = 0; k <= above_degree - shift; ++k) {
    Row products;
    for (int j = 0; j < std::ssize(below); ++j) products.push_back(below[j] * c(k - j));
    above.push_back(Coefficient::sum(products));
  }
  Row all = above;
  all.insert(all.end(), below.begin(), below.end());
  const Coefficient divisor =
      below[0].is_constant() && std::ranges::all_of(above,
                                                    [](const Coefficient& part) {
                                                      return part.is_constant() || part.denominator().empty();
                                                    })
          ? below[0]
          : content_of(all).scaled(cln::signum(below[0].scale()));
  PadeApproximant approximant{{polynomial_term(above, divisor, step), polynomial_term(below, divisor, step)},
                              above_degree + below_degree - shift,
                              {},
                              {}};
  find_poles(approximant, below, start, step);
  return approximant;
}

}  // namespace

Coefficient pade_step(const Model& model) {
  const Traits& kind = traits(model);
  if (!kind.fractional && !kind.abel_kernel) return Rational(1) / kind.time_root;
  // The exponents are sums of those that the first components show.
  constexpr int telling_order = 3;
  const Solution first =
      solve(model, {.order = telling_order,
                    .boundary = kind.boundary ? std::optional(api::Boundary::constants) : std::nullopt});
  std::optional<Coefficient> step;
  for (std::size_t i = 0; i < first.unknown_count(); ++i) {
    const Term sum = first.sum(i);
    for (const Term::Entry& entry : sum.entries()) {
      if (entry.basis == Basis{}) continue;
      const Coefficient ratio = entry.basis.exponent() / step.value_or(entry.basis.exponent());
      if (!ratio.is_number()) throw mixed_powers_error(model);
      step = entry.basis.exponent() / Coefficient(Rational(cln::numerator(ratio.scale())));
    }
  }
  // A function that is even in t^alpha is still counted in t^alpha.
  const Coefficient order = to_coefficient(model.equations()[0].order);
  const Coefficient count = order.is_zero() ? 0 : step.value_or(order) / order;
  return !count.is_zero() && count.is_number() && cln::denominator(count.scale()) == 1 ? order
                                                                                       : step.value_or(1);
}

Pade pade_approximants(const Model& model, int numerator_degree, int denominator_degree,
                       const SeriesOptions& options, std::optional<int> digits) {
  constexpr int largest_denominator = 100;
  if (denominator_degree > largest_denominator)
    throw LimitError(fmt::format("a Pade denominator may have a degree up to {}", largest_denominator),
                     "lower it");
  const Coefficient step = pade_step(model);
  const SeriesOptions own = own_series_options(
      model, options, Basis::of_power(step).weight * (numerator_degree + denominator_degree));
  const Solution solution =
      digits ? solve_for_values(model, own, *digits + 2 * denominator_degree + 30) : solve(model, own);
  Pade pade{numerator_degree, denominator_degree, {}, solution.parameters, step};
  for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
    const Term sum = solution.sum(i);
    for (const Term::Entry& entry : sum.entries()) {
      if (const Coefficient count = entry.basis.exponent() / step;
          !count.is_number() || cln::denominator(count.scale()) != 1)
        throw mixed_powers_error(model);
    }
    pade.unknowns.push_back(
        approximant_of(sum, numerator_degree, denominator_degree, to_coefficient(model.start_point()), step));
  }
  return pade;
}

}  // namespace odeseries
