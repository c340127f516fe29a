// Tables and figures over the values of a parameter.
#pragma once

#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/emit/documents/document.h"

namespace odeseries {

/// "a = 0.5, b = 2".
Text swept_text(const std::vector<std::string>& parameters, const std::vector<Coefficient>& values);
/// A table that so far has a key column for each parameter, and the beginning of a row of it.
Document::Table table_of_parameters(const std::vector<std::string>& parameters, Text caption);
std::vector<Text> value_cells(const std::vector<Coefficient>& values);

/// For each function, tables of the series, the reference solution and the error, with a column for each
/// member.
Document evaluation_document(const Sweep<Evaluation>& sweep, int digits, bool with_unknowns);
/// A row for each solution.
Document boundary_document(const Sweep<BoundarySolutions>& sweep, int digits);

/// The figures of the members as one family of curves.
Figure family_figure(const Sweep<Figure>& sweep);

}  // namespace odeseries
