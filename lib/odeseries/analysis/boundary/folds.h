#pragma once

#include "odeseries/analysis/boundary/collocation.h"

namespace odeseries {

/// Lets one condition miss by a varying amount, and follows the solutions from `u` in both directions, round
/// any folds, on the same mesh. It gives a guess wherever the condition holds again. This is the
/// pseudo-arclength continuation of Keller, "Numerical solution of bifurcation and nonlinear eigenvalue
/// problems".
std::vector<Spline<double>> beyond_folds(const Collocation& equations, const Spline<double>& u,
                                         std::size_t condition);

}  // namespace odeseries
