#include "odeseries/emit/documents/quantity_documents.h"

#include <algorithm>

#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/figures/panels.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/sweep_documents.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

bool has_values(const Column& column) { return std::ranges::any_of(column, &std::optional<Ball>::has_value); }

/// Appends the series, the reference solution and the errors to a table that has its keys.
void add_columns(const Evaluation& evaluation, const Observed& observed, int digits, Document::Table& table) {
  const auto add = [&](const std::string& heading, const Document::Table::Role& role, const Column& column) {
    table.add_column({heading}, role);
    for (std::size_t row = 0; row < column.size(); ++row)
      table.rows[row].push_back(role.kind == "error" ? error_cell(column[row]) : cell(column[row], digits));
  };
  const bool is_known = has_values(observed.reference);
  if (is_known) add(reference_word(evaluation), {"reference", 0}, observed.reference);
  for (std::size_t k = 0; k < observed.series.size(); ++k) {
    add(evaluation.results[k].approximant.label, {"series", k + 1}, observed.series[k]);
    if (is_known) add("error", {"error", k + 1}, observed.errors[k]);
  }
  table.label = observed.observable.name;
}

Text caption_of(const Observable& observable) { return {"Values of ", definition_formula(observable), "."}; }

void add_integral_sentence(const Evaluation& evaluation, Document& document) {
  if (std::ranges::any_of(evaluation.observed,
                          [](const Observed& one) { return !one.observable.integrals.empty(); }))
    document.say({"The integrals were found by quadrature, so their digits are estimated and not proved."});
}

/// One quantity over those members that `is_taken`, as if it were a function of them.
template <class IsTaken>
Observed gathered(const Sweep<Evaluation>& sweep, std::size_t index, IsTaken is_taken) {
  const Observed& first = sweep.members[0].result.observed[index];
  Observed all{first.observable, std::vector<Column>(first.series.size()),
               std::vector<Column>(first.series.size())};
  for (const Swept<Evaluation>& member : sweep.members) {
    if (!is_taken(member)) continue;
    const Observed& own = member.result.observed[index];
    all.reference.push_back(own.reference[0]);
    for (std::size_t k = 0; k < own.series.size(); ++k) {
      all.series[k].push_back(own.series[k][0]);
      all.errors[k].push_back(own.errors[k][0]);
    }
  }
  return all;
}

/// The axis follows the reference solution, where there is one.
Figure::Panel panel_of(const Evaluation& evaluation, const Observed& observed, const Formula& x_label,
                       const Values& xs) {
  const bool is_known = has_values(observed.reference);
  Figure::Panel panel{{x_label},
                      {Formula::symbol(observed.observable.name)},
                      range_of(xs, false, 0),
                      range_of(doubles(is_known ? observed.reference : observed.series[0]), false, 0.12)};
  if (is_known) {
    panel.curves.push_back(
        curve_of(reference_word(evaluation) + " solution", 0, xs, doubles(observed.reference)));
    panel.curves[0].is_marked = !evaluation.reference.exact;
  }
  for (std::size_t k = 0; k < observed.series.size(); ++k)
    panel.curves.push_back(
        curve_of(evaluation.results[k].approximant.label, k + 1, xs, doubles(observed.series[k])));
  return panel;
}

}  // namespace

Formula definition_formula(const Observable& observable) {
  return relation(Formula::symbol(observable.name), "=", to_formula(observable.definition));
}

std::optional<Formula> written_formula(const Model& model, const ObservedFormula& formula,
                                       const Digits& digits) {
  if (formula.term) return term_formula(*formula.term, elapsed_formula(model), digits);
  return formula.expression ? std::optional(to_formula(*formula.expression)) : std::nullopt;
}

Text formula_remark(const Model& model, const ObservedFormula& formula, const Digits& digits) {
  const Formula name = Formula::symbol(formula.name);
  const std::optional<Formula> value = written_formula(model, formula, digits);
  return value ? Text{"This approximation gives ", relation(name, "=", *value), "."}
               : Text{"This approximation gives no formula for ", name,
                      ", as it has no value or an integral has no closed form."};
}

