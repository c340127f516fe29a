#pragma once

#include <optional>
#include <vector>

#include "odeseries/analysis/accuracy/crossing_search.h"
#include "odeseries/methods/solution.h"

namespace odeseries {

struct Crossings {
  CrossingList series;
  /// None for a fractional or delayed model.
  std::optional<CrossingList> reference;
  std::optional<double> radius;
  bool past_radius;
};

/// Every time from the start to `until`, both included, at which left = right: on the truncated series, and
/// on the true solution. Either side may hold the variable, the unknowns and their derivatives.
/// `posed` is the solution's model, or the boundary value problem whose start values were fitted for it.
Crossings find_crossings(const Model& posed, const Solution& solution, const ex& left, const ex& right,
                         const Coefficient& until);

}  // namespace odeseries
