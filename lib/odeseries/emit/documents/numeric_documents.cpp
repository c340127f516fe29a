#include "odeseries/emit/documents/numeric_documents.h"

#include <fmt/core.h>

#include <cfloat>
#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/documents/problems/space_documents.h"
#include "odeseries/emit/documents/quantity_documents.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// Empty if there is no error to speak of.
Text reference_sentence(const Evaluation& evaluation, int digits) {
  Magnitude widest;
  bool is_short = false;
  for (const Column& column : evaluation.reference.values) {
    for (const std::optional<Ball>& value : column) {
      widest = std::max(widest, value ? value->radius() : Magnitude());
      is_short = is_short || (value && value->certain_digits() < digits);
    }
  }

  if (widest.is_zero()) return {};
  const std::string subject = evaluation.observed.empty() ? "" : " of the unknowns";
  return {
      evaluation.reference.evidence.proved
          ? "Before rounding, the numerical values" + subject + " are proved to be within "
          : "Before rounding, the numerical values" + subject + " are estimated, not proved, to be within ",
      Formula::number(bound_text(widest)),
      is_short ? "; digits that this leaves in doubt are not shown." : "."};
}

Text trust_sentence(const Model& model, const Evaluation::Result& result, const Rational& tolerance) {
  const auto& [low, high] = *result.trusted;
  constexpr int bound_digits = 4;
  const std::string size = decimal_text(tolerance, time_digits);
  const Formula bound =
      size.starts_with("1e") ? Formula::notation(size, "10^{" + size.substr(2) + "}") : Formula::number(size);
  return {result.approximant.label + " is within ",
          bound,
          " of the true solution for ",
          variable_formula(model),
          " from ",
          short_decimal_formula(low.time, bound_digits),
          low.is_exceeded ? " to " : " or earlier to ",
          short_decimal_formula(high.time, bound_digits),
          high.is_exceeded ? "." : " or later."};
}

void add_crossings(const Model& model, const CrossingList& list, const std::string& subject, int digits,
                   Document& document) {
  if (list.always) {
    document.say({subject + (list.always_is_proved
                                 ? ": the condition holds at every time."
                                 : ": the condition seems to hold at every time, but that is not proved.")});
  } else if (list.crossings.empty()) {
    document.say({subject + (list.breakdown ? ": the condition never holds, as far as the search went."
                                            : ": the condition never holds in the interval.")});
  } else {
    Document::Table table{{subject + ":"}, {{variable_formula(model)}}};
    for (std::size_t i = 0; i < model.equations().size(); ++i)
      table.header.push_back({unknown_formula(model, i)});
    for (const Crossing& crossing : list.crossings) {
      table.rows.push_back({cell(crossing.time, digits)});
      for (const Ball& value : crossing.values) table.rows.back().push_back(cell(value, digits));
    }
    document.add(std::move(table));
  }
  std::vector<Text> touches;
  for (const Crossing& crossing : list.crossings) {
    if (!crossing.is_certain)
      touches.push_back({relation(variable_formula(model), "=", short_ball_formula(crossing.time, digits))});
  }
  if (!touches.empty())
    document.say(Text{"At "} + listed(touches) +
                 Text{" the sides cannot be told apart, but are not seen to change order: a very near miss "
                      "would look the same."});
  if (list.breakdown)
    document.say(Text{"The search ended early: "} + breakdown_text(model, *list.breakdown) + Text{"."});
}

}  // namespace

std::string quantity_name(const Model& model, const Quantity& quantity) {
  return plain(derivative_formula(model, quantity.unknown, quantity.order));
}

std::string label_of(const Model& model, const Quantity& quantity) {
  return unknown_name(model, quantity.unknown) +
         (quantity.order > 0 ? ":d" + std::to_string(quantity.order) : "");
}

Formula quantity_formula(const Model& model, const Quantity& quantity) {
  return Formula::call(derivative_formula(model, quantity.unknown, quantity.order),
                       arguments_of(model, variable_formula(model)));
}

Document::Table table_of_points(const Model& model, const Evaluation& evaluation, Text caption, int digits) {
  Document::Table table{std::move(caption), {{variable_formula(model)}}};
  for (const std::string& name : names_of(model.space())) table.add_column({Formula::symbol(name)});
  table.keys = table.header.size();
  for (std::size_t row = 0; row < evaluation.times.size(); ++row) {
    table.rows.push_back({{short_ball_formula(evaluation.times[row], digits)}});
    for (const Ball& coordinate : evaluation.place_of(row))
      table.rows.back().push_back({short_ball_formula(coordinate, digits)});
  }
  return table;
}

