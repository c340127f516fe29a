#include "odeseries/analysis/control/hbar_curve.h"

#include "odeseries/algebra/calculus.h"
#include "odeseries/analysis/space/field.h"
#include "odeseries/methods/preparation/option_checks.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

constexpr int curve_digits = 16;

/// The first derivative past those that the equation gives outright, and that is not zero.
int telling_order(const Term& sum, int equation_order) {
  constexpr int most_tried = 4;
  for (int order = equation_order + 1; order <= equation_order + most_tried; ++order) {
    if (!taylor_expand(sum, order).coefficient(Basis::of_power(order)).is_zero()) return order;
  }
  return equation_order;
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
  const GiNaC::symbol hbar("hbar");
  SeriesOptions symbolic = for_method(options, Method::ham);
  symbolic.hbar = hbar;
  symbolic.hbars.clear();
  const Solution solution = solve_for_values(model, symbolic);
  std::vector<GiNaC::symbol> unset = solution.parameters;
  std::erase_if(unset, [&](const ex& symbol) { return symbol.is_equal(hbar); });
  require_values(unset);

  HbarCurve curve{{}, {}, Column(solution.unknown_count()), time, {}};
  for (const Coefficient& value : hbars) curve.hbars.push_back(tightly_enclosed(value, curve_digits));
  GiNaC::exmap place;
  for (std::size_t k = 0; k < domain.axes.size(); ++k)
    place[model.space()[k]] = curve.place.emplace_back(to_ex(domain.axes[k][domain.axes[k].size() / 2]));
  const Coefficient elapsed = time ? *time - to_coefficient(model.start_point()) : 0;
  for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
    Term plotted = at_place(solution.sum(i), place);
    if (!time && traits(model).boundary) {
      const std::vector<PointValue> missing = missing_values(model);
      const auto own = std::ranges::find(missing, i, &PointValue::unknown);
      curve.derivative_orders.push_back(own != missing.end() ? own->order : 0);
      plotted = Term(value_at(differentiate(plotted, curve.derivative_orders.back()), 0));
    } else if (!time) {
      curve.derivative_orders.push_back(telling_order(plotted, to_int(model.equations()[i].order)));
      plotted = Term(start_derivative(plotted, curve.derivative_orders.back()));
      const Solution exact =
          solve(model, {.method = Method::taylor, .order = curve.derivative_orders.back()});
      curve.reference[i] = tightly_enclosed(start_derivative(exact.sum(i), exact.order()), curve_digits);
    }
    Column& column = curve.values.emplace_back();
    for (const Coefficient& value : hbars) {
      std::vector<Term::Entry> entries = plotted.entries();
      for (Term::Entry& entry : entries)
        entry.coefficient = to_coefficient(to_ex(entry.coefficient, {{hbar, to_ex(value)}}));
      column.push_back(QuotientEvaluator({Term(entries, std::nullopt)}, curve_digits)(elapsed));
    }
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
