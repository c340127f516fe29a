// What is said of fractional derivatives and of integrals.
#pragma once

#include "odeseries/emit/documents/notation.h"
#include "odeseries/methods/solution.h"

namespace odeseries {

/// The definition of the model's fractional derivative, with its normalisation; empty if it has none.
Document derivative_definition(const Model& model, bool with_integral_form = true);

/// What a series rests on: the kind of derivative, the range of a symbolic order, and a kernel that was
/// expanded.
std::vector<Text> memory_remarks(const Solution& solution);

}  // namespace odeseries
