#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "odeseries/base/source.h"

namespace odeseries {

/// A word of the one grammar, whichever notation it was written in.
struct Token {
  enum class Kind {
    number,
    name,
    euler,  ///< the base of the exponential
    sign,   ///< text: one of + - * / ^ ' ! = , ; _ . and then how it was spelled, if that matters
    open,   ///< text: ( [ or {, or "group" for brackets that stand for a layout such as \frac
    close,
    line_end,
    gap,  ///< \quad or &: ends a statement only where another one follows
    ellipsis,
    dots,      ///< text: one full stop for each dot over the name that follows
    caputo,    ///< text: the unknown; its bracketed order follows
    derive,    ///< text: the order. What follows is differentiated.
    across,    ///< text: a space variable, by which what follows is differentiated
    on_side,   ///< a bracket follows, with an unknown or its derivative and then its place
    integral,  ///< text: the dummy. A bracket follows, with the integrand and the two limits.
    relation,  ///< an inequality, or "is in"
    heading,   ///< text: the name of a case
    typeset,   ///< text: what follows `latex` on its line
    quantity,  ///< text: what follows `quantity` in its statement
    invalid,   ///< text: the message to give, should the statement be parsed
  };

  Kind kind;
  std::string text;
  Position at;
  bool spaced = false;  ///< white space stands before it
  /// The name's subscript was typeset, as in m_{0}, so it may stand for m0 as well as m_0.
  bool typeset_subscript = false;
  const char* hint = "";  ///< of an invalid token
  /// Under TeX's rules, where letters that touch are a product.
  bool italic = false;
  /// A d that can only belong to a derivative, such as an upright one.
  bool differential = false;
  /// A bracket after an unknown that holds a fixed point, and no factor.
  bool holds_point = false;
  /// A note to give if the token is used.
  const char* remark = nullptr;
  /// Of a fractional derivative: its lower terminal, if that is given as a number.
  std::string terminal{};
  /// Of an = that is followed by "at x = 0" or the like: the variable, and then the point.
  std::shared_ptr<const std::vector<Token>> place{};

  bool is(Kind wanted) const { return kind == wanted; }
  bool is(char sign) const { return kind == Kind::sign && text[0] == sign; }
  bool is_name(std::string_view wanted) const { return kind == Kind::name && text == wanted; }
  bool is_word(std::initializer_list<std::string_view> words) const {
    return kind == Kind::name && std::ranges::count(words, text) > 0;
  }
  /// An opening bracket that can hold a function's argument.
  bool opens_arguments() const { return kind == Kind::open && text != "group"; }
};

using Tokens = std::vector<Token>;
using TokenSpan = std::span<const Token>;

/// The text of the number that stands for infinity.
constexpr const char* infinity_text = "inf";

/// The token at `index`, or a line end when `index` is past the last.
inline const Token& token_at(TokenSpan tokens, std::size_t index) {
  static const Token end{Token::Kind::line_end, "", {}};
  return index < tokens.size() ? tokens[index] : end;
}

/// The index of the bracket that closes the one at `open`; tokens.size() if none does.
inline std::size_t closing_bracket(TokenSpan tokens, std::size_t open) {
  int depth = 0;
  for (std::size_t i = open; i < tokens.size(); ++i) {
    if (tokens[i].is(Token::Kind::open)) ++depth;
    if (tokens[i].is(Token::Kind::close) && --depth == 0) return i;
  }
  return tokens.size();
}

/// What the bracket that opens at `open` holds.
inline TokenSpan inside_bracket(TokenSpan tokens, std::size_t open) {
  return tokens.subspan(open + 1, closing_bracket(tokens, open) - open - 1);
}

inline TokenSpan without_outer_brackets(TokenSpan tokens) {
  while (!tokens.empty() && tokens[0].is(Token::Kind::open) &&
         closing_bracket(tokens, 0) + 1 == tokens.size())
    tokens = inside_bracket(tokens, 0);
  return tokens;
}

/// The parts of `tokens` between the commas that stand outside brackets.
inline std::vector<TokenSpan> split_at_commas(TokenSpan tokens) {
  std::vector<TokenSpan> parts;
  std::size_t first = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].is(Token::Kind::open)) i = closing_bracket(tokens, i);
    if (token_at(tokens, i).is(',')) parts.push_back(tokens.subspan(first, i - first));
    if (token_at(tokens, i).is(',')) first = i + 1;
  }
  parts.push_back(tokens.subspan(first));
  return parts;
}

/// Whether a + or a - stands between two terms, outside brackets.
inline bool is_sum(TokenSpan tokens) {
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (i > 0 && (tokens[i].is('+') || tokens[i].is('-')) &&
        (!tokens[i - 1].is(Token::Kind::sign) || tokens[i - 1].is('\'')))
      return true;
    if (tokens[i].is(Token::Kind::open)) i = closing_bracket(tokens, i);
  }
  return false;
}

inline bool has_sign(TokenSpan tokens, char sign) {
  return std::ranges::any_of(tokens, [&](const Token& token) { return token.is(sign); });
}

template <class Test>
bool has_name(TokenSpan tokens, Test test) {
  return std::ranges::any_of(
      tokens, [&](const Token& token) { return token.is(Token::Kind::name) && test(token.text); });
}

inline void append(Tokens& tokens, TokenSpan more) { tokens.insert(tokens.end(), more.begin(), more.end()); }

/// Whether the token at `index` is a Caputo derivative or a name with a prime.
inline bool is_differentiated(TokenSpan tokens, std::size_t index) {
  return tokens[index].is(Token::Kind::caputo) ||
         (tokens[index].is(Token::Kind::name) && token_at(tokens, index + 1).is('\''));
}

inline bool has_derivative(TokenSpan tokens) {
  return std::ranges::any_of(tokens, [](const Token& token) {
    return token.is('\'') || token.is(Token::Kind::caputo) || token.is(Token::Kind::derive);
  });
}

/// The index of the first token from `index` on that is no prime.
inline std::size_t past_primes(TokenSpan tokens, std::size_t index) {
  while (token_at(tokens, index).is('\'')) ++index;
  return index;
}

}  // namespace odeseries
