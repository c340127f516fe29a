#pragma once

#include "odeseries/algebra/term.h"
#include "odeseries/model/model.h"

namespace odeseries {

/// A function of `index` and of the model's variables, whose sum from 0 on is `series`, the solution's own.
/// It is guessed from ratios that are rational in the index, and proved from the equation. So none is found
/// unless that is single and linear, with powers of the time for coefficients.
std::optional<ex> proved_general_term(const Model& model, const Term& series, const GiNaC::symbol& index);

}  // namespace odeseries
