// The JSON of the commands whose results are tables of numbers.
#include "odeseries/algebra/conversion.h"
#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/json/json.h"
#include "odeseries/emit/json/values.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/traits.h"

namespace odeseries {

using namespace json;

namespace {

Json errors_of(const Column& values, int digits) {
  return array_of(values, [&](const auto& value) {
    return value ? as_number(printed_error_text(*value, digits)) : Json();
  });
}

Json quantity_fields(const Evaluation& evaluation, std::size_t approximant, int digits) {
  Json object = Json::object();
  for (const Observed& observed : evaluation.observed) {
    const auto shaped = [&](const Json& values) { return observed.observable.varies ? values : values[0]; };
    object[observed.observable.name] = {{"series", shaped(column(observed.series[approximant], digits))},
                                        {"reference", shaped(column(observed.reference, digits))},
                                        {"reference_error", shaped(errors_of(observed.reference, digits))},
                                        {"error", shaped(column(observed.errors[approximant], digits))}};
  }
  return object;
}

Json evaluation_fields(const Model& model, const Evaluation& evaluation, int digits) {
  const auto columns_of = [&](const Evaluation::Result& result) {
    Json object = Json::object();
    for (std::size_t i = 0; i < evaluation.quantities.size(); ++i) {
      const Evaluation::Columns& own = result.quantities[i];
      const Column none(own.value.size());
      Json columns{
          {"series", column(own.value, digits)},
          {"reference", column(evaluation.reference.empty() ? none : evaluation.reference[i], digits)},
          {"reference_error",
           errors_of(evaluation.reference.empty() ? none : evaluation.reference[i], digits)},
          {"error", column(own.error.empty() ? none : own.error, digits)},
          {"residual", column(own.residual, digits)}};
      if (!own.change.empty()) columns["change"] = column(own.change, digits);
      object[quantity_name(model, evaluation.quantities[i])] = columns;
    }
    return object;
  };
  const auto interval_of = [](const Evaluation::Result& result) {
    return result.trusted ? Json::array({number(cln::cl_DF(result.trusted->first.time), 8),
                                         number(cln::cl_DF(result.trusted->second.time), 8)})
                          : Json();
  };
  const auto degree_of = [](const Evaluation::Result& result) {
    return result.approximant.cut_at ? number(*result.approximant.cut_at) : Json();
  };
  const auto estimate_of = [](const Evaluation::Result& result) {
    return result.approximant.uncut && !result.widest().is_zero()
               ? number(Ball(result.widest() * Magnitude(1.051)), 2)
               : Json();
  };
  Json others = Json::array();
  for (auto result = evaluation.results.begin() + 1; result != evaluation.results.end(); ++result) {
    others.push_back({{"approximant", result->approximant.key},
                      {"degree", degree_of(*result)},
                      {"series_error", estimate_of(*result)},
                      {"within_tolerance", interval_of(*result)},
                      {"unknowns", columns_of(*result)}});
    if (!evaluation.observed.empty())
      others.back()["quantities"] = quantity_fields(evaluation, result - evaluation.results.begin(), digits);

    if (evaluation.reference.start)
      others.back()["start_values"] =
          start_values_of(*evaluation.reference.start, result - evaluation.results.begin(), digits);
  }
  const Evaluation::Result& first = evaluation.results[0];
  const auto coordinate = [&](const Ball& value) { return number(value, std::max(digits, double_digits)); };
  Json times = Json::array();
  for (std::size_t row = 0; row < evaluation.times.size(); row += evaluation.rows_a_time())
    times.push_back(coordinate(evaluation.times[row]));
  Json fields{
      {"t", times},
      {"radius", radius(evaluation.radius)},
      {"reference_error_kind", evaluation.reference.empty()
                                   ? Json()
                                   : Json(evaluation.reference.evidence.proved ? "proved" : "estimated")},
      {"approximant", first.approximant.key},
      {"degree", degree_of(first)},
      {"series_error", estimate_of(first)},
      {"within_tolerance", interval_of(first)},
      {"unknowns", columns_of(first)},
      {"others", others},
      {"breakdowns", array_of(evaluation.reference.evidence.breakdowns, breakdown)}};
  if (!evaluation.observed.empty()) fields["quantities"] = quantity_fields(evaluation, 0, digits);
  if (first.approximant.period)
    fields.update({{"period", number(*first.approximant.period, digits)},
                   {"true_period",
                    evaluation.reference.period ? number(*evaluation.reference.period, digits) : Json()}});
  if (evaluation.reference.steps > 0) fields["reference_steps"] = evaluation.reference.steps;
  for (std::size_t k = 0; k < evaluation.axes.size(); ++k)
    fields["space"][model.space()[k].get_name()] = array_of(evaluation.axes[k], coordinate);
  if (!evaluation.reference.start) return fields;
  fields["start_values"] = start_values_of(*evaluation.reference.start, 0, digits);
  fields["solutions_found"] = evaluation.reference.start->solutions;
  fields["cut"] = cut_of(evaluation.reference.start->cut);
  return fields;
}

Json boundary_fields(const Model& model, const BoundarySolutions& solutions, int digits) {
  const auto solution_of = [&](const BoundarySolution& solution) {
    Json fields{{"start_values", Json::object()}, {"end_values", Json::object()}, {"errors", Json::object()}};
    for (const auto& [group, values] : {std::pair("start_values", found_start_values(model, solution)),
                                        {"end_values", found_end_values(model, solution)}}) {
      for (const auto& [expression, value] : values) {
        fields[group][plain(expression)] = number(value, digits);
        fields["errors"][plain(expression)] = as_number(printed_error_text(value, digits));
      }
    }
    fields["cut"] = cut_of(solution.cut(approximate(to_coefficient(model.start_point()))));
    return fields;
  };
  return {{"solutions", array_of(solutions.found, solution_of)},
          {"complete", solutions.evidence.others == Evidence::Others::none},
          {"notes", Json::array({completeness_sentence(solutions)})}};
}

template <class Result, class Fields>
void write_sweep(std::ostream& out, const Sweep<Result>& sweep, Fields fields_of, int digits) {
  Json sweeps = Json::array();
  for (std::size_t k = 0; k < sweep.parameters.size(); ++k) {
    // Along one parameter, with the other at its first value.
    std::vector<Coefficient> values;
    for (const Swept<Result>& member : sweep.members) {
      if (sweep.parameters.size() == 1 || member.values[1 - k] == sweep.members[0].values[1 - k])
        values.push_back(member.values[k]);
    }
    sweeps.push_back(
        {{"parameter", sweep.parameters[k]}, {"values", array_of(values, [](const Coefficient& value) {
                                                return number(tightly_enclosed(value, 2 * double_digits));
                                              })}});
  }
  Json fields{{"sweeps", sweeps}};
  if (sweeps.size() == 1) fields["sweep"] = sweeps[0];
  fields["results"] = array_of(sweep.members, [&](const Swept<Result>& member) {
    return fields_of(member.model, member.result, digits);
  });
  write(out, std::move(fields));
}

}  // namespace

void write_json(std::ostream& out, const Model& model, const Evaluation& evaluation, int digits) {
  write(out, evaluation_fields(model, evaluation, digits));
}

void write_json(std::ostream& out, const Model& model, const BoundarySolutions& solutions, int digits) {
  write(out, boundary_fields(model, solutions, digits));
}

void write_json(std::ostream& out, const Sweep<Evaluation>& sweep, int digits) {
  write_sweep(out, sweep, evaluation_fields, digits);
}

void write_json(std::ostream& out, const Sweep<BoundarySolutions>& sweep, int digits) {
  write_sweep(out, sweep, boundary_fields, digits);
}

void write_json(std::ostream& out, const Model& model, const ResidualTable& table, int digits) {
  Json orders = Json::array();
  for (std::size_t n = 0; n < table.best.size(); ++n) {
    orders.push_back(
        {{"order", table.best[n].order},
         {"residuals", array_of(table.values[n], [](double value) { return rough_number(value); })},
         {"best_hbar", number(table.best[n].hbar)},
         {"least_residual", rough_number(table.best[n].residual)}});
    if (!table.best_of_all.empty()) orders.back()["each"] = control_fields(model, table.best_of_all[n]);
    if (table.start) orders.back()["start_values"] = start_values_of(*table.start, n, digits);
  }
  write(out, {{"until", plain(table.end)},
              {"hbar", array_of(table.hbars, [](const Ball& hbar) { return number(hbar); })},
              {"orders", orders}});
}

}  // namespace odeseries
