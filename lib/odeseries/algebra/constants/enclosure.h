// Exact quantities as balls.
#pragma once

#include <map>
#include "odeseries/algebra/coefficient.h"
#include "odeseries/kernel/ball.h"

namespace odeseries {

using SymbolValues = std::map<ex, Ball, GiNaC::ex_is_less>;

/// A ball that holds the value, at the working precision. It is not finite if that precision cannot show the
/// value to exist. Throws std::domain_error if it certainly is not real, or something in it has no value.
Ball enclose(const ex& e, const SymbolValues& values = {});
Ball enclose(const Polynomial& polynomial, const SymbolValues& values = {});
Ball enclose(const Coefficient& value, const SymbolValues& values = {});

/// The other way: a finite ball as a located_number.
ex as_located(const Ball& ball, const GiNaC::lst& polynomial = {});

}  // namespace odeseries
