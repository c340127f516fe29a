#pragma once

#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// Gives each integral one form: an integral token with its dummy, and a bracket with the integrand and the
/// two limits. The spellings are \int_a^b f ds, integral(f, s, a, b), int(f, s = a..b), Integrate[f, {s, a,
/// b}] and their kin.
Tokens with_integrals_joined(Tokens tokens);

}  // namespace odeseries
