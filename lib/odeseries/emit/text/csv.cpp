#include "odeseries/emit/text/csv.h"

#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/numeric_documents.h"

namespace odeseries {

void write_csv(std::ostream& out, const Model& model, const Evaluation& evaluation, int digits) {
  std::vector<const Column*> columns;
  out << model.variable().get_name();
  for (std::size_t i = 0; i < model.equations().size(); ++i) {
    for (const NamedColumn& column : columns_of(evaluation, i)) {
      out << ',' << unknown_name(model, i) << '_' << column.key;
      columns.push_back(column.values);
    }
  }
  out << '\n';
  for (std::size_t row = 0; row < evaluation.times.size(); ++row) {
    out << ball_text(evaluation.times[row], std::max(digits, time_digits));
    for (const Column* column : columns)
      out << ',' << ((*column)[row] ? ball_text(*(*column)[row], digits) : "");
    out << '\n';
  }
}

}  // namespace odeseries
