#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "odeseries/analysis/accuracy/crossings.h"
#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/emit/documents/document.h"

namespace odeseries {

/// The least number of digits that a time is shown with.
constexpr int time_digits = 12;

struct NamedColumn {
  std::string key;
  std::string heading;
  const Column* values;
  Document::Table::Role role;

  bool is_value() const { return role.kind == "series" || role.kind == "reference"; }
};

/// "exact" for a formula, and "numerical" otherwise.
std::string reference_word(const Evaluation& evaluation);

/// f', and f'(x).
std::string quantity_name(const Model& model, const Quantity& quantity);
Formula quantity_formula(const Model& model, const Quantity& quantity);
/// f:d1, as a label can hold no prime.
std::string label_of(const Model& model, const Quantity& quantity);

/// A table that so far has the time and the place of each row.
Document::Table table_of_points(const Model& model, const Evaluation& evaluation, Text caption, int digits);

/// The columns of the table of one of its quantities, in order.
std::vector<NamedColumn> columns_of(const Evaluation& evaluation, std::size_t quantity);

/// A table for each unknown and for the quantities, then the radius and where each approximant is within
/// `tolerance`.
Document evaluation_document(const Model& model, const Evaluation& evaluation, const Rational& tolerance,
                             int digits, bool with_unknowns = true);
Document crossings_document(const Solution& solution, const Crossings& crossings, int digits);

/// Of times past the radius, and of where the solution ends.
std::vector<std::string> evaluation_warnings(const Model& model, const Evaluation& evaluation);
std::string radius_warning(double radius);
/// One for each approximant that was cut, without a full stop.
std::vector<Text> cut_sentences(const Model& model, const Evaluation& evaluation);
/// "the solution blows up at t = 1".
Text breakdown_text(const Model& model, const Breakdown& breakdown);

}  // namespace odeseries
