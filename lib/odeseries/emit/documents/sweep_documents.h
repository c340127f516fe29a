// Tables and figures over the values of a parameter.
#pragma once

#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/emit/documents/document.h"

namespace odeseries {

/// "a = 0.5".
Formula swept_formula(const std::string& parameter, const Coefficient& value);

/// For each quantity, tables of the series, the true solution and the error, with a column for each value.
Document evaluation_document(const Sweep<Evaluation>& sweep, int digits);
/// A row for each solution.
Document boundary_document(const Sweep<BoundarySolutions>& sweep, int digits);

/// The figures of the members as one family of curves.
Figure family_figure(const Sweep<Figure>& sweep);

}  // namespace odeseries
