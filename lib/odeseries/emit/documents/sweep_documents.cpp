#include "odeseries/emit/documents/sweep_documents.h"

#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/documents/quantity_documents.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

/// `column_of` gives null for a member that has no such column.
void add_sweep_table(const Sweep<Evaluation>& sweep, const std::string& kind, const Text& caption,
                     const std::function<const Column*(const Evaluation&)>& column_of,
                     std::optional<int> digits, Document& document) {
  const Swept<Evaluation>& first = sweep.members[0];
  Document::Table table = table_of_points(first.model, first.result, caption, time_digits);
  for (const Swept<Evaluation>& member : sweep.members) {
    const Column* column = column_of(member.result);
    if (column == nullptr || column->empty()) continue;
    table.add_column(swept_text(sweep.parameters, member.values), {{kind, table.header.size()}});
    for (std::size_t row = 0; row < column->size(); ++row)
      table.rows[row].push_back(digits ? cell((*column)[row], *digits) : error_cell((*column)[row]));
  }
  table.label = sweep.parameters[0] + ':' + kind;
  if (table.header.size() > table.keys) document.add(std::move(table));
}

Document document_for(const std::vector<std::string>& parameters, const Model& model) {
  Document document = document_for(model);
  document.names.insert(document.names.end(), parameters.begin(), parameters.end());
  return document;
}

/// The columns of one function in the evaluation of a member; null where it has none.
using ColumnOf =
    std::function<const Column*(const Evaluation&, const std::string& kind, std::size_t approximant)>;

void add_sweep_tables(const Sweep<Evaluation>& sweep, const Text& name, const ColumnOf& column_of, int digits,
                      Document& document) {
  const Evaluation& first = sweep.members[0].result;
  const auto add = [&](const std::string& kind, const std::string& opening, std::size_t k) {
    const std::string ending = kind == "reference" ? "." : " by " + first.results[k].approximant.label + '.';
    add_sweep_table(
        sweep, kind, Text{opening} + name + Text{ending},
        [&](const Evaluation& own) { return column_of(own, kind, k); },
        kind == "series" || kind == "reference" ? std::optional(digits) : std::nullopt, document);
  };
  for (std::size_t k = 0; k < first.results.size(); ++k) add("series", "Values of ", k);
  add("reference", "The " + reference_word(first) + " values of ", 0);
  for (std::size_t k = 0; k < first.results.size(); ++k) {
    add("error", "The error in ", k);
    add("change", "The change from the order before in ", k);
  }
}

Figure::Range united(const Figure::Range& a, const Figure::Range& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

}  // namespace

Text swept_text(const std::vector<std::string>& parameters, const std::vector<Coefficient>& values) {
  Text text;
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    if (k > 0) text.emplace_back(", ");
    text.emplace_back(relation(Formula::symbol(parameters[k]), "=", value_formula(to_ex(values[k]))));
  }
  return text;
}

Document::Table table_of_parameters(const std::vector<std::string>& parameters, Text caption) {
  return {std::move(caption),
          mapped<Text>(parameters, [](const std::string& name) { return Text{Formula::symbol(name)}; }),
          {},
          parameters.size()};
}

std::vector<Text> value_cells(const std::vector<Coefficient>& values) {
  return mapped<Text>(values, [](const Coefficient& value) { return Text{value_formula(to_ex(value))}; });
}

