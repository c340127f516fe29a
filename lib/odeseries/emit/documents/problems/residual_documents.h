#pragma once

// What is said of the choice of hbar, and of OHAM's constants.

#include "odeseries/analysis/control/squared_residual.h"
#include "odeseries/emit/documents/document.h"

namespace odeseries {

/// hbar, or in a system hbar_f.
Formula hbar_formula(const Model& model, std::optional<std::size_t> unknown = {});
/// "hbar_f = -0.7 and hbar_g = -1".
Text control_values(const Model& model, const BestHbar& best);
Text least_residual_remark(const Model& model, const BestHbar& best);
Document residual_document(const Model& model, const ResidualTable& table, int digits);

}  // namespace odeseries
