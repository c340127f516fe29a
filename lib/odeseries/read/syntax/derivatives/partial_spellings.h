// The notations of a partial derivative.
#pragma once

#include <optional>
#include <set>

#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// A derivative by named variables, or a bare name with its arguments.
struct SpelledPartial {
  /// What is differentiated. Empty for an operator that stands before it.
  Tokens operand;
  /// A variable for each differentiation.
  std::vector<std::string> by;
  /// The index of the token after it.
  std::size_t end;
  /// False for dx/dy, which may be a quotient.
  bool is_certain = true;
};

/// The variables in the xxt of u_xxt, the 3x of u_{3x} or the x_x of u_{x,x}; empty unless it holds nothing
/// else.
std::vector<std::string> subscript_variables(std::string_view subscript,
                                             const std::set<std::string>& variables);

/// Leibniz's notation, diff(u(x, t), x$2) and its kin, of whole order.
std::optional<SpelledPartial> partial_by_name(TokenSpan tokens, std::size_t start,
                                              const std::set<std::string>& variables);

/// Derivative[2, 0][u] or D[1, 1](u), where `arguments` are the variables in the order of u's arguments.
std::optional<SpelledPartial> partial_by_position(TokenSpan tokens, std::size_t start,
                                                  const std::vector<std::string>& arguments);

}  // namespace odeseries
