#pragma once

#include "odeseries/analysis/boundary/collocation.h"

namespace odeseries {

/// Simple functions that meet the conditions as well as they can, on a mesh up to `end` that is graded
/// towards any layers. The plainest comes first; the others bulge from it by several amounts, to lead
/// Newton's method to further solutions.
std::vector<Spline<double>> first_guesses(const Collocation& equations, double end);

}  // namespace odeseries
