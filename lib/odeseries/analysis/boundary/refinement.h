// Newton's method on the collocation equations, and the choice of their mesh.
#pragma once

#include "odeseries/analysis/boundary/collocation.h"

namespace odeseries {

/// Damped Newton on the spline's own mesh. False if it does not converge.
bool converge(const Collocation& equations, Spline<double>& u);

/// Converges, and divides intervals until about 7 digits are resolved. None if that takes more than
/// `most_intervals`.
std::optional<Spline<double>> resolved(const Collocation& equations, Spline<double> u,
                                       std::size_t most_intervals);

/// The same solution twice, the second on intervals of half the width. Their difference estimates the error
/// of the first.
struct Polished {
  Spline<Ball> coarse;
  Spline<Ball> fine;
};

/// Carries a resolved solution to a relative `tolerance`, or as near as the mesh can come. Residuals are
/// taken in balls, and corrections in doubles.
std::optional<Polished> polished(const Collocation& equations, const Spline<double>& u, double tolerance);

/// Whether two discretisations agree on how the solution answers a small source. They do not if
/// the solution is one of a continuum, or too ill-conditioned to tell.
bool is_isolated(const Collocation& equations, const Spline<double>& coarse, const Spline<double>& fine);

/// The largest difference up to `reach`, relative to each state's size there.
template <class Number>
double distance(const Collocation& equations, const Spline<Number>& a, const Spline<Number>& b,
                double reach = HUGE_VAL);

}  // namespace odeseries
