// What is said and drawn of the quantities that an author defines.
#pragma once

#include "odeseries/algebra/layout.h"
#include "odeseries/analysis/accuracy/observation.h"
#include "odeseries/emit/documents/document.h"

namespace odeseries {

/// None where there is no formula.
std::optional<Formula> written_formula(const Model& model, const ObservedFormula& formula,
                                       const Digits& digits);
Text formula_remark(const Model& model, const ObservedFormula& formula, const Digits& digits);

/// "Nu = -theta'(0)".
Formula definition_formula(const Observable& observable);

/// A table of the numbers against the approximants, and one for each function.
void add_quantity_tables(const Model& model, const Evaluation& evaluation, int digits, Document& document);
/// For each number, a table with a row for each member.
void add_quantity_tables(const Sweep<Evaluation>& sweep, int digits, Document& document);
std::vector<std::string> quantity_warnings(const Evaluation& evaluation);

/// The functions against the time.
Figure quantity_figure(const Model& model, const Evaluation& evaluation);
/// The numbers against the first parameter, with curves for each value of a second.
Figure quantity_figure(const Sweep<Evaluation>& sweep);

}  // namespace odeseries