Document evaluation_document(const Sweep<Evaluation>& sweep, int digits, bool with_unknowns) {
  const Evaluation& first = sweep.members[0].result;
  Document document = document_for(sweep.parameters, sweep.members[0].model);
  for (std::size_t q = 0; with_unknowns && q < first.quantities.size(); ++q) {
    const ColumnOf column_of = [&](const Evaluation& own, const std::string& kind,
                                   std::size_t k) -> const Column* {
      const Evaluation::Columns& columns = own.results[k].quantities[q];
      if (kind == "series") return &columns.value;
      if (own.reference.empty()) return kind == "change" ? &columns.change : nullptr;
      return kind == "error" ? &columns.error : kind == "reference" ? &own.reference[q] : nullptr;
    };
    add_sweep_tables(sweep, {quantity_formula(sweep.members[0].model, first.quantities[q])}, column_of,
                     digits, document);
  }
  for (std::size_t q = 0; q < first.observed.size(); ++q) {
    const ColumnOf column_of = [&](const Evaluation& own, const std::string& kind,
                                   std::size_t k) -> const Column* {
      const Observed& observed = own.observed[q];
      if (kind == "series") return &observed.series[k];
      if (own.reference.empty() || kind == "change") return nullptr;
      return kind == "error" ? &observed.errors[k] : &observed.reference;
    };
    if (first.observed[q].observable.varies)
      add_sweep_tables(sweep, {definition_formula(first.observed[q].observable)}, column_of, digits,
                       document);
  }
  add_quantity_tables(sweep, digits, document);
  for (const Swept<Evaluation>& member : sweep.members) {
    if (!member.result.reference.start || !with_unknowns) continue;
    Document start = start_errors_document(member.model, *member.result.reference.start, digits);
    std::get<Document::Table>(start.blocks[0]).caption =
        Text{"The start values that the conditions fix, for "} + swept_text(sweep.parameters, member.values) +
        Text{"."};
    document.append(start);
  }
  return document;
}

Document boundary_document(const Sweep<BoundarySolutions>& sweep, int digits) {
  Document document = document_for(sweep.parameters, sweep.members[0].model);
  Document::Table table = table_of_parameters(
      sweep.parameters, {"The start values of each solution that was found; there may be others."});
  for (const auto& [values, model, solutions] : sweep.members) {
    if (solutions.found.empty()) table.rows.emplace_back(value_cells(values)).push_back({"none found"});
    for (const BoundarySolution& solution : solutions.found) {
      table.rows.push_back(value_cells(values));
      for (const FoundValue& found : found_start_values(model, solution)) {
        if (table.header.size() == table.rows.back().size())
          table.header.push_back({to_formula(found.expression)});
        table.rows.back().push_back(cell(found.value, digits));
      }
    }
  }
  table.label = sweep.parameters[0] + ":start";
  table.header.resize(std::max(table.header.size(), table.keys + 1));
  for (std::vector<Text>& row : table.rows) row.resize(table.header.size());
  document.add(std::move(table));
  document.say({"Digits that the estimated error leaves in doubt are not shown."});
  return document;
}

Figure family_figure(const Sweep<Figure>& sweep) {
  Figure family{sweep.members[0].result.names};
  for (const auto& [values, model, figure] : sweep.members) {
    for (const Figure::Panel& own : figure.panels) {
      auto panel = std::ranges::find(family.panels, plain(own.y_label),
                                     [](const Figure::Panel& one) { return plain(one.y_label); });
      if (panel == family.panels.end())
        panel = family.panels.insert(
            panel, {own.x_label, own.y_label, own.x, own.y, own.logarithmic, {}, {}, {}, own.z});
      if (panel->z && own.z) panel->z->range = united(panel->z->range, own.z->range);
      panel->x = united(panel->x, own.x);
      panel->y = united(panel->y, own.y);
      const auto approximations =
          std::ssize(own.curves) - std::ranges::count(own.curves, 0U, &Figure::Curve::style);
      for (Figure::Curve curve : own.curves) {
        const auto truth = std::ranges::find(panel->curves, 0U, &Figure::Curve::style);
        if (curve.style == 0 && truth != panel->curves.end()) {
          std::ranges::move(curve.stretches, std::back_inserter(truth->stretches));
          continue;
        }
        if (curve.style > 0) {
          curve.label =
              swept_text(sweep.parameters, values) + (approximations > 1 ? Text{", "} + curve.label : Text());
          curve.style = panel->curves.size() + (truth != panel->curves.end() ? 0 : 1);
        }
        panel->curves.push_back(std::move(curve));
      }
    }
  }
  return family;
}

}  // namespace odeseries
