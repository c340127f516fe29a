#pragma once

#include "odeseries/model/expressions.h"

namespace odeseries {

/// The shortest of several ways to write a function of `variable`. They agree where the function is analytic,
/// but not always at a pole of one of them, so the result is still to be proved.
ex simplest(const ex& e, const GiNaC::symbol& variable);

}  // namespace odeseries
