#pragma once

#include <optional>
#include <vector>

#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// Rewrites every spelling of a derivative. That of one name becomes the name with primes, or a Caputo token;
/// that of anything else becomes a derive token before it. Returns the independent variable, if any spelling
/// names one.
std::optional<Token> normalise_derivatives(std::vector<Tokens>& statements);

/// For what looks like part of a PDE, in a model that is none.
constexpr const char* partial_hint =
    "a PDE has a derivative by the time t and start data, as in u_t = u_xx; u(x, 0) = sin(x)";

}  // namespace odeseries
