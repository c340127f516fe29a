#pragma once

#include "odeseries/analysis/boundary/collocation.h"

namespace odeseries {

/// Simple functions that meet the conditions as well as they can, on a mesh up to `end` that is graded
/// towards any layers. The plainest comes first; the others bulge from it by several amounts, to lead
/// Newton's method to further solutions.
std::vector<Spline<double>> first_guesses(const Collocation& equations, double end);

/// `plain` on a finer mesh, with the formula that `guesses` has for an unknown in its place. Throws
/// InputError if that holds a symbol without a value.
Spline<double> from_formulas(const Model& model, const BoundarySystem& system, const GiNaC::exmap& guesses,
                             const Spline<double>& plain);

/// The points of `mesh` before `end`, with `count` even steps up to that.
std::vector<double> with_even_steps(std::vector<double> mesh, double end, int count);

}  // namespace odeseries
