// Equations with a pole at their start, such as Lane and Emden's.
#pragma once

#include <optional>

#include "odeseries/model/expressions.h"

namespace odeseries {

/// What multiplies 1/(variable - point) in `whole` near that point, with everything else held constant. None
/// unless it has a simple pole there that holds no delay.
std::optional<ex> residue_at(const ex& whole, const GiNaC::symbol& variable, const ex& point);

/// Whether the right side has a simple pole at the start whose residue holds the highest derivative but one.
bool has_pole_in_top(const Equation& equation, const GiNaC::symbol& variable, const ex& point);

/// The last start value of such an equation for which the pole goes away, if there is just one.
std::optional<ex> forced_start_value(const std::vector<Equation>& equations, std::size_t index,
                                     const GiNaC::symbol& variable, const ex& point);

}  // namespace odeseries
