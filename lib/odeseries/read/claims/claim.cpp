#include "odeseries/read/claims/claim.h"

#include <fmt/core.h>

#include "odeseries/base/error.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/names.h"
#include "odeseries/model/builtins.h"
#include "odeseries/model/structure.h"
#include "odeseries/read/claims/script_claim.h"
#include "odeseries/read/syntax/derivatives/partials.h"
#include "odeseries/read/syntax/name_resolution.h"
#include "odeseries/read/tokens/statements.h"

namespace odeseries {
namespace {

using Kind = Token::Kind;

std::shared_ptr<const Source> with_plain_symbols(const std::shared_ptr<const Source>& source,
                                                 const std::map<std::string, std::string>& typesetting) {
  if (typesetting.empty()) return source;
  Source result = *source;
  for (const auto& [name, latex] : typesetting) {
    const std::u32string set = decode_source("{" + latex + "}", name)->text;
    const std::u32string plain = decode_source("\\mathit{" + name + "}", name)->text;
    const std::u32string before = std::exchange(result.text, {});
    std::size_t copied = 0;
    for (std::size_t at = 0; (at = before.find(set, copied)) != std::u32string::npos;
         copied = at + set.size())
      result.text.append(before, copied, at - copied).append(plain);
    result.text.append(before, copied);
  }
  return std::make_shared<const Source>(std::move(result));
}

/// Drops a closing "+ ..." or "+ O(t^5)".
TokenSpan without_remainder(TokenSpan tokens, const Vocabulary& vocabulary) {
  std::size_t end = tokens.size();
  if (tokens.back().is(Kind::ellipsis)) --end;
  for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
    if (tokens[i].is_name("O") && !vocabulary.all.contains("O") &&
        closing_bracket(tokens, i + 1) + 1 == tokens.size())
      end = i;
  }
  if (end < tokens.size() && end > 1 && (tokens[end - 1].is('+') || tokens[end - 1].is('-'))) --end;
  return end == 0 ? tokens : tokens.first(end);
}

int read_index(const std::string& digits, const Position& at) {
  if (digits.size() > 6 || std::stoi(digits) > limits::order) {
    at.exceed(fmt::format("components go up to the limit of {}", limits::order));
  }
  return std::stoi(digits);
}

/// M, M(t), M[2], M_2 or M_{2}(t); none if it begins with another name.
std::optional<ClaimLine> read_left_side(TokenSpan side, const Model& model, const Vocabulary& vocabulary) {
  std::vector<std::string> unknowns;
  for (const ex& unknown : unknowns_of(model)) unknowns.push_back(name_of(unknown));
  const auto position_of = [&](const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(unknowns, vocabulary.spelling_of(name)) -
                                    unknowns.begin());
  };
  const Token& first = side[0];
  ClaimLine line{position_of(first.text), std::nullopt, 0, first.at};
  const std::size_t digits = first.text.find_last_not_of("0123456789") + 1;
  if (line.unknown == unknowns.size() && digits > 0 && digits < first.text.size()) {
    line.unknown = position_of(first.text.substr(0, digits - (first.text[digits - 1] == '_' ? 1 : 0)));
    line.index = read_index(first.text.substr(digits), first.at);
  }
  if (!first.is(Kind::name) || line.unknown == unknowns.size()) return std::nullopt;
  std::size_t next = 1;
  if (!line.index && token_at(side, 1).text == "[" && is_digits(token_at(side, 2).text) &&
      token_at(side, 3).is(Kind::close)) {
    line.index = read_index(side[2].text, first.at);
    next = 4;
  }
  if (token_at(side, next).is(Kind::open) && token_at(side, next + 1).is_name(vocabulary.variable)) next += 3;
  if (next != side.size()) {
    first.at.fail(fmt::format("write {0}({1}) = ... for a sum, or {0}[2] = ... for a component",
                              unknowns[line.unknown], vocabulary.variable));
  }
  return line;
}

