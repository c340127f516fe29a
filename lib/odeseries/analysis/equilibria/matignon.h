#pragma once

// With Caputo derivatives of one order alpha below 2, an equilibrium is locally asymptotically stable if
// every eigenvalue has |arg| > alpha pi/2, and unstable if one has less. See Matignon, "Stability results for
// fractional differential equations with applications to control processing".

#include "odeseries/analysis/equilibria/stability.h"

namespace odeseries {

/// What must be positive for the roots of a monic factor of degree 1 or 2 to meet that condition.
std::vector<Coefficient> matignon_conditions(const std::vector<Coefficient>& monic, const ex& order);

/// Replaces the type and the conditions. `count` is the order, rounded up. For a factor of a higher degree
/// the conditions are those of Routh and Hurwitz, which suffice up to the order 1; past it they are 0, which
/// nothing meets.
void apply_matignon(Stability& stability, const ex& order, std::size_t count);

}  // namespace odeseries
