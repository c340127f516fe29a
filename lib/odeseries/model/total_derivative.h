#pragma once

#include "odeseries/model/expressions.h"

namespace odeseries {

/// The derivative of `e` by `variable`, on which the `unknowns` depend. Derivatives in `e` must be of whole
/// order. With `in_space`, the variable is a space variable. Throws LimitError if the result is very large.
ex total_derivative(const ex& e, const GiNaC::symbol& variable, const GiNaC::exset& unknowns,
                    bool in_space = false);

}  // namespace odeseries
