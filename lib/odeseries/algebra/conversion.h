#pragma once

#include "odeseries/algebra/coefficient.h"

namespace odeseries {

/// Throws std::domain_error if `e` divides by zero or is a constant that is not real.
Coefficient to_coefficient(const ex& e);

/// Whether to_coefficient(e) is sure to be quick. A sum of thirty quotients is not, over its common
/// denominator.
bool is_cheap_to_expand(const ex& e);

/// With `point`, each symbol in it is replaced as the terms are read out, so no large expression is built.
ex to_ex(const Coefficient& value, const GiNaC::exmap& point = {});

}  // namespace odeseries
