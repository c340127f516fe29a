#pragma once

#include "odeseries/algebra/term.h"

namespace odeseries {

/// The sum of the products, for exact terms that are sums of polynomials times exponentials. Each polynomial
/// goes to the kernel whole, over one denominator, which saves a greatest common divisor for each pair of
/// entries. None for other terms, or where there is little to save.
std::optional<Term> packed_sum_of_products(const Term::Pairs& pairs);

}  // namespace odeseries
