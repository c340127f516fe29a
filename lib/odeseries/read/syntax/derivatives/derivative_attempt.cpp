#include "odeseries/read/syntax/derivatives/derivative_attempt.h"

#include <map>

#include "odeseries/base/limits.h"
#include "odeseries/base/names.h"

namespace odeseries {
namespace {

using Kind = Token::Kind;

Tokens count_as_order(std::size_t count, const Position& at) {
  return {{Kind::number, std::to_string(count), at}};
}

bool same_words(TokenSpan a, TokenSpan b) {
  return std::ranges::equal(
      a, b, [](const Token& x, const Token& y) { return x.kind == y.kind && x.text == y.text; });
}

/// The order that iv stands for, or 0. A v alone is more likely a symbol.
std::size_t roman_order(const std::string& word, bool bracketed) {
  static const std::map<std::string, std::size_t> orders{{"iii", 3}, {"iv", 4},   {"v", 5}, {"vi", 6},
                                                         {"vii", 7}, {"viii", 8}, {"ix", 9}};
  const auto found = orders.find(lower_case(word));
  return found == orders.end() || (found->first == "v" && !bracketed) ? 0 : found->second;
}

/// What stands round a fractional D: its kind, its lower terminal and its variable.
void read_marks(const Tokens& marks, SpelledDerivative& found) {
  for (const Token& mark : marks) {
    if (mark.is(Kind::invalid) || mark.is_word({"RL", "CF", "CFC", "AB", "ABC", "ABR", "GL", "H", "R"}))
      mark.at.fail("a marked fractional derivative is read only if it is Caputo's, from the start point",
                   "for Caputo and Fabrizio's or Atangana and Baleanu's, write D^alpha and a line "
                   "`derivative caputo-fabrizio` or `derivative atangana-baleanu`");
    if (mark.is(Kind::number) || mark.text == "0plus")
      found.operand[0].terminal = mark.is(Kind::number) ? mark.text : "0";
    if (mark.is_word({"t", "x", "z", "s", "r", "tau", "eta", "xi", "zeta"})) found.variable = mark;
  }
}

}  // namespace

Attempt::Found Attempt::newton() {
  const Token dots = peek();
  if (!take(Kind::dots)) return {};
  Tokens dotted = atom();
  if (dotted.empty()) dots.at.fail("a dot must stand over the name of an unknown");
  if (dotted.size() == 1 && take('_')) {
    const Tokens subscript = atom();
    if (subscript.size() != 1) return {};
    dotted[0].text += '_' + subscript[0].text;
    dotted[0].typeset_subscript = tokens_[cursor_ - 1].is(Kind::close);
  }
  return SpelledDerivative{dotted, count_as_order(dots.text.size(), dots.at)};
}

bool Attempt::numerator(SpelledDerivative& found) {
  const bool enclosed = peek().is(Kind::open);
  const std::size_t close = enclosed ? closing_bracket(tokens_, cursor_++) : 0;
  const Token& first = peek();
  if (take_name("d")) {
    if (take('^')) found.order = atom();
  } else if (first.is(Kind::name) && first.text.size() > 2 && first.text[0] == 'd' &&
             is_digit(first.text[1]) && is_letter(first.text[2])) {
    // d2y/dx2, whose superscripts were lost.
    found.order = count_as_order(first.text[1] - '0', first.at);
    found.operand = {tokens_[cursor_++]};
    found.operand[0].text.erase(0, 2);
  } else if (const auto joined = differential()) {
    found.operand = {*joined};
  } else {
    return false;
  }
  if (enclosed) {
    if (close >= tokens_.size() || close < cursor_) return false;
    const TokenSpan rest = tokens_.subspan(cursor_, close - cursor_);
    append(found.operand, rest);
    cursor_ = close + 1;
    return !is_sum(found.operand) && !token_at(found.operand, 0).is(Kind::sign);
  }
  if (found.operand.empty() && peek().is(Kind::name)) found.operand = {tokens_[cursor_++]};
  if (!found.operand.empty())
    append(found.operand, tokens_.subspan(cursor_, past_primes(tokens_, cursor_) - cursor_));
  cursor_ = past_primes(tokens_, cursor_);
  if (peek().is(Kind::open)) take_arguments(found.operand);
  return true;
}

bool Attempt::denominator(SpelledDerivative& found) {
  const std::size_t first = cursor_;
  const bool enclosed = take(Kind::open);
  found.variable = take_name("d") ? operand() : differential();
  if (!found.variable) return false;
  Tokens order = take('^') ? atom() : Tokens{};
  std::string& word = found.variable->text;
  if (order.empty() && found.order.size() == 1 && word.size() > 1 &&
      word.substr(word.size() - 1) == found.order[0].text) {
    word.pop_back();
    order = found.order;
  }
  // The power of \partial_x^2 stands only here.
  if (found.order.empty() && found.operand.empty() && !enclosed && tokens_[first].differential)
    found.order = order;
  const auto count_of = [](const Tokens& power) {
    return power.empty() ? 1
           : power.size() == 1 && power[0].text.size() == 1 && is_digits(power[0].text)
               ? std::stoul(power[0].text)
               : 0;
  };
  Tokens mixed(count_of(order), *found.variable);
  while (!mixed.empty() && mixed.size() < count_of(found.order) && peek().is(Kind::name) &&
         peek().text[0] == 'd') {
    const std::optional<Token> next = take_name("d") ? operand() : differential();
    if (!next) return false;
    mixed.insert(mixed.end(), count_of(take('^') ? atom() : Tokens{}), *next);
    found.mixed = mixed;
  }
  return (found.mixed.empty() ? same_words(order, found.order) : mixed.size() == count_of(found.order)) &&
         (!enclosed || take(Kind::close));
}

Attempt::Found Attempt::leibniz() {
  const std::size_t start = cursor_;
  for (const bool wrapped : {true, false}) {
    cursor_ = start;
    SpelledDerivative found;
    if (wrapped && !take(Kind::open)) continue;
    if (!numerator(found) || !take('/') || !denominator(found) || (wrapped && !take(Kind::close))) continue;
    // The brackets of f(dy/dx) are the call's.
    if (!wrapped || found.operand.empty() || tokens_[start].text == "group") return found;
  }
  return {};
}

bool Attempt::variables(SpelledDerivative& found) {
  std::size_t count = 0;
  bool is_mixed = false;
  while (!peek().is(Kind::close)) {
    const bool pair = take(Kind::open);
    if (peek().is(Kind::name)) {
      is_mixed = is_mixed || (found.variable && found.variable->text != peek().text);
      found.variable = name();
      ++count;
      if (pair) take(',');
    } else if (!peek().is(Kind::number)) {
      return false;
    }
    if (peek().is(Kind::number) && peek().text.size() <= 2 && is_digits(peek().text))
      count += std::stoul(tokens_[cursor_++].text) - (found.variable ? 1 : 0);
    if (found.variable) found.mixed.resize(count, *found.variable);
    if ((pair && !take(Kind::close)) || (!take(',') && !peek().is(Kind::close))) return false;
  }
  if (!is_mixed) found.mixed.clear();
  found.order = count_as_order(count == 0 && !found.variable ? 1 : count, peek().at);
  return take(Kind::close);
}

Attempt::Found Attempt::algebra_system() {
  const bool needs_variable = peek().is_word({"D", "Dt"});
  if (!peek().is_word({"diff", "Diff", "Derivative", "derivative", "D", "Dt"}) ||
      !peek(1).opens_arguments() || closing_bracket(tokens_, cursor_ + 1) == tokens_.size())
    return {};
  const TokenSpan first = split_at_commas(inside_bracket(tokens_, cursor_ + 1))[0];
  cursor_ += 2 + first.size();
  take(',');
  SpelledDerivative found{{first.begin(), first.end()}, {}};
  if (first.empty() || (first.size() == 1 && first[0].is(Kind::number)) || !variables(found) ||
      (needs_variable && !found.variable))
    return {};
  return found;
}

Attempt::Found Attempt::method_call() {
  SpelledDerivative found;
  if (peek().is(Kind::name)) found.operand = {tokens_[cursor_++]};
  if (peek().opens_arguments()) take_arguments(found.operand);
  if (found.operand.empty() || !take('.') || !take_name("diff") || !take(Kind::open) || !variables(found))
    return {};
  if (peek().is('.') && peek(1).is_name("subs") && found.operand.size() == 4 &&
      peek(3).text == found.operand[2].text && peek(4).is(',') && peek(6).is(Kind::close)) {
    found.operand[2] = peek(5);
    cursor_ += 7;
  }
  return found;
}

Attempt::Found Attempt::operator_call() {
  const Position& at = peek().at;
  if (peek().is_name("Derivative") && peek(2).is(Kind::number) && peek(3).is(Kind::close)) {
    ++cursor_;
    const Tokens order = atom();
    const auto unknown = peek().is(Kind::open) ? operand() : std::nullopt;
    return unknown ? Found({{*unknown}, order}) : std::nullopt;
  }
  std::size_t count = 0;
  std::size_t brackets = 0;
  for (; brackets < limits::nesting && !(peek().is(Kind::name) && !peek().is_name("D")); ++brackets) {
    const bool repeated = peek().is(Kind::open) && peek(1).is_name("D") && peek(2).is('@') &&
                          peek(3).text.size() == 1 && is_digits(peek(3).text) && peek(4).is(Kind::close);
    count += repeated ? std::stoul(peek(3).text) : peek().is_name("D") ? 1 : 0;
    cursor_ += repeated ? 5 : peek().is_name("D") ? 1 : 0;
    if (peek().text != "(" || !take(Kind::open)) return {};
  }
  const auto unknown = name();
  for (; brackets > 0; --brackets) {
    if (!take(Kind::close)) return {};
  }
  return count > 0 && unknown ? Found({{*unknown}, count_as_order(count, at)}) : std::nullopt;
}

Attempt::Found Attempt::raised() {
  const auto unknown = name();
  if (!unknown || !take('^')) return {};
  const bool braced = peek().text == "{" && take(Kind::open);
  const bool bracketed = peek().text == "(" && peek(2).is(Kind::close);
  const Token& word = peek(bracketed ? 1 : 0);
  std::size_t count = past_primes(tokens_, cursor_) - cursor_;
  Tokens order;
  if (count > 0) {
    cursor_ += count;
  } else if (count = word.is(Kind::name) && (braced || bracketed)
                         ? roman_order(word.text, braced && bracketed)
                         : 0;
             count > 0) {
    atom();
  } else if (bracketed && is_digits(word.text) &&
             (braced ||
              (peek(3).text == "(" && !peek(3).spaced && peek(5).is(Kind::close) && !peek(6).is('^')))) {
    order = atom();
  } else {
    return {};
  }
  if (braced && !take(Kind::close)) return {};
  return SpelledDerivative{{*unknown}, count > 0 ? count_as_order(count, unknown->at) : order};
}

Attempt::Found Attempt::caputo() {
  Tokens marks;
  while (take('_') || (marks.size() < 3 && take('^'))) {
    // The lexer has made one name of the C_0D_t in ^C_0D_t.
    if (peek().is(Kind::name) && lower_case(peek().text)[0] == 'c' &&
        peek().text.find('D') != std::string::npos)
      break;
    append(marks, atom());
  }
  const auto sign = name();
  const std::size_t letter = sign ? sign->text.find('D') : std::string::npos;
  if (letter == std::string::npos || split_name(sign->text.substr(letter)).stem != "D" ||
      (letter > 0 && lower_case(split_name(sign->text.substr(0, letter)).stem) != "c"))
    return {};
  for (const std::string& part : {sign->text.substr(0, letter), sign->text.substr(letter)}) {
    for (const std::string& subscript : split_name(part).subscripts)
      marks.push_back({is_digits(subscript) ? Kind::number : Kind::name, subscript, sign->at});
  }
  if (take('_')) append(marks, atom());
  if (!take('^')) return {};
  SpelledDerivative found{{}, atom()};
  if (take('_')) append(marks, atom());
  const auto unknown = operand();
  if (!unknown || found.order.empty()) return {};
  found.operand = {*unknown};
  read_marks(marks, found);
  return found;
}

std::optional<Token> Attempt::name() {
  return take(Kind::name) ? std::optional(tokens_[cursor_ - 1]) : std::nullopt;
}

std::optional<Token> Attempt::differential() {
  auto word = name();
  if (!word || word->text[0] != 'd' || !is_letter(word->text[1]) || is_greek(word->text)) return {};
  word->text.erase(0, 1);
  return word;
}

std::optional<Token> Attempt::operand() {
  if (!(peek().is(Kind::open) && peek(1).is(Kind::name) && peek(2).is(Kind::close))) return name();
  cursor_ += 3;
  return tokens_[cursor_ - 2];
}

Tokens Attempt::atom() {
  if (cursor_ >= tokens_.size()) return {};
  if (!peek().is(Kind::open)) return {tokens_[cursor_++]};
  const TokenSpan inside = inside_bracket(tokens_, cursor_);
  cursor_ = std::min(cursor_ + inside.size() + 2, tokens_.size());
  return {inside.begin(), inside.end()};
}

void Attempt::take_arguments(Tokens& tokens) {
  const std::size_t first = cursor_;
  atom();
  append(tokens, tokens_.subspan(first, cursor_ - first));
}

}  // namespace odeseries