std::string reference_word(const Evaluation& evaluation) {
  return evaluation.reference.exact ? "exact" : "numerical";
}

std::vector<NamedColumn> columns_of(const Evaluation& evaluation, std::size_t quantity) {
  const bool several = evaluation.results.size() > 1;
  std::vector<NamedColumn> columns;
  std::size_t group = 0;
  const auto add_reference = [&] {
    if (!evaluation.reference.empty())
      columns.push_back(
          {"reference", reference_word(evaluation), &evaluation.reference[quantity], {"reference", group}});
  };
  if (several) add_reference();
  for (const Evaluation::Result& result : evaluation.results) {
    const std::string prefix = several ? result.approximant.key + '_' : "";
    const Evaluation::Columns& own = result.quantities[quantity];
    columns.push_back({several ? result.approximant.key : "series",
                       result.approximant.label,
                       &own.value,
                       {"series", ++group}});
    if (!several) add_reference();
    for (const auto& [name, column] : {std::pair("error", &own.error), std::pair("residual", &own.residual),
                                       std::pair("change", &own.change)}) {
      if (!column->empty()) columns.push_back({prefix + name, name, column, {name, group}});
    }
  }
  return columns;
}

Document evaluation_document(const Model& model, const Evaluation& evaluation, const Rational& tolerance,
                             int digits, bool with_unknowns) {
  Document document = document_for(model);
  for (std::size_t i = 0; with_unknowns && i < evaluation.quantities.size(); ++i) {
    const std::vector<NamedColumn> columns = columns_of(evaluation, i);
    Document::Table table = table_of_points(
        model, evaluation, {"Values of ", quantity_formula(model, evaluation.quantities[i]), "."},
        std::max(digits, time_digits));
    table.label = label_of(model, evaluation.quantities[i]);
    for (const NamedColumn& column : columns) table.add_column({column.heading}, column.role);
    for (std::size_t row = 0; row < evaluation.times.size(); ++row) {
      for (const NamedColumn& column : columns)
        table.rows[row].push_back(column.is_value() ? cell((*column.values)[row], digits)
                                                    : error_cell((*column.values)[row]));
    }
    document.add(std::move(table));
  }
  add_quantity_tables(model, evaluation, digits, document);
  for (const Text& sentence : cut_sentences(model, evaluation)) document.say(sentence + Text{"."});
  if (evaluation.reference.start)
    document.append(start_errors_document(model, *evaluation.reference.start, digits));
  if (evaluation.reference.empty() && !evaluation.reference.start) {
    document.say(
        {evaluation.reference.missing.empty()
             ? "There is no true solution here. The residual and the change show how "
               "the series behaves, but do not say how far off it is."
             : "There is no true solution to compare with, as " + evaluation.reference.missing + '.'});
  }
  if (evaluation.reference.evidence.others == Evidence::Others::unsought)
    document.say({"If the equations are nonlinear, they may have other solutions than this one."});
  if (evaluation.reference.exact) {
    document.say(
        {evaluation.reference.evidence.means == Evidence::Means::guessed_formula
             ? "The exact values are those of a closed form, which was "
               "guessed from the series and proved by substitution."
         : evaluation.reference.evidence.proved
             ? "The exact values are those of the given solution, which was verified by substitution."
             : "The exact values are those of the given solution. It passed substitution at every "
               "point tried, which is no proof."});
  }
  if (const Text bound = reference_sentence(evaluation, digits);
      !bound.empty() && !evaluation.reference.exact && with_unknowns)
    document.say(bound);
  if (with_unknowns && std::ranges::any_of(evaluation.results, [](const Evaluation::Result& result) {
        return !result.quantities[0].change.empty();
      })) {
    document.say({"The change is the difference from the order before."});
  }
  for (const Evaluation::Result& result : evaluation.results) {
    if (result.approximant.period)
      document.say({result.approximant.label + " has the period ",
                    ball_formula(*result.approximant.period, digits), "."});
  }
  if (evaluation.reference.period)
    document.say({"The true period is ", ball_formula(*evaluation.reference.period, digits), "."});
  if (evaluation.radius) {
    document.say({"The radius of convergence is about ", short_decimal_formula(*evaluation.radius, 3), "."});
  } else if (evaluation.radius_applies) {
    document.say({"Radius of convergence: none found; the terms fall as those of an entire function do."});
  }
  for (const Evaluation::Result& result : evaluation.results) {
    if (result.trusted) document.say(trust_sentence(model, result, tolerance));
  }
  for (const Breakdown& breakdown : evaluation.reference.evidence.breakdowns)
    document.say(Text{"There are no reference values past the point where "} +
                 breakdown_text(model, breakdown) + Text{"."});
  return document;
}

