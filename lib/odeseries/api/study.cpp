#include "odeseries/api/study.h"

#include "odeseries/analysis/accuracy/smooth_curves.h"
#include "odeseries/analysis/flow/radius.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/api/services.h"
#include "odeseries/kernel/rising_precision.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/traits.h"
#include "odeseries/read/origin.h"
#include "odeseries/read/quantities.h"

namespace odeseries::api {
namespace {

struct StudyOptions {
  const Options& given;
  SeriesOptions series;
  std::vector<Method> compared;
  std::optional<Coefficient> until;
};

template <class Compute>
auto attempt(Compute compute) -> Part<decltype(compute())> {
  try {
    return {with_rising_precision(compute), ""};
  } catch (const InputError& error) {
    return {std::nullopt, error.message()};
  } catch (const LimitError& error) {
    return {std::nullopt, error.message()};
  }
}

/// The reach of a Fredholm integral, or a round length of time a little more than the radius of convergence.
Coefficient natural_span(const Model& model) {
  if (traits(model).space) return Rational(Rational(1) / 5);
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
  return traits(model).boundary || traits(model).space || traits(model).integrals
             ? Part<Equilibria>()
             : attempt([&] {
                 require_served(Use::equilibria, model);
                 const WorkBudget budget(WorkBudget::unasked);
                 return find_equilibria(model);
               });
}

StyledSeries readable_series(const Model& model, const StudyOptions& options) {
  constexpr long half_a_page = 250;
  if (parameters_of(model, options.series).empty() && unspecified_functions(model).empty())
    return {model, options.series, Style::expanded};
  if (options.given.style) return {model, options.series, *options.given.style};
  StyledSeries recursive(model, options.series, Style::recursive);
  const long recursive_size = recursive.size();
  // The compact form is seldom much the shorter, and a long one is costly to find.
  if (recursive_size > 2 * half_a_page) return recursive;
  StyledSeries compact(model, options.series, Style::compact);
  return compact.size() <= std::max(half_a_page, recursive_size) ? compact : recursive;
}

void study_hbar(const StudyOptions& options, const Coefficient& until, CaseStudy& result) {
  const Model& model = result.model;
  ResidualDomain domain{std::nullopt, Inputs(model, options.given).axes(4, true)};
  if (options.until || !traits(model).boundary) domain.until = until;
  std::vector<int> orders{options.series.order};
  if (orders[0] >= 2) orders.insert(orders.begin(), orders[0] / 2);
  result.hbar_curves = attempt([&] {
    return mapped<std::pair<std::string, HbarCurve>>(orders, [&](int order) {
      SeriesOptions own = options.series;
      own.order = order;
      return std::pair("HAM order " + std::to_string(order),
                       hbar_curve(model, own, domain, evenly_spaced(-2, 0, 100)));
    });
  });
  result.residuals = attempt([&] {
    return residual_table(model, options.series, orders,
                          evenly_spaced(Rational(Rational(-3) / 2), Rational(Rational(-1) / 4), 5), domain,
                          true);
  });
}

CaseStudy study_case(const Case& one, const StudyOptions& options) {
  const Model& model = one.model;
  const bool boundary = traits(model).boundary;
  CaseStudy result{
      one, equilibria_of(model), attempt([&] { return readable_series(model, options); }), {}, {}, {}};
  if (attempt([&] { return settles_no_power(model, options.series); }).result.value_or(false)) {
    result.component_comparison =
        attempt([&] { return compare_components(model, options.series, options.compared); });
  } else {
    result.comparison = attempt([&] { return compare_methods(model, options.series, options.compared); });
  }
  SeriesFitter fitter(model);
  if (boundary)
    result.solutions = attempt([&] {
      require_served(Use::boundary, model);
      return solve_boundary_problem(model);
    });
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
    exact = Inputs(model, options.given).exact();
    return evaluate(model, {series}, evenly_spaced(start, until, traits(model).space ? 4 : 10),
                    {.tolerance = report_tolerance(),
                     .exact = exact,
                     .axes = Inputs(model, options.given).axes(model.space().size() > 1 ? 2 : 4, true),
                     .observables = read_quantities(model, options.given.quantities)});
  });
  if (!result.table.result) return result;
  if (options.series.method == Method::ham && order > 0) study_hbar(options, until, result);
  result.curves = attempt([&] {
    std::vector<Approximant> drawn{of_order(order)};
    if (traits(model).space) {
      std::vector<std::vector<Coefficient>> axes = Inputs(model, options.given).axes(100, true);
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

}  // namespace

Study study_of(const Model& model, const Value& until, const Options& given) {
  Inputs inputs(model, given);
  StudyOptions options{given, inputs.series_options(), usually_compared, std::nullopt};
  if (std::ranges::count(options.compared, options.series.method) == 0)
    options.compared.push_back(options.series.method);
  // A misprint must stop the report, and not only leave a part out.
  if (model.parameters().empty() && !given.exact.empty()) inputs.exact();
  read_quantities(model, given.quantities);
  if (is_given(until)) options.until = inputs.constant(until, "--until");

  const ModelOrigin* origin = ModelOrigin::of(model);
  if (origin == nullptr) return study(model, {{"", model, {}}}, options);

  Selection selection = origin->selection;
  std::vector<std::string> names =
      selection.case_name.empty() ? origin->file.case_names() : std::vector{selection.case_name};
  if (names.empty()) names.emplace_back();
  if (!origin->file.general.equations.empty()) selection.case_name.clear();
  const Model general = select_model(origin->file, selection).model;
  std::vector<Case> cases;
  for (const std::string& name : names) {
    selection.case_name = name;
    const Model selected = ModelOrigin::read(origin->file, selection);
    Scope scope = scope_of(selected);
    cases.push_back({name, selected, {}, scope.given_values()});
    for (const std::string& parameter : names_of(general.parameters()))
      cases.back().values.push_back(scope.value_of_name(parameter));
  }
  return study(general, cases, options);
}

}  // namespace odeseries::api
