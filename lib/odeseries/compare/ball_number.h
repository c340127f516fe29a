// Complex balls inside expressions, for arithmetic that GiNaC leads. A sample point need not make a root
// real.
#pragma once

#include "odeseries/model/expressions.h"

namespace odeseries {

/// The constant `e` as a + b*I with located numbers a and b, at the working precision. Throws
/// std::domain_error if it may have no value.
ex as_ball_number(const ex& e);
bool may_be_zero(const ex& e);

}  // namespace odeseries
