// Constants in balls, for a series of which only decimals are wanted.
#pragma once

#include "odeseries/algebra/coefficient.h"
#include "odeseries/model/builtins.h"

namespace odeseries {

/// Asks for exact values if `value` holds a symbol.
Inexact as_inexact(const Coefficient& value, long bits);

/// A ball for an irrational constant or a long fraction, whose exact products would grow without end.
/// Anything else stays as it is.
Coefficient rounded_constant(const Coefficient& value, const Rounding& rounding);

/// Both throw std::domain_error where the result certainly is not real.
Coefficient inexact_power(const Inexact& base, const Coefficient& exponent);
Coefficient inexact_call(const Builtin& function, const Inexact& argument);

/// Gamma at a positive fraction, from a table that grows by its recurrence.
Coefficient inexact_gamma(const Rational& argument, long bits);

/// The fraction of at most `digits` significant digits that `value` is, if there is one.
std::optional<Rational> as_short_decimal(const Inexact& value, int digits);

}  // namespace odeseries
