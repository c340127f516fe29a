#pragma once

#include <vector>

#include "odeseries/read/syntax/vocabulary.h"
#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// Undoes what our Mathematica and Maple add to a claim: the line that clears names, the names that stand for
/// reserved ones, and those systems' spellings of an unspecified function's derivatives.
void undo_script(std::vector<Tokens>& statements, const Source& source, const Vocabulary& vocabulary);

}  // namespace odeseries
