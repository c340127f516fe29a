#pragma once

#include "odeseries/model/observable.h"

namespace odeseries {

/// Each of `texts` is NAME = EXPRESSION, or the name of one in the model's own text. Without any, it is all
/// of those. Throws InputError.
std::vector<Observable> read_quantities(const Model& model, const std::vector<std::string>& texts);

}  // namespace odeseries
