#include "odeseries/read/tokens/statements.h"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "odeseries/base/limits.h"
#include "odeseries/model/builtins.h"
#include "odeseries/read/tokens/condition_phrases.h"
#include "odeseries/read/tokens/integral_spellings.h"
#include "odeseries/read/tokens/lexer.h"
#include "odeseries/read/tokens/program_text.h"
#include "odeseries/read/tokens/remarks.h"
#include "odeseries/read/tokens/tex_groups.h"

namespace odeseries {
namespace {

using Kind = Token::Kind;

bool is_operator(const Token& token) {
  return token.is(Kind::sign) && std::string_view("+-*/^=").find(token.text[0]) != std::string_view::npos;
}

bool has_equals(TokenSpan tokens) { return has_sign(tokens, '='); }

/// The passes before the parser look for the partner of each bracket, so this is checked ahead of them. They
/// drop some brackets, and the parser applies the limit itself to what is left.
void require_shallow(const Tokens& tokens) {
  int depth = 0;
  for (const Token& token : tokens) {
    if (token.is(Kind::close) && depth > 0) --depth;
    if (token.is(Kind::open) && ++depth > 2 * limits::nesting)
      token.at.exceed(fmt::format("nested deeper than the limit of {}", limits::nesting), "name some parts");
  }
}

/// Puts a backslash before each such name as erf, unless the text defines it, declares it or uses it as a
/// symbol.
void mark_yielding_functions(std::vector<Tokens>& statements) {
  std::set<std::string> own;
  std::vector<Token*> uses;
  for (Tokens& statement : statements) {
    for (std::size_t i = 0; i < statement.size(); ++i) {
      if (!statement[i].is(Kind::name) || yielding_function(statement[i].text) == nullptr) continue;
      std::size_t next = i + 1;
      if (token_at(statement, next).is('^'))
        next = 1 + (token_at(statement, next + 1).is(Kind::open) ? closing_bracket(statement, next + 1)
                                                                 : next + 1);
      const Token& after = token_at(statement, next);
      const bool defines =
          i == 0 && after.is(Kind::open) && token_at(statement, closing_bracket(statement, next) + 1).is('=');
      if (defines || statement[0].is_word({"function", "param"}) ||
          !(after.is(Kind::open) || after.is(Kind::name) || after.is(Kind::number)))
        own.insert(statement[i].text);
      uses.push_back(&statement[i]);
    }
  }
  for (Token* use : uses) use->text.insert(0, own.contains(use->text) ? "" : "\\");
}

class Splitter {
 public:
  explicit Splitter(Tokens tokens) : tokens_(std::move(tokens)) {}

  std::vector<Tokens> run() && {
    for (std::size_t i = 0; i < tokens_.size(); ++i) read(i);
    if (!open_.empty()) fail_unclosed();
    finish();
    return std::move(statements_);
  }

 private:
  void read(std::size_t i) {
    const Token& token = tokens_[i];
    if (token.is(Kind::heading) || token.is(Kind::typeset) || token.is(Kind::quantity)) {
      if (!open_.empty()) fail_unclosed();
      finish();
      statements_.push_back({token});
    } else if (token.is(Kind::line_end) || token.is(Kind::gap)) {
      if (!current_.empty() && open_.empty() && ends_here(i)) finish();
      if (i + 1 < tokens_.size()) tokens_[i + 1].spaced = true;
    } else if (open_.empty() && (token.is(';') || token.is(','))) {
      separate(i);
    } else if (open_.empty() && token.is('.') && token.text == ".:") {
      // A colon ends a statement in Maple, and follows a name or a label in Maxima.
      current_.size() == 1 && current_[0].is(Kind::name) ? keep({Kind::sign, "=:", token.at}) : finish();
    } else if (token.is(Kind::open) && token_at(tokens_, i + 1).is(Kind::close) && token.text == "{") {
      tokens_[i + 1].kind = Kind::gap;  // TeX's empty group
    } else if (token.is(Kind::open) && opens_list(i)) {
      tokens_[closing_bracket(tokens_, i)] = {Kind::sign, ";", token.at};
      if (!current_.empty()) labels_.insert(current_[0].text);
      current_.clear();
    } else {
      keep(token);
    }
  }

  void keep(const Token& token) {
    if (token.is(Kind::open)) open_.push_back(&token - tokens_.data());
    if (token.is(Kind::close) && !open_.empty()) open_.pop_back();
    if (token.is('=') && !open_.empty()) {
      if (closing_bracket(tokens_, open_.back()) == tokens_.size()) fail_unclosed();
      token.at.fail("an = stands inside a bracket",
                    "if this is a command of another program, paste only its equations");
    }
    if (token.is('=') && has_label(token)) {
      labels_.insert(current_[0].text);
      current_.erase(current_.begin(), current_.begin() + 2);
    }
    current_.push_back(token);
  }

  [[noreturn]] void fail_unclosed() const {
    tokens_[open_.back()].at.fail("this bracket is never closed", "add its partner");
  }

  /// Whether `equals` is that of an equation that was given a name: ode := diff(x(t), t) = x(t), or eq = y'
  /// == y.
  bool has_label(const Token& equals) const {
    return current_.size() > 2 && current_[1].is('=') &&
           (current_[1].text == "=:" ||
            (current_[1].text == "=" && (equals.text == "==" || equals.text == "=~")));
  }