Document crossings_document(const Solution& solution, const Crossings& crossings, int digits) {
  const Model& model = solution.model();
  Document document = document_for(model);
  add_crossings(model, crossings.series, "Series (" + approximant_label(solution) + ")", digits, document);
  if (crossings.reference) {
    add_crossings(model, *crossings.reference, "Numerical solution", digits, document);
  } else {
    document.say(
        {"There is no reference solution here whose crossings could be sought; eval gives any values that it "
         "has."});
  }
  return document;
}

std::vector<Text> cut_sentences(const Model& model, const Evaluation& evaluation) {
  std::vector<Text> sentences;
  for (const Evaluation::Result& result : evaluation.results) {
    if (const Term::Precision& cut = result.approximant.cut_at)
      sentences.push_back({result.approximant.label + " is cut after ", power_of_time(model, *cut),
                           ", and its uncut terms may give other values"});
    if (result.approximant.uncut && !result.widest().is_zero())
      sentences.push_back(
          {result.approximant.label +
               " was computed numerically, with no term cut, and its values are estimated to be within ",
           Formula::number(bound_text(result.widest()))});
  }
  return sentences;
}

std::vector<std::string> evaluation_warnings(const Model& model, const Evaluation& evaluation) {
  std::vector<std::string> warnings = evaluation.reference.start
                                          ? start_warnings(model, *evaluation.reference.start)
                                          : std::vector<std::string>();
  if (evaluation.reference.exact)
    std::ranges::copy(side_warnings(model, *evaluation.reference.exact), std::back_inserter(warnings));
  if (!evaluation.reference.missing.empty())
    warnings.push_back("there is no true solution to compare with, as " + evaluation.reference.missing);
  for (const Evaluation::Result& result : evaluation.results) {
    if (result.approximant.period && !evaluation.reference.period && &result == evaluation.results.data())
      warnings.emplace_back("the true solution does not come back to its start, so it has no period");
    if (result.approximant.uncut &&
        std::ranges::count(result.quantities[0].value, false, &std::optional<Ball>::has_value) > 0)
      warnings.push_back(result.approximant.label +
                         " has no value at some of these points: a component is not real or is singular, or "
                         "could not be resolved");
    if (result.grows)
      warnings.push_back("the components grow: in " + result.approximant.label +
                         " the last is no smaller than the one before, so the series may diverge here");
  }
  std::ranges::copy(quantity_warnings(evaluation), std::back_inserter(warnings));
  if (evaluation.past_radius) warnings.push_back(radius_warning(*evaluation.radius));
  for (const Breakdown& breakdown : evaluation.reference.evidence.breakdowns)
    warnings.push_back(plain(breakdown_text(model, breakdown)));
  return warnings;
}

std::string radius_warning(double radius) {
  return fmt::format(
      "the radius of convergence is about {}; farther from the start than that, the series does not approach "
      "the solution",
      short_decimal(cln::cl_DF(radius), 3));
}

Text breakdown_text(const Model& model, const Breakdown& breakdown) {
  std::vector<Text> place;
  for (const Ball& coordinate : breakdown.place)
    place.push_back({relation(to_formula(model.space()[place.size()]), "=",
                              short_ball_formula(coordinate, time_digits))});
  return Text{breakdown.cause == Breakdown::Cause::blow_up ? "the solution blows up, at "
              : breakdown.cause == Breakdown::Cause::singular_formula
                  ? "the formula or the equations become singular, at "
              : breakdown.cause == Breakdown::Cause::lost
                  ? "the solution, which may be singular there, could not be followed, at "
              : breakdown.cause == Breakdown::Cause::singular_equations
                  ? "the solution reaches a singularity of the equations, at "
              : breakdown.cause == Breakdown::Cause::singular_condition
                  ? "the condition is singular, at "
                  : "the sides are too close to tell apart, from about ",
              relation(variable_formula(model), "=",
                       short_ball_formula(
                           breakdown.time,
                           breakdown.cause == Breakdown::Cause::undecided_condition ? 3 : time_digits))} +
         (place.empty() ? Text{}
                        : Text{" for "} + listed(place) + Text{", and at its own time for each other place"});
}

}  // namespace odeseries
