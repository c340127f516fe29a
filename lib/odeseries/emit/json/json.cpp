#include "odeseries/emit/json/json.h"

#include <nlohmann/json.hpp>

#include "odeseries/emit/documents/equilibria/quantities.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/pade_document.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/documents/quantity_documents.h"
#include "odeseries/emit/documents/series_document.h"
#include "odeseries/emit/documents/verdict_documents.h"
#include "odeseries/emit/json/values.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/methods/transforms.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/traits.h"

namespace odeseries {
using namespace json;

namespace {

std::string expression(const Coefficient& value) { return plain(coefficient_formula(value)); }

Json definitions_of(const ShortForm& form) {
  return array_of(form.definitions, [](const Abbreviation& definition) {
    return Json{{"name", definition.name}, {"value", plain(definition.value)}};
  });
}

/// An integer where it is one, and otherwise an expression.
Json power_of(const Coefficient& exponent) {
  if (exponent.is_number() && cln::denominator(exponent.scale()) == 1)
    return cln::cl_I_to_long(cln::numerator(exponent.scale()));
  return plain(expanded_formula(exponent));
}

Json point_of(const Equilibria& equilibria, const SteadyState& point) {
  Json object = Json::object();
  for (std::size_t i = 0; i < point.coordinates.size(); ++i)
    object[name_of(equilibria.states[i])] = plain(equilibrium_formula(point.coordinates[i], point, {}));
  return object;
}

Json equilibrium_of(const Model& model, const Equilibria& equilibria, const Equilibrium& equilibrium) {
  const Stability& stability = equilibrium.stability;
  const auto text = [&](const Coefficient& value) {
    return plain(equilibrium_formula(value, equilibrium.point, {}));
  };
  const auto if_smooth = [&](const std::string& value) {
    return equilibrium.jacobian.empty() ? Json() : Json(value);
  };
  return {{"point", point_of(equilibria, equilibrium.point)},
          {"type", stability.type ? Json(*stability.type) : Json()},
          {"type_proved", stability.type ? Json(stability.type_is_proved) : Json()},
          {"exact", !equilibrium.point.inexact},
          {"continuum", !equilibrium.point.free_states.empty()},
          {"free", array_of(equilibrium.point.free_states,
                            [&](std::size_t state) { return name_of(equilibria.states[state]); })},
          {"jacobian", array_of(equilibrium.jacobian, [&](const auto& row) { return array_of(row, text); })},
          {"trace", if_smooth(text(stability.trace))},
          {"determinant", if_smooth(text(stability.determinant))},
          {"characteristic_polynomial", if_smooth(plain(characteristic_formula(model, equilibrium, {})))},
          {"eigenvalues", array_of(eigenvalue_formulas(stability, false),
                                   [](const Formula& value) { return plain(value); })},
          {"numeric_eigenvalues", array_of(stability.eigenvalues,
                                           [](const ComplexBall& z) {
                                             return Json{{"re", number(z.real)}, {"im", number(z.imaginary)}};
                                           })},
          {"critical_order", stability.critical_order ? number(*stability.critical_order) : Json()},
          {"stable_when_positive", array_of(stability.conditions, text)}};
}

}  // namespace

void write_json(std::ostream& out, const Model& model, const std::vector<std::string>& cases) {
  const auto describe = [&](std::size_t i) -> Json {
    const Equation& equation = model.equations()[i];
    return {{"order", power_of(to_coefficient(equation.order))},
            {"right_side", plain(model_formula(model, equation.right_side))},
            {"start_values", array_of(equation.start_values, [](const ex& value) { return plain(value); })}};
  };
  write(out, {{"variable", model.variable().get_name()},
              {"start", plain(model.start_point())},
              {"parameters", names_of(model.parameters())},
              {"unknowns", by_unknown(model, describe)},
              {"conditions",
               array_of(model.conditions(), [](const Condition& condition) { return plain(condition); })},
              {"derivative", derivative_key(model.derivative_kind())},
              {"space", names_of(model.space())},
              {"side_conditions", array_of(model.side_conditions(),
                                           [&](const Condition& condition) {
                                             return plain(condition_formula(model, condition));
                                           })},
              {"functions", function_labels(model)},
              {"cases", cases}});
}

void write_json(std::ostream& out, const StyledSeries& series, const SeriesFindings& findings) {
  const Solution& solution = series.solution();
  const Model& model = solution.model();
  Json fields{{"method", method_key(solution.method())},
              {"order", solution.order()},
              {"variable", model.variable().get_name()},
              {"start", plain(model.start_point())},
              {"parameters", names_of(solution.parameters)}};
  std::vector<Term> components;
  for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
    for (int n = 0; n <= solution.order(); ++n) components.push_back(solution.component(i, n));
  }
  const ShortForm form = series.written(components, {}, false);
  if (series.style() != Style::expanded) fields["definitions"] = definitions_of(form);
  fields["unknowns"] = by_unknown(model, [&](std::size_t i) {
    Json unknown;
    for (int n = 0; n <= solution.order(); ++n)
      unknown["components"].push_back(plain(form.formulas[i * (solution.order() + 1) + n]));
    return unknown;
  });
  fields["degree"] = solution.cut_at ? power_of(*solution.cut_at) : Json();
  fields["exact_below"] = power_of(solution.error_weight(solution.order()));
  std::vector<Text> remarks = series_remarks(solution);
  std::ranges::copy(findings_remarks(model, findings), std::back_inserter(remarks));
  if (const auto transform = transform_of(solution.options())) fields["transform"] = row_of(*transform).key;
  if (traits(model).space) fields["space"] = names_of(model.space());
  if (traits(model).boundary) fields["boundary"] = solution.meets_conditions() ? "each" : "constants";
  if (solution.meets_conditions() && solution.options().degree) fields["degree"] = *solution.options().degree;
  if (findings.hbar) {
    fields["hbar"] = number(findings.hbar->hbar);
    fields.update(control_fields(model, *findings.hbar));
  }
  for (const SideVerdict& verdict : findings.sides) {
    const bool tested = verdict.kind != SideVerdict::Kind::untested;
    fields["side_conditions"].push_back(
        {{"condition", plain(condition_formula(model, verdict.condition))},
         {"holds", tested ? Json(verdict.kind != SideVerdict::Kind::fails) : Json()},
         {"below",
          tested && verdict.kind != SideVerdict::Kind::holds ? power_of(verdict.power.exponent()) : Json()}});
  }
  for (const ObservedFormula& quantity : findings.quantities) {
    const std::optional<Formula> formula = written_formula(model, quantity, {});
    fields["quantities"][quantity.name]["series"] = formula ? Json(plain(*formula)) : Json();
  }
  if (findings.needs_fit) fields["fitted"] = nullptr;
  for (std::size_t k = 0; findings.fit && k < findings.fit->values.size(); ++k)
    fields["fitted"][model.missing_start_values()[k].get_name()] = number(findings.fit->values[k]);
  if (findings.start) fields["start_values"] = start_values_of(*findings.start, 0, double_digits);
  fields["notes"] = sentences(remarks);
  write(out, std::move(fields));
}

