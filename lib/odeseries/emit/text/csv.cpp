#include "odeseries/emit/text/csv.h"

#include <fmt/core.h>

#include <algorithm>

#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/sweep_documents.h"
#include "odeseries/formula/plain_text.h"

namespace odeseries {

namespace {

using Columns = std::vector<std::pair<std::string, const Column*>>;

void add_columns(const Model& model, const Evaluation& evaluation, const std::string& ending,
                 Columns& columns) {
  for (std::size_t i = 0; i < evaluation.quantities.size(); ++i) {
    for (const NamedColumn& column : columns_of(evaluation, i))
      columns.emplace_back(quantity_name(model, evaluation.quantities[i]) + '_' + column.key + ending,
                           column.values);
  }
  for (const Observed& observed : evaluation.observed) {
    const std::string name = observed.observable.name + '_';
    for (std::size_t k = 0; k < observed.series.size(); ++k) {
      const std::string& key = evaluation.results[k].approximant.key;
      const bool several = observed.series.size() > 1;
      columns.emplace_back(fmt::format("{}{}{}", name, several ? key : "series", ending),
                           &observed.series[k]);
      columns.emplace_back(fmt::format("{}{}error{}", name, several ? key + '_' : "", ending),
                           &observed.errors[k]);
    }
    columns.emplace_back(fmt::format("{}reference{}", name, ending), &observed.reference);
  }
}

void write_columns(std::ostream& out, const Model& model, const Evaluation& points, const Columns& columns,
                   int digits) {
  out << model.variable().get_name();
  for (const std::string& name : names_of(model.space())) out << ',' << name;
  for (const auto& column : columns) out << ',' << column.first;
  out << '\n';
  for (std::size_t row = 0; row < points.times.size(); ++row) {
    out << ball_text(points.times[row], std::max(digits, time_digits));
    for (const Ball& coordinate : points.place_of(row))
      out << ',' << ball_text(coordinate, std::max(digits, time_digits));
    for (const auto& [heading, column] : columns) {
      // A quantity that is one number stands in every row.
      const std::optional<Ball>& value = (*column)[column->size() == 1 ? 0 : row];
      out << ',' << (value ? ball_text(*value, digits) : "");
    }
    out << '\n';
  }
}

}  // namespace

void write_csv(std::ostream& out, const Model& model, const Evaluation& evaluation, int digits) {
  Columns columns;
  add_columns(model, evaluation, "", columns);
  write_columns(out, model, evaluation, columns, digits);
}

void write_csv(std::ostream& out, const Sweep<Evaluation>& sweep, int digits) {
  Columns columns;
  for (const auto& [values, model, evaluation] : sweep.members) {
    std::string ending = '_' + plain(swept_text(sweep.parameters, values));
    std::ranges::replace(ending, ',', '_');
    std::erase(ending, ' ');
    add_columns(model, evaluation, ending, columns);
  }
  write_columns(out, sweep.members[0].model, sweep.members[0].result, columns, digits);
}

}  // namespace odeseries
