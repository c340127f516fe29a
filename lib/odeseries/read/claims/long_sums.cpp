#include "odeseries/read/claims/long_sums.h"

#include "odeseries/base/characters.h"
#include "odeseries/base/error.h"
#include "odeseries/base/guard.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/names.h"
#include "odeseries/model/builtins.h"
#include "odeseries/model/structure.h"
#include "odeseries/read/syntax/name_resolution.h"

namespace odeseries {
namespace {

/// No text can hold this name.
std::string run_name(std::size_t run) { return "sum " + std::to_string(run); }

bool is_term_sign(const Token& token) { return token.is('+') || token.is('-'); }

bool is_line_break(const Token& token) {
  return token.is(Token::Kind::line_end) || token.is(Token::Kind::gap);
}

bool is_whole_number(const Token& token) {
  return token.is(Token::Kind::number) && is_digits(token.text) &&
         std::ssize(token.text) <= limits::number_digits;
}

/// The sign before the last token, outside brackets and not far back.
std::optional<std::size_t> sign_before_last(const Tokens& tokens) {
  constexpr std::size_t longest_monomial = 300;
  int depth = 0;
  for (std::size_t i = tokens.size() - 1; i-- > 0 && i + longest_monomial > tokens.size() && depth >= 0;) {
    if (depth == 0 && is_term_sign(tokens[i])) return i;
    depth += tokens[i].is(Token::Kind::close) ? 1 : tokens[i].is(Token::Kind::open) ? -1 : 0;
  }
  return std::nullopt;
}

/// Past a name, a call or a bracket, with its exponent; `first` itself if there is none.
std::size_t end_of_factor(TokenSpan tokens, std::size_t first) {
  const auto past_exponent = [&](std::size_t i) {
    if (!token_at(tokens, i).is('^')) return i;
    return token_at(tokens, i + 1).is(Token::Kind::open) ? closing_bracket(tokens, i + 1) + 1
           : is_whole_number(token_at(tokens, i + 1))    ? i + 2
                                                         : i;
  };
  if (tokens[first].is(Token::Kind::open)) return past_exponent(closing_bracket(tokens, first) + 1);
  if (!tokens[first].is(Token::Kind::name)) return first;
  const std::size_t end = past_exponent(first + 1);
  if (!token_at(tokens, end).is(Token::Kind::open)) return end;
  return is_builtin(lower_case(tokens[first].text)) || is_builtin(tokens[first].text)
             ? past_exponent(closing_bracket(tokens, end) + 1)
             : first;
}

}  // namespace

const std::optional<MonomialGatherer::Factor>& MonomialGatherer::factor_of(TokenSpan tokens) {
  key_.clear();
  for (const Token& token : tokens)
    (key_ += token.text) += token.spaced && &token != tokens.data() ? '\t' : ' ';
  if (const auto found = known_.find(key_); found != known_.end()) return found->second;
  std::optional<Factor>& factor = known_[key_];
  const Vocabulary& vocabulary = scope_.vocabulary();
  const auto is_in_doubt = [&](const std::string& name) {
    return vocabulary.spelling_of(name).empty() && !is_builtin(lower_case(name)) && !is_builtin(name) &&
           name != "pi" && name != "e";
  };
  if (has_name(tokens, is_in_doubt)) return factor;
  ex value;
  try {
    value = scope_.value(parse_expression(resolve_known_names(tokens, vocabulary, false), vocabulary), true);
  } catch (const Error&) {
    return factor;
  }
  const GiNaC::symbol& t = model_.variable();
  const int power = value.is_polynomial(t) ? value.degree(t) : 0;
  value /= GiNaC::pow(t, power);
  const GiNaC::exvector unknowns = unknowns_of(model_);
  if (value.has(t) || contains(value, is_rounded) || contains_any(value, {unknowns.begin(), unknowns.end()}))
    return factor;
  for (const Token& token : tokens) names_.insert(token.text);
  factor = {static_cast<std::uint32_t>(gathered_.factors.size()), power};
  gathered_.factors.push_back(value);
  return factor;
}

bool MonomialGatherer::read_monomial(TokenSpan tokens) {
  number_ = 1;
  power_ = 0;
  factors_.clear();
  for (std::size_t i = 0; i < tokens.size();) {
    const bool divides = i > 0 && tokens[i].text == "/";
    const bool has_sign = divides || (i > 0 && tokens[i].text == "*");
    if (has_sign && ++i == tokens.size()) return false;
    if (is_whole_number(tokens[i]) && (i == 0 || has_sign)) {
      const cln::cl_I whole(tokens[i++].text.c_str());
      // It is not clear how far a divisor reaches in 1/2 a.
      if (divides && (cln::zerop(whole) || (i < tokens.size() && !tokens[i].is(Token::Kind::sign))))
        return false;
      number_ = divides ? number_ / whole : number_ * whole;
      continue;
    }
    const std::size_t end = end_of_factor(tokens, i);
    if (divides || end == i || end > tokens.size() || (!has_sign && i > 0 && tokens[i].is(Token::Kind::open)))
      return false;
    const std::optional<Factor>& factor = factor_of(tokens.subspan(i, end - i));
    if (!factor) return false;
    factors_.push_back(factor->index);
    power_ += factor->power;
    i = end;
  }
  return !tokens.empty() && power_ <= limits::exponent;
}

void MonomialGatherer::operator()(Tokens& tokens) {
  if (tokens.empty() || !is_term_sign(tokens.back())) return;
  const std::optional<std::size_t> sign = sign_before_last(tokens);
  if (!sign) return;
  std::size_t before = *sign;
  while (before > 0 && is_line_break(tokens[before - 1])) --before;
  if (before == 0) return;
  // A sign after anything else belongs to a factor, an exponent or an argument.
  const Token& last = tokens[before - 1];
  const bool goes_on =
      !runs_.empty() && last.is(Token::Kind::name) && last.text == run_name(runs_.size() - 1);
  if (!goes_on && !last.is(Token::Kind::number) && !last.is(Token::Kind::close) &&
      !(last.is(Token::Kind::name) && !scope_.vocabulary().spelling_of(last.text).empty()))
    return;
  TokenSpan monomial = TokenSpan(tokens).subspan(*sign + 1, tokens.size() - *sign - 2);
  while (!monomial.empty() && is_line_break(monomial.front())) monomial = monomial.subspan(1);
  while (!monomial.empty() && is_line_break(monomial.back())) monomial = monomial.first(monomial.size() - 1);
  if (!read_monomial(monomial)) return;

  poll_cancellation();
  if (!goes_on) runs_.emplace_back();
  const auto [place, fresh] = runs_.back().try_emplace(power_, gathered_.sums.size());
  if (fresh) gathered_.sums.push_back({GiNaC::symbol()});
  LongSum& sum = gathered_.sums[place->second];
  sum.factors.insert(sum.factors.end(), factors_.begin(), factors_.end());
  sum.monomials.emplace_back(tokens[*sign].is('-') ? -number_ : number_, sum.factors.size());

  Token next = std::move(tokens.back());
  const Position at = tokens[*sign].at;
  tokens.erase(tokens.begin() + static_cast<std::ptrdiff_t>(before), tokens.end());
  if (!goes_on)
    tokens.insert(tokens.end(), {{Token::Kind::sign, "+", at, true},
                                 {Token::Kind::name, run_name(runs_.size() - 1), at, true}});
  tokens.push_back(std::move(next));
}

std::map<std::string, ex> MonomialGatherer::values() const {
  std::map<std::string, ex> all;
  for (const std::map<int, std::size_t>& run : runs_) {
    GiNaC::exvector parts;
    for (const auto& [power, index] : run)
      parts.push_back(gathered_.sums[index].name * GiNaC::pow(model_.variable(), power));
    all.emplace(run_name(all.size()), GiNaC::add(parts));
  }
  return all;
}

}  // namespace odeseries