void write_json(std::ostream& out, const ShortForm& polynomials, Style style) {
  Json fields;
  if (style != Style::expanded) fields["definitions"] = definitions_of(polynomials);
  fields["polynomials"] =
      array_of(polynomials.formulas, [](const Formula& formula) { return plain(formula); });

  write(out, std::move(fields));
}

void write_json(std::ostream& out, const Comparison& comparison) {
  const Model& model = comparison.solutions[0].model();
  const auto key = [&](std::size_t method) { return method_key(comparison.solutions[method].method()); };
  const auto row_of = [&](const Comparison::Row& row) -> Json {
    return {{"unknown", unknown_name(model, row.unknown)},
            {"power", power_of(row.basis.exponent())},
            {"agree", row.agree},
            {"required", row.is_final}};
  };
  const auto pair_of = [&](const Comparison::Pair& pair) -> Json {
    Json difference;
    if (const auto& first = pair.first_difference) {
      difference = {{"unknown", unknown_name(model, first->unknown)},
                    {"power", power_of(first->basis.exponent())},
                    {"difference", expression(first->second_minus_first)}};
    }
    return {{"methods", Json::array({key(pair.first), key(pair.second)})},
            {"equal_components", pair.equal_components},
            {"first_difference", difference}};
  };
  Json residuals;
  for (std::size_t method = 0; method < comparison.solutions.size(); ++method) {
    const Residual& residual = comparison.residuals[method];
    residuals[key(method)] = {{"order", residual.order ? power_of(to_coefficient(*residual.order)) : Json()},
                              {"as_expected", residual.as_expected},
                              {"substituted", residual_arithmetic(comparison.solutions[method], residual)}};
  }
  write(out, {{"agree", comparison.agree},
              {"through", number(comparison.through.weight)},
              {"order", comparison.solutions[0].order()},
              {"rows", array_of(comparison.rows, row_of)},
              {"pairs", array_of(comparison.pairs, pair_of)},
              {"residuals", residuals}});
}

