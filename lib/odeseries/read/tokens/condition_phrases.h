// The ways in which papers say where a condition holds.
#pragma once

#include <optional>
#include <vector>

#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// Makes f'(inf), f'(infinity) and f'(oo) the same as f'(∞), and an arrow after such a value an equals sign.
/// An ∞ anywhere else becomes invalid.
void settle_infinities(Tokens& tokens);

/// Takes out each "at x = 0", "as x -> inf" and "lim_{x -> inf}", and notes it as the place of each = that it
/// governs: those before it on its line, or for a limit the next.
Tokens without_place_phrases(Tokens tokens);

/// Gives the unknowns of each statement with a place their argument. Derivatives must have their one
/// spelling. Returns the variable that the places name, if there are any.
std::optional<Token> put_in_places(std::vector<Tokens>& statements);

}  // namespace odeseries
