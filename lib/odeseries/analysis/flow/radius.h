#pragma once

#include <optional>

#include "odeseries/analysis/flow/flow.h"

namespace odeseries {

/// The least radius of convergence of the unknowns' Taylor series, estimated from some hundreds of terms.
/// The flow must have no singular_model. None if the terms fall as those of an entire function do. 0 if they
/// grow faster than any power.
std::optional<double> radius_of_convergence(const Flow& flow);

}  // namespace odeseries
