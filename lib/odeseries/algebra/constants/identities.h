#pragma once

#include <optional>
#include "odeseries/algebra/coefficient.h"

namespace odeseries {

/// The same value, wherever it is real, in generators with as few relations between them as the laws of
/// powers and logarithms and the addition theorems can reach. A value that these show to be zero becomes 0.
/// None if that grows too large, or is asked for from within such a rewriting.
std::optional<Coefficient> normal_form(const Coefficient& value);

}  // namespace odeseries
