#pragma once

#include "odeseries/read/syntax/vocabulary.h"

namespace odeseries {

/// In a statement whose unknowns are all followed by a constant in brackets, as in y(0) = y(2*pi), marks
/// those brackets as points. A definition is left alone, and so is the only statement that could be an
/// unknown's equation.
void mark_fixed_points(std::vector<Tokens>& statements, const Vocabulary& vocabulary);
/// The same for one statement of a model whose equations are elsewhere.
void mark_fixed_points(Tokens& statement, const Vocabulary& vocabulary);

}  // namespace odeseries
