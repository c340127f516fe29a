#pragma once

#include <vector>
#include "odeseries/model/expressions.h"

namespace odeseries {

/// Throws InputError, naming the symbols and the flag that sets them, if there are any.
void require_values(const std::vector<GiNaC::symbol>& symbols);
/// The same for the parameters and the unspecified functions of a model.
void require_values(const Model& model);
/// Only for its unspecified functions.
void require_formulas(const Model& model);

}  // namespace odeseries
