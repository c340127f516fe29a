#include "odeseries/read/tokens/integral_spellings.h"

#include <optional>

#include "odeseries/base/names.h"

namespace odeseries {
namespace {

using Kind = Token::Kind;

struct SpelledIntegral {
  std::string dummy;
  Tokens integrand;
  TokenSpan lower;
  TokenSpan upper;
  /// The index of the token after it.
  std::size_t end;
};

std::optional<SpelledIntegral> as_call(TokenSpan tokens, std::size_t i) {
  if (!tokens[i].is_word({"integral", "Integral", "int", "Int", "integrate", "Integrate"}) ||
      !token_at(tokens, i + 1).opens_arguments() || closing_bracket(tokens, i + 1) == tokens.size())
    return std::nullopt;
  const TokenSpan inside = inside_bracket(tokens, i + 1);
  const TokenSpan integrand = split_at_commas(inside)[0];
  if (integrand.size() == inside.size()) return std::nullopt;
  const TokenSpan range = without_outer_brackets(inside.subspan(integrand.size() + 1));
  std::vector<TokenSpan> parts = split_at_commas(range);
  const auto dots = std::ranges::find(range, "..", &Token::text);
  if (token_at(range, 1).is('=') && dots != range.end())
    parts = {range.first(1), {range.begin() + 2, dots}, {dots + 1, range.end()}};
  if (parts.size() != 3 || parts[0].size() != 1 || !parts[0][0].is(Kind::name) || parts[1].empty() ||
      parts[2].empty() || integrand.empty())
    tokens[i].at.fail("an integral needs its integrand, its dummy and both limits",
                      "write integral(f, s, 0, x)");
  return SpelledIntegral{
      parts[0][0].text, {integrand.begin(), integrand.end()}, parts[1], parts[2], i + inside.size() + 3};
}

/// The dummy that a differential at `i` names, and how many tokens it has. The s of "sds" stays in `rest`.
std::pair<std::string, std::size_t> differential_from(TokenSpan tokens, std::size_t i, std::string& rest) {
  const std::string& word = tokens[i].text;
  const bool apart = word == "d" && token_at(tokens, i + 1).is(Kind::name);
  const Token& next = token_at(tokens, i + (apart ? 2 : 1));
  if (!tokens[i].is(Kind::name) || (next.opens_arguments() && !next.spaced) || next.is('^') || next.is('\''))
    return {"", 0};
  if (apart) return {tokens[i + 1].text, 2};
  if (word[0] == 'd' && is_greek(word.substr(1))) return {word.substr(1), 1};
  if (word.size() < 2 || word[word.size() - 2] != 'd' || !is_letter(word.back()) || is_greek(word))
    return {"", 0};
  rest = word.substr(0, word.size() - 2);
  return {word.substr(word.size() - 1), 1};
}

/// The differential may stand above a fraction bar, and the integrand then ends with the fraction.
SpelledIntegral after_sign(TokenSpan tokens, std::size_t sign) {
  const std::size_t upper = closing_bracket(tokens, sign + 1) + 1;
  SpelledIntegral found{"", {}, inside_bracket(tokens, sign + 1), {}, 0};
  if (upper >= tokens.size()) tokens[sign].at.fail("a limit of this integral is never closed");
  found.upper = inside_bracket(tokens, upper);
  int depth = 0;
  std::size_t i = closing_bracket(tokens, upper) + 1;
  for (; i < tokens.size() && (found.dummy.empty() || depth > 0) && !tokens[i].is('=') &&
         !tokens[i].is(';') && depth >= 0;
       ++i) {
    depth += static_cast<int>(tokens[i].is(Kind::open)) - static_cast<int>(tokens[i].is(Kind::close));
    std::string rest;
    const auto [dummy, length] =
        found.dummy.empty() ? differential_from(tokens, i, rest) : std::pair<std::string, std::size_t>();
    if (length == 0 && !tokens[i].is(Kind::line_end) && !tokens[i].is(Kind::gap))
      found.integrand.push_back(tokens[i]);
    if (length == 0) continue;
    found.dummy = dummy;
    if (!rest.empty()) found.integrand.push_back({Kind::name, rest, tokens[i].at, tokens[i].spaced});
    if (found.integrand.empty() || found.integrand.back().is(Kind::open) || found.integrand.back().is('*'))
      found.integrand.push_back({Kind::number, "1", tokens[i].at});
    i += length - 1;
  }
  if (found.dummy.empty() || depth != 0)
    tokens[sign].at.fail("this integral has no differential", "end it with one, such as ds");
  found.end = i;
  return found;
}

}  // namespace

Tokens with_integrals_joined(Tokens tokens) {
  // From the right, so that an inner integral has lost its differential before the outer one looks for its
  // own.
  for (std::size_t i = tokens.size(); i-- > 0;) {
    const std::optional<SpelledIntegral> found =
        tokens[i].is(Kind::integral) ? after_sign(tokens, i) : as_call(tokens, i);
    if (!found) continue;
    const Position at = tokens[i].at;
    Tokens joined{{Kind::integral, found->dummy, at, tokens[i].spaced}, {Kind::open, "group", at}};
    append(joined, found->integrand);
    for (const TokenSpan limit : {found->lower, found->upper}) {
      if (!limit.empty() &&
          (limit.back().text == infinity_text || limit.back().is_word({"infinity", "Infinity", "Inf", "oo"})))
        limit.back().at.fail("the limits of an integral must be finite");
      joined.push_back({Kind::sign, ",", at, true});
      append(joined, limit);
    }
    joined.push_back({Kind::close, "group", at});
    tokens.insert(
        tokens.erase(tokens.begin() + static_cast<long>(i), tokens.begin() + static_cast<long>(found->end)),
        joined.begin(), joined.end());
  }
  return tokens;
}

}  // namespace odeseries
