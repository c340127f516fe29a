#pragma once

#include <functional>
#include <vector>

namespace odeseries {

/// Moves `point` towards a local least sum of squares of `residuals`, whose values must be good to the last
/// bits of a double. It takes no step that raises the sum. See Marquardt, "An Algorithm for Least-Squares
/// Estimation of Nonlinear Parameters".
std::vector<double> least_squares(
    std::vector<double> point,
    const std::function<std::vector<double>(const std::vector<double>&)>& residuals, int most_steps);

}  // namespace odeseries
