#pragma once

#include "odeseries/algebra/term.h"

namespace odeseries {

Term differentiate(const Term& term, int times = 1);

/// The integral from the start. Distinct rates are taken to be unequal; equal ones raise the power of t.
Term integrate(const Term& term, int times = 1);

/// The Riemann-Liouville integral and the Caputo derivative of a sum of powers of t. `count` is the order,
/// rounded up.
Term fractional_integral(const Term& term, const Coefficient& order);
Term caputo_derivative(const Term& term, const Coefficient& order, std::size_t count);

/// term * t^exponent.
Term times_power(const Term& term, const Coefficient& exponent);

/// term * exp(rate * t).
Term times_exponential(const Term& term, const Coefficient& rate);
/// term(factor * t).
Term rescale_time(const Term& term, const Coefficient& factor);

/// Replaces exponentials, sines and cosines by their Taylor series through `weight`.
Term taylor_expand(const Term& term, const Rational& weight);

/// Throws std::domain_error where there is none.
Coefficient value_at(const Term& term, const Coefficient& time);

}  // namespace odeseries
