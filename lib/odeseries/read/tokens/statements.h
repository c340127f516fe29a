#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// The tokens of each statement in `source`, none empty. A statement ends at a line end, a semicolon or a
/// comma outside brackets; a line goes on while a bracket is open, after an operator, or before + or -.
/// `with_places` is for a model, whose reader will put_in_places(), and which alone may hold integrals.
std::vector<Tokens> read_statements(const std::shared_ptr<const Source>& source, bool with_places = false,
                                    const std::function<void(Tokens&)>& shorten = {});

/// The parts of a statement between its equals signs.
std::vector<TokenSpan> sides_of(TokenSpan statement);

/// Refuses a statement that has no equals sign, with advice on what it may have been meant as.
[[noreturn]] void fail_without_equals(TokenSpan statement);

}  // namespace odeseries
