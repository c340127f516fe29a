// Text that would pass for a product or a parameter, but is shaped like something else.
#pragma once

#include "odeseries/read/syntax/vocabulary.h"

namespace odeseries {

/// Refuses what belongs to a PDE, or to a derivative that could not be read, and notes what may.
void examine_leftovers(const std::vector<Tokens>& statements, Vocabulary& vocabulary);

/// A note for a name that is read as a factor of the bracket `inside`, where something else could be meant;
/// otherwise empty.
std::string remark_on_factor(const Token& name, const Token& bracket, TokenSpan inside,
                             const Vocabulary& vocabulary);

/// For an undeclared name with `rest` after it. Refuses erf x and erf^2(x), which are no products, and
/// returns a note for g^2(x), which may be none; otherwise empty.
std::string remark_on_function(const Token& name, TokenSpan rest, const Vocabulary& vocabulary);

/// abs, floor and the like, in any case of letters.
bool is_not_smooth(const std::string& name);
/// A well-known function that is not built in.
bool is_other_function(const std::string& name);

}  // namespace odeseries
