#pragma once

#include "odeseries/analysis/accuracy/crossing_search.h"
#include "odeseries/analysis/boundary/true_solution.h"

namespace odeseries {

/// The times up to `until` at which left = right along the solution. They are sought at its telling times,
/// and wherever the gap has a least size between those.
CrossingList crossings_along(const Model& model, const BoundarySolution& solution, const ex& left,
                             const ex& right, const Coefficient& until);

}  // namespace odeseries