/// A model that names no variable leaves the claim free to choose one, as y(x) = ... does.
void adopt_variable(std::vector<Tokens>& statements, const Vocabulary& vocabulary) {
  std::string chosen = "x";
  for (const Tokens& statement : statements) {
    if (has_name(statement, [&](const std::string& name) { return name == vocabulary.variable; })) return;
    const auto equals = std::ranges::find_if(statement, [](const Token& token) { return token.is('='); });
    if (equals - statement.begin() >= 4 && equals[-1].is(Kind::close) && equals[-2].is(Kind::name) &&
        equals[-3].is(Kind::open))
      chosen = equals[-2].text;
  }
  const auto defines = [&](const Tokens& statement) { return statement[0].is_name(chosen); };
  if (vocabulary.names_variable || vocabulary.all.contains(chosen) ||
      std::ranges::any_of(statements, defines))
    return;
  for (Tokens& statement : statements) {
    for (Token& token : statement) token.text = token.is_name(chosen) ? vocabulary.variable : token.text;
  }
}

class ClaimReader {
 public:
  ClaimReader(const Model& model, Scope& scope, std::map<std::string, ex> long_sums)
      : model_(model), scope_(scope), vocabulary_(scope.vocabulary()), long_sums_(std::move(long_sums)) {
    for (const auto& entry : long_sums_) vocabulary_.all.insert(entry.first);
  }

  Claim run(const std::vector<Tokens>& statements) && {
    for (const Tokens& statement : statements) split(statement);
    find_definitions();
    for (std::size_t i = 0; i < statements_.size(); ++i) read(i);
    return std::move(claim_);
  }

 private:
  struct Statement {
    TokenSpan left;
    TokenSpan right;
    std::optional<ClaimLine> line;
    std::optional<ex> name{};  ///< if it is a definition
    enum { unread, being_read, done } state = unread;
  };

  void split(const Tokens& statement) {
    const std::vector<TokenSpan> sides = sides_of(statement);
    if (sides.size() == 1) fail_without_equals(statement);
    if (sides.size() > 2) sides[2][0].at.fail("a second = in one claim", "keep only the form to be checked");
    statements_.push_back({sides[0], sides[1], read_left_side(sides[0], model_, vocabulary_)});
  }

  [[noreturn]] void fail_as_no_claim(const Token& first) const {
    std::vector<std::string> unknowns;
    for (const ex& unknown : unknowns_of(model_)) unknowns.push_back(name_of(unknown));
    first.at.fail("a claim begins with an unknown of the model: " + listed(unknowns));
  }

  /// M2 = ... claims component 2, unless another line uses M2, or it is a coefficient made of defined names.
  void find_definitions() {
    Vocabulary used;
    Vocabulary defined;
    for (const Statement& statement : statements_) {
      for (const Token& token : statement.right) {
        if (token.is(Kind::name)) used.all.insert(token.text);
      }
      if (!statement.line) defined.all.insert(statement.left[0].text);
    }
    const std::vector<std::string> parameters = names_of(model_.parameters());
    for (std::size_t i = 0; i < statements_.size(); ++i) {
      Statement& statement = statements_[i];
      const Token& first = statement.left[0];
      const bool bare = statement.left.size() == 1 && first.is(Kind::name);
      const std::string spelled = scope_.vocabulary().spelling_of(first.text);
      if (!statement.line && (!bare || is_builtin(first.text) || first.text == "pi")) fail_as_no_claim(first);
      if (!statement.line && (std::ranges::count(parameters, spelled) > 0 || vocabulary_.varies(spelled)))
        first.at.fail(first.text + " is a symbol of the model, so a claim cannot define it",
                      "give it a value with --set");

      const auto mentions = [&](auto test) {
        return std::ranges::any_of(
            statement.right, [&](const Token& token) { return token.is(Kind::name) && test(token.text); });
      };
      const bool of_time = mentions([&](const std::string& name) {
        return name == vocabulary_.variable ||
               (long_sums_.contains(name) && long_sums_.at(name).has(model_.variable()));
      });
      const bool is_used = !used.spelling_of(first.text).empty();
      if (!statement.line && !is_used && of_time) fail_as_no_claim(first);
      const bool of_names =
          mentions([&](const std::string& name) { return !defined.spelling_of(name).empty(); });
      const bool free_name = spelled.empty() || (scope_.vocabulary().declared.contains(spelled) &&
                                                 std::ranges::count(parameters, spelled) == 0 && is_used);
      if (statement.line && !(bare && free_name && (is_used || (of_names && !of_time)))) continue;

      if (!definitions_.emplace(first.text, i).second) first.at.fail("this is defined twice", "delete one");
      statement.name = GiNaC::symbol(first.text);
      if (!of_time) statement.line.reset();
      defined.all.insert(first.text);
      vocabulary_.all.insert(first.text);
      vocabulary_.declared.insert(first.text);
    }
  }