  /// Mathematica and Maple gather equations in braces, perhaps under a name.
  bool opens_list(std::size_t i) const {
    const bool named = current_.size() == 2 && current_[1].is('=');
    if (!open_.empty() || tokens_[i].text == "group" || !(current_.empty() || named)) return false;
    const std::size_t close = closing_bracket(tokens_, i);
    if (close == tokens_.size()) return false;
    const TokenSpan inside = inside_bracket(tokens_, i);
    return has_equals(inside) ||
           has_name(inside, [&](const std::string& name) { return labels_.contains(name); });
  }

  bool ends_here(std::size_t i) {
    if (is_operator(current_.back())) return false;
    next_word_ = std::max(next_word_, i);
    while (next_word_ < tokens_.size() &&
           (tokens_[next_word_].is(Kind::line_end) || tokens_[next_word_].is(Kind::gap))) {
      ++next_word_;
    }
    const auto rest = TokenSpan(tokens_).subspan(next_word_);
    const auto stop = std::ranges::find_if(rest, [](const Token& token) {
      return token.is('=') || token.is(Kind::relation) || token.is(Kind::line_end) || token.is(',') ||
             token.is(';');
    });
    const bool complete =
        has_equals(current_) || std::ranges::count(current_, Kind::relation, &Token::kind) > 0;
    const bool another = stop != rest.end() && (stop->is('=') || stop->is(Kind::relation)) && complete;
    // A line that begins with a sign and has its own = is the next equation.
    if (is_operator(token_at(rest, 0)))
      return another && stop != rest.begin() && (rest[0].is('-') || rest[0].is('+'));
    if (tokens_[i].is(Kind::line_end)) return true;
    const bool numbered = tokens_[i].text == "quad" && !rest.empty() && rest[0].is(Kind::open) &&
                          closing_bracket(rest, 0) < rest.size() &&
                          is_side_remark(rest.first(closing_bracket(rest, 0) + 1)) &&
                          ends_line(token_at(rest, closing_bracket(rest, 0) + 1));
    return another || (numbered && complete);
  }

  static bool ends_line(const Token& token) {
    return token.is(Kind::line_end) || token.is(Kind::gap) || token.is(',') || token.is('.') || token.is(';');
  }

  void separate(std::size_t i) {
    const Token& after = token_at(tokens_, i + 1);
    if (tokens_[i].is(',') && !current_.empty() && current_.back().is(Kind::number) &&
        after.is(Kind::number) && !after.spaced) {
      tokens_[i].at.fail(
          "this looks like a decimal comma",
          "write " + current_.back().text + "." + after.text +
              ", or delete the comma if it marks thousands, or put a space after it if it ends a statement");
    }
    // `param a, b` declares both.
    const bool declaring =
        tokens_[i].is(',') && current_.size() > 1 && after.is(Kind::name) &&
        (current_[0].is_name("param") || (current_[0].is_name("function") && current_[1].is(Kind::name)));
    const Tokens keyword = declaring ? Tokens{current_[0]} : Tokens{};
    finish();
    current_ = keyword;
  }

  void finish() {
    if (!current_.empty() && current_.back().is('.')) current_.pop_back();
    if (!has_equals(current_) && has_name(current_, [](const std::string& name) { return name == "diff"; })) {
      current_.insert(current_.end(),
                      {{Kind::sign, "=", current_[0].at}, {Kind::number, "0", current_[0].at}});
      current_.back().remark = "an expression with no = is taken to equal 0";
    }
    if (current_.size() == 1 && labels_.contains(current_[0].text)) current_.clear();
    if (!current_.empty()) statements_.push_back(std::exchange(current_, {}));
  }

  Tokens tokens_;
  std::vector<Tokens> statements_;
  Tokens current_;
  std::vector<std::size_t> open_;
  std::set<std::string> labels_;
  std::size_t next_word_ = 0;
};

}  // namespace

std::vector<Tokens> read_statements(const std::shared_ptr<const Source>& source, bool with_places,
                                    const std::function<void(Tokens&)>& shorten) {
  Tokens tokens = Lexer(source).run(shorten);
  require_shallow(tokens);
  if (with_places) tokens = without_place_phrases(with_integrals_joined(std::move(tokens)));
  if (const auto sign = std::ranges::find(tokens, Kind::integral, &Token::kind);
      !with_places && sign != tokens.end())
    sign->at.fail("an integral can stand only in the text of a model");
  tokens = without_program(without_idle_braces(std::move(tokens)));
  settle_infinities(tokens);
  std::vector<Tokens> statements = Splitter(without_linking_words(tokens)).run();
  drop_remarks(statements);
  mark_yielding_functions(statements);
  return statements;
}

std::vector<TokenSpan> sides_of(TokenSpan statement) {
  std::vector<TokenSpan> sides;
  std::size_t first = 0;
  for (std::size_t i = 0; i <= statement.size(); ++i) {
    if (i < statement.size() && !statement[i].is('=')) continue;
    if (i == first && !statement.empty()) {
      statement[std::min(i, statement.size() - 1)].at.fail("an expression is missing beside this =");
    }
    sides.push_back(statement.subspan(first, i - first));
    first = i + 1;
  }
  return sides;
}

void fail_without_equals(TokenSpan statement) {
  statement[0].at.fail("this has no '='",
                       "if it is a title or a remark, put # before it; if it is an equation, add its = 0; if "
                       "it continues the line above, begin it with its operator");
}

}  // namespace odeseries
