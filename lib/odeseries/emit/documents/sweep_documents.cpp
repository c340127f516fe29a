#include "odeseries/emit/documents/sweep_documents.h"

#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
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
    table.add_column({swept_formula(sweep.parameter, member.value)}, {{kind, table.header.size()}});
    for (std::size_t row = 0; row < column->size(); ++row)
      table.rows[row].push_back(digits ? cell((*column)[row], *digits) : error_cell((*column)[row]));
  }
  table.label = sweep.parameter + ':' + kind;
  if (table.header.size() > table.keys) document.add(std::move(table));
}

Document document_for(const std::string& parameter, const Model& model) {
  Document document = document_for(model);
  document.names.push_back(parameter);
  return document;
}

Figure::Range united(const Figure::Range& a, const Figure::Range& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

}  // namespace

Formula swept_formula(const std::string& parameter, const Coefficient& value) {
  return relation(Formula::symbol(parameter), "=", value_formula(to_ex(value)));
}

Document evaluation_document(const Sweep<Evaluation>& sweep, int digits) {
  const auto& [value, model, first] = sweep.members[0];
  Document document = document_for(sweep.parameter, model);
  for (std::size_t q = 0; q < first.quantities.size(); ++q) {
    const Formula name = quantity_formula(model, first.quantities[q]);
    for (std::size_t k = 0; k < first.results.size(); ++k)
      add_sweep_table(
          sweep, "series", {"Values of ", name, " by " + first.results[k].approximant.label + '.'},
          [&](const Evaluation& own) { return &own.results[k].quantities[q].value; }, digits, document);
    add_sweep_table(
        sweep, "reference", {"The " + reference_word(first) + " values of ", name, "."},
        [&](const Evaluation& own) { return own.reference.empty() ? nullptr : &own.reference[q]; }, digits,
        document);
    for (std::size_t k = 0; k < first.results.size(); ++k) {
      const std::string by = " by " + first.results[k].approximant.label + '.';
      add_sweep_table(
          sweep, "error", {"The error in ", name, by},
          [&](const Evaluation& own) { return &own.results[k].quantities[q].error; }, std::nullopt, document);
      add_sweep_table(
          sweep, "change", {"The change from the order before in ", name, by},
          [&](const Evaluation& own) {
            return own.reference.empty() ? &own.results[k].quantities[q].change : nullptr;
          },
          std::nullopt, document);
    }
  }
  for (const Swept<Evaluation>& member : sweep.members) {
    if (!member.result.reference.start) continue;
    Document start = start_errors_document(member.model, *member.result.reference.start, digits);
    std::get<Document::Table>(start.blocks[0]).caption = {"The start values that the conditions fix, for ",
                                                          swept_formula(sweep.parameter, member.value), "."};
    document.append(start);
  }
  return document;
}

Document boundary_document(const Sweep<BoundarySolutions>& sweep, int digits) {
  Document document = document_for(sweep.parameter, sweep.members[0].model);
  Document::Table table{{"The start values of each solution that was found; there may be others."},
                        {{Formula::symbol(sweep.parameter)}}};
  for (const auto& [value, model, solutions] : sweep.members) {
    if (solutions.found.empty()) table.rows.push_back({{value_formula(to_ex(value))}, {"none found"}});
    for (const BoundarySolution& solution : solutions.found) {
      table.rows.push_back({{value_formula(to_ex(value))}});
      for (const FoundValue& found : found_start_values(model, solution)) {
        if (table.header.size() == table.rows.back().size())
          table.header.push_back({to_formula(found.expression)});
        table.rows.back().push_back(cell(found.value, digits));
      }
    }
  }
  table.label = sweep.parameter + ":start";
  table.header.resize(std::max<std::size_t>(table.header.size(), 2));
  for (std::vector<Text>& row : table.rows) row.resize(table.header.size());
  document.add(std::move(table));
  document.say({"Digits that the estimated error leaves in doubt are not shown."});
  return document;
}

Figure family_figure(const Sweep<Figure>& sweep) {
  Figure family{sweep.members[0].result.names};
  for (const auto& [value, model, figure] : sweep.members) {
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
          curve.label = Text{swept_formula(sweep.parameter, value)} +
                        (approximations > 1 ? Text{", "} + curve.label : Text());
          curve.style = panel->curves.size() + (truth != panel->curves.end() ? 0 : 1);
        }
        panel->curves.push_back(std::move(curve));
      }
    }
  }
  return family;
}

}  // namespace odeseries
