#pragma once

#include "odeseries/read/syntax/vocabulary.h"

namespace odeseries {

/// If the statements are a PDE, notes its space variables and writes it as the ordinary reader takes it: the
/// unknowns lose their space arguments, derivatives by the time become primes, and those in space become
/// `across` tokens.
void rewrite_partials(std::vector<Tokens>& statements, Vocabulary& vocabulary);

/// Takes the (x, t) of u(x, t) = ... as (t), in a claim or an option of a PDE.
void drop_space_arguments(Tokens& statement, const Vocabulary& vocabulary);

/// In a PDE, an i that nothing defines is taken to be the imaginary unit, and so is an I that is a factor.
void refuse_imaginary_unit(const std::vector<Tokens>& statements, const Vocabulary& vocabulary);

}  // namespace odeseries