  void read(std::size_t index, int depth = 0) {
    Statement& statement = statements_[index];
    const Position& at = statement.left[0].at;
    if (statement.state == Statement::done) return;
    if (statement.state == Statement::being_read)
      at.fail(statement.left[0].text + " is defined in terms of itself");
    if (depth > limits::nesting)
      at.exceed("too many definitions stand before those that they use", "put each after those");
    statement.state = Statement::being_read;

    const Tokens right =
        resolve_known_names(without_remainder(statement.right, vocabulary_), vocabulary_, false);
    std::map<std::string, ex> own_names;
    for (std::size_t i = 0; i < right.size(); ++i) {
      if (const auto sum = long_sums_.find(right[i].text); sum != long_sums_.end()) own_names.insert(*sum);
      const auto definition = right[i].is(Kind::name) ? definitions_.find(right[i].text) : definitions_.end();
      if (definition == definitions_.end()) continue;
      own_names.emplace(definition->first, *statements_[definition->second].name);
      // In p_x = p_x(x0, y0) the name on the right is the function.
      if (definition->second != index || !partial_named(right[i].text, vocabulary_) ||
          !token_at(right, i + 1).opens_arguments())
        read(definition->second, depth + 1);
    }
    const ex value = scope_.value(parse_expression(right, vocabulary_), true, own_names);
    const GiNaC::exvector unknowns = unknowns_of(model_);
    if (contains_any(value, {unknowns.begin(), unknowns.end()}))
      right[0].at.fail("the right side of a claim cannot hold an unknown", "use its start value");

    statement.state = Statement::done;
    if (statement.name) claim_.definitions.push_back({*statement.name, value, at});
    if (!statement.line) return;
    statement.line->value = value;
    claim_.lines.push_back(*statement.line);
  }

  const Model& model_;
  Scope& scope_;
  Vocabulary vocabulary_;
  std::map<std::string, ex> long_sums_;
  std::vector<Statement> statements_;
  std::map<std::string, std::size_t> definitions_;
  Claim claim_;
};

}  // namespace

Claim read_claim(const std::shared_ptr<const Source>& source, const Model& model, Scope& scope,
                 const std::map<std::string, std::string>& typesetting) {
  // Below this size, which no typed claim reaches, the tokens take a few megabytes.
  constexpr std::size_t long_text = 20'000;
  const std::shared_ptr<const Source> plain = with_plain_symbols(source, typesetting);
  MonomialGatherer gatherer(model, scope);
  std::vector<Tokens> statements = plain->text.size() < long_text
                                       ? read_statements(plain)
                                       : read_statements(plain, false, std::ref(gatherer));
  const bool is_misread = std::ranges::any_of(
      statements, [&](const Tokens& statement) { return gatherer.has_read(statement[0].text); });
  if (is_misread) statements = read_statements(plain);
  undo_script(statements, *source, scope.vocabulary());
  for (Tokens& statement : statements) drop_space_arguments(statement, scope.vocabulary());
  adopt_variable(statements, scope.vocabulary());
  Claim claim = ClaimReader(model, scope, gatherer.values()).run(statements);
  if (!is_misread) claim.long_sums = std::move(gatherer).release();
  if (claim.lines.empty())
    throw InputError(source->name + " claims nothing", "write lines such as x(t) = 1 + 2*t, or x[1] = 2*t");
  claim.models_numbers = scope.defined_numbers();
  GiNaC::exvector parts{model.start_point()};
  for (const Equation& equation : model.equations()) {
    parts.insert(parts.end(), equation.right_side.preorder_begin(), equation.right_side.preorder_end());
    parts.insert(parts.end(), equation.start_values.begin(), equation.start_values.end());
  }
  for (const ex& part : parts) {
    if (is_a<numeric>(part)) claim.models_numbers.insert(abs(ex_to<numeric>(part)));
  }
  return claim;
}

}  // namespace odeseries
