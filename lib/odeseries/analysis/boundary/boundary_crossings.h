#pragma once

#include "odeseries/analysis/accuracy/crossing_search.h"
#include "odeseries/analysis/boundary/true_solution.h"

namespace odeseries {

/// The times up to `until` at which left - right changes its sign along the solution, or is zero at an end. A
/// touch between two of its telling times is missed.
CrossingList crossings_along(const Model& model, const BoundarySolution& solution, const ex& left,
                             const ex& right, const Coefficient& until);

}  // namespace odeseries
