#include "odeseries/emit/documents/problems/residual_documents.h"

#include <fmt/core.h>

#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/methods/method_table.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

Text residual_cell(double value) {
  return std::isfinite(value) ? error_cell(Ball(value)) : Text{"not finite"};
}

Document::Table table_by_unknown(const Model& model, const std::vector<BestHbar>& all) {
  Document::Table table{{"With an hbar for each unknown, the squared residual of each equation."},
                        {{"order"}}};
  for (std::size_t i = 0; i < model.equations().size(); ++i) table.header.push_back({hbar_formula(model, i)});
  for (std::size_t i = 0; i < model.equations().size(); ++i)
    table.header.push_back({"for ", unknown_formula(model, i)});
  table.header.push_back({"total"});
  for (const BestHbar& best : all) {
    std::vector<Text>& row = table.rows.emplace_back(1, Text{std::to_string(best.order)});
    for (const Rational& hbar : best.controls) row.push_back({value_formula(numeric(hbar))});
    std::ranges::transform(best.by_equation, std::back_inserter(row), residual_cell);
    row.push_back(residual_cell(best.residual));
  }
  return table;
}

}  // namespace

Formula hbar_formula(const Model& model, std::optional<std::size_t> unknown) {
  const std::string name = fresh_name(model, {"hbar", "h", "omega"});
  return Formula::symbol(unknown && model.equations().size() > 1 ? name + '_' + unknown_name(model, *unknown)
                                                                 : name);
}

Text control_values(const Model& model, const BestHbar& best) {
  if (best.controls.empty()) return {relation(hbar_formula(model), "=", value_formula(numeric(best.hbar)))};
  const GiNaC::exvector constants = control_symbols(model, static_cast<int>(best.controls.size()));
  std::vector<Text> values;
  for (std::size_t k = 0; k < best.controls.size(); ++k)
    values.push_back(
        {relation(best.method == Method::oham ? to_formula(constants[k]) : hbar_formula(model, k), "=",
                  value_formula(numeric(best.controls[k])))});
  return listed(values);
}

Text least_residual_remark(const Model& model, const BestHbar& best) {
  std::vector<Text> parts;
  for (const double part : best.by_equation)
    parts.push_back(residual_cell(part) + Text{" for ", unknown_formula(model, parts.size())});
  return Text{best.controls.empty() ? "The squared residual is least at "
                                    : "The squared residual has a local least value at "} +
         control_values(model, best) + Text{", where it is "} + residual_cell(best.residual) +
         (parts.empty() ? Text{} : Text{": "} + listed(parts)) + Text{"."};
}

Document residual_document(const Model& model, const ResidualTable& table, int digits) {
  Document document = document_for(model);
  const Formula hbar = Formula::symbol("hbar");
  Document::Table grid{
      {"The squared residual, for ", variable_formula(model), " from ", to_formula(model.start_point()),
       " to ", value_formula(table.end), traits(model).space ? ", averaged over the places." : "."},
      {{hbar}}};
  Document::Table best{{"The least squared residual."}, {{"order"}, {hbar}, {"residual"}}};
  for (const Ball& value : table.hbars) grid.rows.push_back({{short_ball_formula(value, 10)}});
  for (std::size_t n = 0; n < table.best.size(); ++n) {
    const BestHbar& own = table.best[n];
    grid.header.push_back({fmt::format("order {}", own.order)});
    for (std::size_t k = 0; k < table.hbars.size(); ++k)
      grid.rows[k].push_back(residual_cell(table.values[n][k]));
    best.rows.push_back(
        {{std::to_string(own.order)}, {value_formula(numeric(own.hbar))}, residual_cell(own.residual)});
  }
  if (table.start) add_start_columns(*table.start, digits, best);
  grid.label = "residual";
  best.label = "least-residual";
  document.add(std::move(grid));
  document.add(std::move(best));
  if (!table.best_of_all.empty()) document.add(table_by_unknown(model, table.best_of_all));
  if (table.floor > 0)
    document.say(Text{"A value of "} + residual_cell(table.floor) +
                 Text{" or less may only be an upper bound, as the components were computed numerically and "
                      "the residual is then lost in rounding."});
  if (table.start) add_truth_sentences(model, *table.start, document);
  return document;
}

}  // namespace odeseries