void write_json(std::ostream& out, const ComponentComparison& comparison) {
  const auto key = [&](std::size_t entry) { return method_key(comparison.entries[entry].solution.method()); };
  const auto pair_of = [&](const ComponentComparison::Pair& pair) -> Json {
    return {{"methods", Json::array({key(pair.first), key(pair.second)})},
            {"equal_components", pair.equal_components},
            {"compared", pair.compared},
            {"required", pair.required}};
  };
  const auto verdict = [](const std::optional<bool>& holds) { return holds ? Json(*holds) : Json(); };
  Json methods;
  for (const auto& [solution, meets, obeys] : comparison.entries)
    methods[method_key(solution.method())] = {{"order", solution.order()},
                                              {"meets_conditions", verdict(meets)},
                                              {"obeys_equation", verdict(obeys)}};
  write(out, {{"agree", comparison.agree},
              {"through", nullptr},
              {"order", comparison.order},
              {"pairs", array_of(comparison.pairs, pair_of)},
              {"methods", methods}});
}

void write_json(std::ostream& out, const Model& model, const CheckedClaim& result) {
  Json wrong = Json::array();
  for (const CheckedLine& line : result.lines) {
    for (const Verdict& verdict : line.verdicts) {
      if (verdict.right) continue;
      wrong.push_back({{"unknown", unknown_name(model, line.unknown)},
                       {"power", power_of(verdict.basis.exponent())},
                       {"claimed", expression(verdict.claimed)},
                       {"correct", expression(verdict.correct)},
                       {"component", line.index ? Json(*line.index) : Json()},
                       {"basis", plain(basis_formula(model, verdict.basis))},
                       {"hint", verdict.hint.empty() ? Json() : Json(verdict.hint)}});
    }
  }
  write(out, {{"agree", wrong.empty() && result.missed_sides.empty()},
              {"missed_side_conditions", array_of(result.missed_sides,
                                                  [&](const Condition& condition) {
                                                    return plain(condition_formula(model, condition));
                                                  })},
              {"method", method_key(result.method)},
              {"checked", result.count()},
              {"unproved", result.unproved_count()},
              {"sum_order", result.sum_order ? Json(*result.sum_order) : Json()},
              {"wrong", wrong}});
}

void write_json(std::ostream& out, const Model& model, const Pade& pade) {
  const auto poles_of = [&](std::size_t i) {
    const auto& poles = pade.unknowns[i].real_poles;
    return poles ? array_of(*poles, [](const Real& pole) { return number(pole); }) : Json();
  };
  write(out,
        {{"degrees", Json::array({pade.numerator_degree, pade.denominator_degree})},
         {"parameters", names_of(pade.parameters)},
         {"unknowns",
          by_unknown(model, [&](std::size_t i) { return plain(pade_formula(model, pade.unknowns[i], {})); })},
         {"poles", by_unknown(model, poles_of)},
         {"notes", sentences(pade_remarks(model, pade))}});
}

void write_json(std::ostream& out, const Model& model, const Crossings& crossings, int digits) {
  Json fields;
  for (const auto& [name, list] :
       {std::pair<std::string, std::optional<CrossingList>>("series", crossings.series),
        {"reference", crossings.reference}}) {
    fields[name] = list ? array_of(list->crossings,
                                   [&](const Crossing& crossing) { return number(crossing.time, digits); })
                        : Json();
    if (!list) continue;
    const std::vector<Crossing>& found = list->crossings;
    fields[name + "_values"] = by_unknown(model, [&](std::size_t i) {
      return array_of(found, [&](const Crossing& crossing) { return number(crossing.values[i], digits); });
    });
    fields[name + "_certain"] = array_of(found, [](const Crossing& crossing) { return crossing.is_certain; });
    fields[name + "_always"] = list->always;
    fields[name + "_always_proved"] = list->always && list->always_is_proved;
    fields[name + "_breakdown"] = breakdown(list->breakdown);
  }
  fields["radius"] = radius(crossings.radius);
  write(out, std::move(fields));
}

void write_json(std::ostream& out, const Model& model, const Equilibria& equilibria) {
  const auto expressions = [](const std::vector<Coefficient>& values) {
    return array_of(values, expression);
  };
  Json fields{{"equilibria",
               array_of(equilibria.equilibria,
                        [&](const Equilibrium& one) { return equilibrium_of(model, equilibria, one); })},
              {"complete", equilibria.is_complete()},
              {"implicit", array_of(equilibria.implicit, expressions)},
              {"undefined", array_of(equilibria.undefined,
                                     [&](const SteadyState& point) { return point_of(equilibria, point); })},
              {"jacobian", array_of(equilibria.jacobian, expressions)}};
  if (const auto& search = equilibria.search) {
    fields["searched"] = {{"starts", SearchRecord::starts},
                          {"smallest", number(unit_at(-SearchRecord::smallest_power))},
                          {"largest", number(unit_at(-SearchRecord::largest_power))},
                          {"found_more", search->found_more},
                          {"singular", search->singular ? point_of(equilibria, *search->singular) : Json()}};
  }
  write(out, fields);
}

}  // namespace odeseries
