#pragma once

#include <optional>

#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// A derivative as one notation spells it.
struct SpelledDerivative {
  /// What is differentiated. Empty for an operator that stands before it, as d/dx does.
  Tokens operand;
  Tokens order;  ///< empty for the first derivative
  std::optional<Token> variable{};
  /// Of a mixed derivative: the variable of each differentiation. Otherwise it is empty.
  Tokens mixed{};
};

/// Tries one spelling at one place. A failed attempt is thrown away, so nothing is ever put back.
class Attempt {
 public:
  using Found = std::optional<SpelledDerivative>;

  Attempt(TokenSpan tokens, std::size_t start) : tokens_(tokens), cursor_(start) {}
  std::size_t end() const { return cursor_; }

  /// \dot x, \ddot{x}_1
  Found newton();
  /// dx/dt, d^2y/dx^2, \frac{d(xy)}{dt}, d/dt
  Found leibniz();
  /// diff(x(t), t, t), diff(x(t), t$2), diff(y, 2), D[x[t], {t, 2}], Derivative(y(t), t)
  Found algebra_system();
  /// y(t).diff(t, 2)
  Found method_call();
  /// D(x), D(D(x)), (D@@2)(x), (D(x)), Derivative[2][x]
  Found operator_call();
  /// x^{(4)}, x^(4)(t), x^{iv}, x^{\prime\prime}
  Found raised();
  /// D^alpha x, D^(1/2) x, {}^{C}D_t^{\alpha} x
  Found caputo();

 private:
  const Token& peek(std::size_t ahead = 0) const { return token_at(tokens_, cursor_ + ahead); }
  bool advance_if(bool found) {
    cursor_ += found ? 1 : 0;
    return found;
  }
  bool take(Token::Kind kind) { return advance_if(peek().is(kind)); }
  bool take(char sign) { return advance_if(peek().is(sign)); }
  bool take_name(std::string_view text) { return advance_if(peek().is_name(text)); }
  std::optional<Token> name();
  /// The x of a single word dx.
  std::optional<Token> differential();
  /// A name, perhaps in brackets.
  std::optional<Token> operand();
  /// One token, or what one pair of brackets holds.
  Tokens atom();
  /// Adds the bracket that follows, if there is one.
  void take_arguments(Tokens& tokens);
  bool numerator(SpelledDerivative& found);
  bool denominator(SpelledDerivative& found);
  /// The t, t or t$2 or {t, 2} or 2 up to the closing bracket.
  bool variables(SpelledDerivative& found);

  TokenSpan tokens_;
  std::size_t cursor_;
};

}  // namespace odeseries