void add_quantity_tables(const Model& model, const Evaluation& evaluation, int digits, Document& document) {
  Document::Table numbers{{}, {{""}}, {}, 1, {}, "quantities"};
  for (const Evaluation::Result& result : evaluation.results)
    numbers.rows.push_back({{result.approximant.label}});
  const bool is_known = !evaluation.reference.empty();
  if (is_known) numbers.rows.push_back({{reference_word(evaluation)}});
  std::vector<Text> definitions;
  for (const Observed& observed : evaluation.observed) {
    document.names.push_back(observed.observable.name);
    if (observed.observable.varies) {
      Document::Table table =
          table_of_points(model, evaluation, caption_of(observed.observable), time_digits);
      add_columns(evaluation, observed, digits, table);
      document.add(std::move(table));
      continue;
    }
    definitions.push_back({definition_formula(observed.observable)});
    numbers.add_column({Formula::symbol(observed.observable.name)}, {{"", definitions.size()}});
    if (is_known) numbers.add_column({"error"}, {{"", definitions.size()}});
    for (std::size_t k = 0; k < observed.series.size(); ++k) {
      numbers.rows[k].push_back(cell(observed.series[k][0], digits));
      if (is_known) numbers.rows[k].push_back(error_cell(observed.errors[k][0]));
    }
    if (is_known)
      numbers.rows.back().insert(numbers.rows.back().end(), {cell(observed.reference[0], digits), {}});
  }
  if (!definitions.empty()) {
    numbers.caption = Text{"Values of "} + listed(definitions) + Text{"."};
    document.add(std::move(numbers));
  }
  add_integral_sentence(evaluation, document);
}

void add_quantity_tables(const Sweep<Evaluation>& sweep, int digits, Document& document) {
  const Evaluation& first = sweep.members[0].result;
  for (std::size_t index = 0; index < first.observed.size(); ++index) {
    const Observable& observable = first.observed[index].observable;
    document.names.push_back(observable.name);
    if (observable.varies) continue;
    Document::Table table = table_of_parameters(sweep.parameters, caption_of(observable));
    for (const Swept<Evaluation>& member : sweep.members) table.rows.push_back(value_cells(member.values));
    add_columns(first, gathered(sweep, index, [](const Swept<Evaluation>& /*member*/) { return true; }),
                digits, table);
    document.add(std::move(table));
  }
  add_integral_sentence(first, document);
}

std::vector<std::string> quantity_warnings(const Evaluation& evaluation) {
  std::vector<std::string> warnings;
  const auto has_gaps = [](const Column& column) {
    return std::ranges::count(column, false, &std::optional<Ball>::has_value) > 0;
  };
  for (const Observed& observed : evaluation.observed) {
    if (std::ranges::any_of(observed.series, has_gaps) ||
        (!evaluation.reference.empty() && has_gaps(observed.reference)))
      warnings.push_back("some values of " + observed.observable.name +
                         " are missing: a part of it is singular, is not real or lies outside the solution's "
                         "interval, its digits cancel, or an integral could not be resolved");
  }
  return warnings;
}

Figure quantity_figure(const Model& model, const Evaluation& evaluation) {
  Figure figure{document_for(model).names};
  for (const Observed& observed : evaluation.observed)
    figure.panels.push_back(
        panel_of(evaluation, observed, variable_formula(model), doubles(evaluation.times)));
  return figure;
}

Figure quantity_figure(const Sweep<Evaluation>& sweep) {
  const auto& [first_values, model, first] = sweep.members[0];
  Sweep<Figure> family{{sweep.parameters.begin() + 1, sweep.parameters.end()}, {}};
  for (const Swept<Evaluation>& head : sweep.members) {
    if (head.values[0] != first_values[0]) break;
    const auto is_taken = [&](const Swept<Evaluation>& member) {
      return family.parameters.empty() || member.values[1] == head.values[1];
    };
    Values xs;
    for (const Swept<Evaluation>& member : sweep.members) {
      if (is_taken(member)) xs.push_back(approximate(member.values[0]));
    }
    Figure figure{document_for(model).names};
    figure.names.insert(figure.names.end(), sweep.parameters.begin(), sweep.parameters.end());
    for (std::size_t index = 0; index < first.observed.size(); ++index)
      figure.panels.push_back(
          panel_of(first, gathered(sweep, index, is_taken), Formula::symbol(sweep.parameters[0]), xs));
    family.members.push_back({{head.values.begin() + 1, head.values.end()}, model, std::move(figure)});
  }
  return family.parameters.empty() ? family.members[0].result : family_figure(family);
}

}  // namespace odeseries
