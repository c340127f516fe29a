#pragma once

#include "odeseries/read/syntax/vocabulary.h"

namespace odeseries {

/// If the statements hold integrals, notes their dummies and the unknowns that have no derivative, names the
/// independent variable unless it `is_named`, and marks each integral equation, which would otherwise pass
/// for a definition, by a + that is spelled with its unknown's name.
void survey_integrals(std::vector<Tokens>& statements, Vocabulary& vocabulary, bool is_named);

}  // namespace odeseries
