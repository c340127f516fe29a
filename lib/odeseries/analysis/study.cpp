#include "odeseries/analysis/study.h"

#include <cmath>

#include "odeseries/analysis/flow/radius.h"
#include "odeseries/base/error.h"
#include "odeseries/model/classes/integrals.h"

namespace odeseries {
namespace {

template <class Compute>
auto attempt(Compute compute) -> Part<decltype(compute())> {
  try {
    return {compute(), ""};
  } catch (const InputError& error) {
    return {std::nullopt, error.message()};
  } catch (const LimitError& error) {
    return {std::nullopt, error.message()};
  }
}

/// The reach of a Fredholm integral, or a round length of time a little more than the radius of convergence.
Coefficient natural_span(const Model& model) {
  if (has_space(model)) return Rational(Rational(1) / 5);
  for (const ex& integral : integrals_in(model)) {
    const ex reach = Integral(integral).upper - model.start_point();
    if (symbols_of({reach}).empty() && sign_of(to_coefficient(reach)) > 0) return to_coefficient(reach);
  }
  const std::optional<Flow> flow = flow_of(model);
  const std::optional<double> radius =
      flow && !flow->singular_model ? radius_of_convergence(*flow) : std::nullopt;
  if (!radius || !std::isnormal(*radius)) return flow && flow->can_restart() ? 5 : 1;
  const Rational decade = cln::expt(Rational(10), static_cast<int>(std::floor(std::log10(*radius))) - 1);
  for (const int tenths : {15, 20, 25, 30, 40, 50, 60, 80, 100}) {
    if (cln::double_approx(decade * tenths) >= 1.15 * *radius) return decade * tenths;
  }
  return decade * 120;
}

/// They say little of a boundary value problem, a PDE or an integral equation, so that gets none and no
/// reason.
Part<Equilibria> equilibria_of(const Model& model) {
  return is_boundary_value(model) || has_space(model) || has_integrals(model)
             ? Part<Equilibria>()
             : attempt([&] { return find_equilibria(model); });
}

StyledSeries readable_series(const Model& model, const StudyOptions& options) {
  constexpr long half_a_page = 250;
  if (parameters_of(model, options.series).empty() && unspecified_functions(model).empty())
    return {model, options.series, Style::expanded};
  if (options.style) return {model, options.series, *options.style};
  StyledSeries recursive(model, options.series, Style::recursive);
  const long recursive_size = recursive.size();
  // The compact form is seldom much the shorter, and a long one is costly to find.
  if (recursive_size > 2 * half_a_page) return recursive;
  StyledSeries compact(model, options.series, Style::compact);
  return compact.size() <= std::max(half_a_page, recursive_size) ? compact : recursive;
}

CaseStudy study_case(const Case& one, const StudyOptions& options) {
  const Model& model = one.model;
  const bool boundary = is_boundary_value(model);
  CaseStudy result{
      one, equilibria_of(model), attempt([&] { return readable_series(model, options); }), {}, {}, {}};
  if (attempt([&] { return settles_no_power(model, options.series); }).result.value_or(false)) {
    result.component_comparison =
        attempt([&] { return compare_components(model, options.series, options.compared); });
  } else {
    result.comparison = attempt([&] { return compare_methods(model, options.series, options.compared); });
  }
  SeriesFitter fitter(model);
  if (boundary && has_true_solution(model)) {
    result.solutions = attempt([&] { return solve_boundary_problem(model); });
  }
  result.findings = attempt([&] { return series_findings(model, options.series); });
  const auto of_order = [&](int order) {
    require_values(model);
    SeriesOptions own = options.series;
    own.order = order;
    return fitter.approximant(own);
  };
  const int order = options.series.order;
  Coefficient until;
  std::optional<ExactSolution> exact;
  result.table = attempt([&] {
    const Approximant series = of_order(order);
    const Coefficient start = to_coefficient(model.start_point());
    until = options.until ? *options.until : boundary ? fitter.natural_end() : start + natural_span(model);
    exact = options.exact(model);
    return evaluate(model, {series}, evenly_spaced(start, until, has_space(model) ? 4 : 10),
                    {.tolerance = report_tolerance(), .exact = exact, .axes = options.axes(model, 4)});
  });
  if (!result.table.result) return result;
  result.curves = attempt([&] {
    std::vector<Approximant> drawn{of_order(order)};
    if (has_space(model)) {
      std::vector<std::vector<Coefficient>> axes = options.axes(model, 100);
      if (axes[0].size() > 1) axes[0] = evenly_spaced(axes[0].front(), axes[0].back(), 100);
      for (std::size_t k = 1; k < axes.size(); ++k) axes[k] = {axes[k][axes[k].size() / 3]};
      return evaluate(model, drawn, evenly_spaced(to_coefficient(model.start_point()), until, 4),
                      {.digits = 12,
                       .only_curves = true,
                       .exact = exact,
                       .axes = axes,
                       .quantities = drawn_unknowns(model)});
    }
    if (const auto lower = attempt([&] { return of_order(order / 2); }); order >= 2 && lower.result)
      drawn.push_back(*lower.result);
    return evaluate_for_plot(model, drawn, until, true,
                             {.exact = exact, .quantities = drawn_unknowns(model)});
  });
  return result;
}

}  // namespace

Study study(const Model& general, const std::vector<Case>& cases, const StudyOptions& options) {
  Study result{
      general, equilibria_of(general), attempt([&] { return readable_series(general, options); }), {}};
  result.closed_form = attempt([&] { return find_closed_form(general, options.series); });
  for (const Case& one : cases) {
    result.cases.push_back(study_case(one, options));
    if (!one.name.empty())
      result.cases.back().closed_form = attempt([&] { return find_closed_form(one.model, options.series); });
  }
  return result;
}

}  // namespace odeseries
