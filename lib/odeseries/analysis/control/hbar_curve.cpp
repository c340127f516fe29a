#include "odeseries/analysis/control/hbar_curve.h"

#include "odeseries/algebra/calculus.h"
#include "odeseries/analysis/control/shares.h"
#include "odeseries/analysis/space/field.h"
#include "odeseries/analysis/uncut/uncut_series.h"
#include "odeseries/methods/preparation/option_checks.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

constexpr int curve_digits = 16;

/// The first derivative past those that the equation gives outright, and that is not zero.
int telling_order(const Terms& components, int equation_order) {
  constexpr int most_tried = 4;
  for (int order = equation_order + 1; order <= equation_order + most_tried; ++order) {
    if (std::ranges::any_of(components, [&](const Term& one) {
          return !taylor_expand(one, order).coefficient(Basis::of_power(order)).is_zero();
        }))
      return order;
  }
  return equation_order;
}

/// The approximation for each hbar, given the values of the components at hbar = -1.
Column curve_from(const Column& components, const std::vector<Coefficient>& hbars) {
  if (!std::ranges::all_of(components, &std::optional<Ball>::has_value)) return Column(hbars.size());
  const auto order = static_cast<int>(components.size()) - 1;
  const WorkingPrecision precision(bits_for(2 * ResidualIntegral::digits_for(order)));
  return mapped<std::optional<Ball>>(hbars, [&](const Coefficient& hbar) {
    const Balls weights = shares<Ball>(
        order, {hbar.is_number() ? hbar.scale() : cln::rational(approximate(hbar, 2 * curve_digits))});
    Ball total;
    for (int n = 0; n <= order; ++n) total = total + weights[n] * *components[n];
    return total.contains_zero() && total.upper().log2() > -curve_digits ? std::nullopt
                                                                         : std::optional(total);
  });
}

Coefficient start_derivative(const Term& sum, int order) {
  return taylor_expand(sum, order).coefficient(Basis::of_power(order)).scaled(cln::factorial(order));
}

}  // namespace

HbarCurve hbar_curve(const Model& model, const SeriesOptions& options, const ResidualDomain& domain,
                     const std::vector<Coefficient>& hbars) {
  const std::optional<Coefficient> time = traits(model).fredholm && !traits(model).boundary
                                              ? to_coefficient(end_of(model, domain))
                                              : domain.until;
  require_values(model);
  if (traits(model).boundary && !meets_conditions(model, options))
    throw InputError("an hbar-curve needs approximations that each meet the conditions",
                     "give --linear and --guess");
  if (!time && (traits(model).fractional_powers() || traits(model).integrals || traits(model).space) &&
      !traits(model).boundary)
    throw InputError(
        "an hbar-curve shows a derivative at the start only for ordinary differential equations with whole "
        "powers",
        "give the time to plot at with --until");
  SeriesOptions plain = for_method(options, Method::ham);
  plain.hbar = -1;
  plain.hbars.clear();
  require_values(parameters_of(model, plain));
  const int digits = ResidualIntegral::digits_for(plain.order);
  // No cut reaches the first derivatives at the start of an initial value problem.
  const std::optional<Solution> solution = domain.uncut && (time || traits(model).boundary)
                                               ? solve_without_cut(model, plain, digits)
                                               : solve_for_values(model, plain, digits);
  const auto uncut = solution ? nullptr : std::make_unique<const UncutSeries>(model, plain);
  HbarCurve curve{{}, {}, Column(model.equations().size()), time, {}};
  for (const Coefficient& value : hbars) curve.hbars.push_back(tightly_enclosed(value, curve_digits));
  GiNaC::exmap place;
  for (std::size_t k = 0; k < domain.axes.size(); ++k)
    place[model.space()[k]] = curve.place.emplace_back(to_ex(domain.axes[k][domain.axes[k].size() / 2]));
  const Coefficient elapsed = time ? *time - to_coefficient(model.start_point()) : 0;
  for (std::size_t i = 0; i < model.equations().size(); ++i) {
    Terms components;
    for (int n = 0; solution && n <= plain.order; ++n)
      components.push_back(at_place(solution->component(i, n).as_exact(), place));
    if (!time && traits(model).boundary) {
      const std::vector<PointValue> missing = missing_values(model);
      const auto own = std::ranges::find(missing, i, &PointValue::unknown);
      curve.derivative_orders.push_back(own != missing.end() ? own->order : 0);
    } else if (!time) {
      curve.derivative_orders.push_back(telling_order(components, to_int(model.equations()[i].order)));
      const Solution exact =
          solve(model, {.method = Method::taylor, .order = curve.derivative_orders.back()});
      curve.reference[i] = tightly_enclosed(start_derivative(exact.sum(i), exact.order()), curve_digits);
    }
    const int order = time ? 0 : curve.derivative_orders.back();
    Column values;
    for (int n = 0; n <= plain.order; ++n)
      values.push_back(
          uncut ? uncut->component(n, i, order, {elapsed})[0]
                : values_at({differentiate(components[n], order)}, {elapsed}, digits / 2 + curve_digits)[0]);
    curve.values.push_back(curve_from(values, hbars));
  }
  if (const Traits& kind = traits(model); kind.boundary ? !kind.memory() : time && !kind.space) {
    Grid grid{all_unknowns(model), {time.value_or(to_coefficient(model.start_point()))}, {}, curve_digits};
    for (std::size_t i = 0; !time && i < grid.quantities.size(); ++i)
      grid.quantities[i].order = curve.derivative_orders[i];
    const Reference truth = reference_for(model, {})->at(grid);
    for (std::size_t i = 0; i < truth.values.size(); ++i) curve.reference[i] = truth[i][0];
  }
  return curve;
}

}  // namespace odeseries
