#include "odeseries/analysis/study.h"

#include <cmath>

#include "odeseries/analysis/flow/radius.h"
#include "odeseries/base/error.h"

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

/// A round length of time, a little more than the radius of convergence.
Rational natural_span(const Model& model) {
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

StyledSeries readable_series(const Model& model, const StudyOptions& options) {
  constexpr long half_a_page = 250;
  if (parameters_of(model, options.series).empty() && unspecified_functions(model).empty())
    return {model, options.series, Style::expanded};
  if (options.style) return {model, options.series, *options.style};
  const auto size_in = [](const StyledSeries& series) {
    std::vector<Term> terms;
    for (const Terms& step : series.solution().steps) terms.insert(terms.end(), step.begin(), step.end());
    return size_of(series.written(terms, {}, true));
  };
  StyledSeries recursive(model, options.series, Style::recursive);
  const long recursive_size = size_in(recursive);
  // The compact form is seldom much the shorter, and a long one is costly to find.
  if (recursive_size > 2 * half_a_page) return recursive;
  StyledSeries compact(model, options.series, Style::compact);
  return size_in(compact) <= std::max(half_a_page, recursive_size) ? compact : recursive;
}

CaseStudy study_case(const Case& one, const StudyOptions& options) {
  const Model& model = one.model;
  CaseStudy result{one,
                   attempt([&] { return find_equilibria(model); }),
                   attempt([&] { return readable_series(model, options); }),
                   attempt([&] { return compare_methods(model, options.series, options.compared); }),
                   {},
                   {}};
  const auto of_order = [&](int order) {
    require_values(model);
    SeriesOptions own = options.series;
    own.order = order;
    return approximant_of(solve_for_values(model, own));
  };
  const int order = options.series.order;
  Coefficient until;
  result.table = attempt([&] {
    const Approximant series = of_order(order);
    const Coefficient start = to_coefficient(model.start_point());
    until = options.until ? *options.until : start + natural_span(model);
    return evaluate(model, {series}, evenly_spaced(start, until, 10), {.tolerance = report_tolerance()});
  });
  if (!result.table.result) return result;
  result.curves = attempt([&] {
    return evaluate_for_plot(
        model, order < 2 ? std::vector{of_order(order)} : std::vector{of_order(order), of_order(order / 2)},
        until, true);
  });
  return result;
}

}  // namespace

Study study(const Model& general, const std::vector<Case>& cases, const StudyOptions& options) {
  Study result{general,
               attempt([&] { return find_equilibria(general); }),
               attempt([&] { return readable_series(general, options); }),
               {}};
  for (const Case& one : cases) result.cases.push_back(study_case(one, options));
  return result;
}

}  // namespace odeseries
