// Equations with a root of the time since the start, such as Thomas and Fermi's.
#pragma once

#include "odeseries/model/classes/integrals.h"

namespace odeseries {

/// `e` with sqrt(y^3/t) as sqrt(y^3)/sqrt(t), which holds after the start.
ex with_time_outside_roots(const Model& model, const ex& e);

/// The least q for which the right sides hold only whole powers of t^(1/q), where t is the time since the
/// start.
int time_root(const Model& model);

/// Whether the series has powers that are not whole. It then exists only after the start.
inline bool has_fractional_powers(const Model& model) {
  return is_fractional(model) || time_root(model) > 1 || has_abel_kernel(model);
}

/// Whether the solution cannot be restarted from its values at one time.
inline bool has_memory(const Model& model) {
  return is_fractional(model) || has_delay(model) || has_integrals(model);
}

/// The lowest power of the time that is a factor of a term of `e`; 0 if none is lower.
numeric lowest_time_power(const Model& model, const ex& e);

}  // namespace odeseries
