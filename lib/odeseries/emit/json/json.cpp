#include "odeseries/emit/json/json.h"

#include <nlohmann/json.hpp>

#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/equilibria/quantities.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/pade_document.h"
#include "odeseries/emit/documents/series_document.h"
#include "odeseries/emit/documents/verdict_documents.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

using Json = nlohmann::ordered_json;

constexpr int double_digits = 17;

/// A number may have more digits than a double, so it travels as text inside a binary value.
Json as_number(const std::string& text) { return Json::binary({text.begin(), text.end()}); }

Json number(const cln::cl_R& value, int digits = double_digits) {
  return as_number(short_decimal(value, digits));
}
Json number(const Ball& value, int digits = double_digits) { return as_number(ball_text(value, digits)); }

template <class Range, class Convert>
Json array_of(const Range& range, Convert convert) {
  Json items = Json::array();
  for (const auto& item : range) items.push_back(convert(item));
  return items;
}

/// One field or expression a line; an array of numbers stays on one.
void dump(std::ostream& out, const Json& value, std::size_t indent) {
  if (value.is_binary()) {
    out << std::string(value.get_binary().begin(), value.get_binary().end());
    return;
  }
  if (!value.is_structured() || value.empty()) {
    out << value.dump(-1, ' ', true, Json::error_handler_t::replace);
    return;
  }
  const bool flat = value.is_array() && std::none_of(value.begin(), value.end(), [](const Json& item) {
                      return item.is_structured() || item.is_string();
                    });
  const std::string inner = flat ? "" : '\n' + std::string(indent + 2, ' ');
  out << (value.is_array() ? '[' : '{');
  for (auto item = value.begin(); item != value.end(); ++item) {
    out << (item == value.begin() ? "" : flat ? ", " : ",") << inner;
    if (value.is_object()) out << Json(item.key()).dump() << ": ";
    dump(out, *item, indent + 2);
  }
  out << (flat ? "" : '\n' + std::string(indent, ' ')) << (value.is_array() ? ']' : '}');
}

void write(std::ostream& out, Json fields) {
  Json whole{{"schema", 1}};
  for (auto field = fields.begin(); field != fields.end(); ++field) whole[field.key()] = std::move(*field);
  dump(out, whole, 0);
  out << '\n';
}

template <class Describe>
Json by_unknown(const Model& model, Describe describe) {
  Json object = Json::object();
  for (std::size_t i = 0; i < model.equations().size(); ++i) object[unknown_name(model, i)] = describe(i);
  return object;
}

std::string expression(const Coefficient& value) { return plain(coefficient_formula(value)); }

Json definitions_of(const ShortForm& form) {
  return array_of(form.definitions, [](const Abbreviation& definition) {
    return Json{{"name", definition.name}, {"value", plain(definition.value)}};
  });
}

Json sentences(const std::vector<Text>& remarks) {
  return array_of(remarks, [](const Text& text) { return plain(text); });
}

/// An integer where it is one, and otherwise an expression.
Json power_of(const Coefficient& exponent) {
  if (exponent.is_number() && cln::denominator(exponent.scale()) == 1)
    return cln::cl_I_to_long(cln::numerator(exponent.scale()));
  return plain(expanded_formula(exponent));
}

Json column(const Column& values, int digits) {
  return array_of(values, [&](const auto& value) { return value ? number(*value, digits) : Json(); });
}

Json errors_of(const Column& values, int digits) {
  return array_of(values, [&](const auto& value) {
    return value ? as_number(printed_error_text(*value, digits)) : Json();
  });
}

Json breakdown(const std::optional<Breakdown>& found) {
  if (!found) return nullptr;
  return {{"t", number(found->time, 13)},
          {"kind", found->cause == Breakdown::Cause::blow_up              ? "blow-up"
                   : found->cause == Breakdown::Cause::singular_equations ? "singularity"
                   : found->cause == Breakdown::Cause::singular_condition ? "singular condition"
                                                                          : "undecided condition"}};
}

Json radius(const std::optional<double>& value) { return value ? number(cln::cl_DF(*value), 4) : Json(); }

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
              {"cases", cases}});
}

void write_json(std::ostream& out, const StyledSeries& series) {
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
  fields["notes"] = sentences(series_remarks(solution));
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
  write(out, {{"agree", wrong.empty()},
              {"method", method_key(result.method)},
              {"checked", result.count()},
              {"unproved", result.unproved_count()},
              {"sum_order", result.sum_order ? Json(*result.sum_order) : Json()},
              {"wrong", wrong}});
}

void write_json(std::ostream& out, const Model& model, const Evaluation& evaluation, int digits) {
  const auto columns_of = [&](const Evaluation::Result& result) {
    return by_unknown(model, [&](std::size_t i) {
      const Evaluation::Columns& own = result.unknowns[i];
      const Column none(own.value.size());
      Json columns{
          {"series", column(own.value, digits)},
          {"reference", column(evaluation.reference.empty() ? none : evaluation.reference[i], digits)},
          {"reference_error",
           errors_of(evaluation.reference.empty() ? none : evaluation.reference[i], digits)},
          {"error", column(own.error.empty() ? none : own.error, digits)},
          {"residual", column(own.residual, digits)}};
      if (!own.change.empty()) columns["change"] = column(own.change, digits);
      return columns;
    });
  };
  const auto interval_of = [](const Evaluation::Result& result) {
    return result.trusted ? Json::array({number(cln::cl_DF(result.trusted->first.time), 8),
                                         number(cln::cl_DF(result.trusted->second.time), 8)})
                          : Json();
  };
  Json others = Json::array();
  for (auto result = evaluation.results.begin() + 1; result != evaluation.results.end(); ++result) {
    others.push_back({{"approximant", result->approximant.key},
                      {"within_tolerance", interval_of(*result)},
                      {"unknowns", columns_of(*result)}});
  }
  const Evaluation::Result& first = evaluation.results[0];
  write(out,
        {{"t", array_of(evaluation.times,
                        [&](const Ball& time) { return number(time, std::max(digits, double_digits)); })},
         {"radius", radius(evaluation.radius)},
         {"reference_error_kind", evaluation.reference.empty()
                                      ? Json()
                                      : Json(evaluation.reference_is_proved ? "proved" : "estimated")},
         {"approximant", first.approximant.key},
         {"within_tolerance", interval_of(first)},
         {"unknowns", columns_of(first)},
         {"others", others},
         {"breakdowns", array_of(evaluation.breakdowns, breakdown)}});
}

void write_json(std::ostream& out, const Model& model, const Pade& pade) {
  const auto poles_of = [&](std::size_t i) {
    const auto& poles = pade.unknowns[i].real_poles;
    return poles ? array_of(*poles, [](const Real& pole) { return number(pole); }) : Json();
  };
  write(out,
        {{"degrees", Json::array({pade.numerator_degree, pade.denominator_degree})},
         {"parameters", names_of(model.parameters())},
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
