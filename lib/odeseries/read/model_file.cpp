#include "odeseries/read/model_file.h"

#include <fmt/core.h>

#include "odeseries/base/error.h"
#include "odeseries/base/names.h"
#include "odeseries/model/builtins.h"
#include "odeseries/read/directives.h"
#include "odeseries/read/tokens/statements.h"
#include "odeseries/read/xppaut/xpp.h"

namespace odeseries {
namespace {

using Kind = Token::Kind;

constexpr const char* pde_advice =
    "a PDE needs a derivative by the time alone, such as u_t, and `independent x` makes x the time";

const Token* first_differentiated(TokenSpan tokens, const Vocabulary& vocabulary) {
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (is_differentiated(tokens, i) && vocabulary.unknowns.contains(tokens[i].text)) return &tokens[i];
  }
  const auto inside = std::ranges::find_if(tokens, [&](const Token& token) {
    return token.is(Kind::name) && vocabulary.unknowns.contains(token.text);
  });
  return has_derivative(tokens) && inside != tokens.end() ? &*inside : nullptr;
}

void fail_on_invalid(TokenSpan tokens) {
  for (const Token& token : tokens) {
    if (token.is(Kind::invalid)) token.at.fail(token.text, token.hint);
  }
}

bool is_equation(const std::optional<Head>& head, const Vocabulary& vocabulary) {
  if (!head) return true;
  if (head->primes == 0 && !vocabulary.unknowns.contains(head->name.text)) return false;
  return !head->arguments || (head->sole_name() != nullptr && head->sole_name()->text == vocabulary.variable);
}

void add_equation(TokenSpan statement, const std::vector<TokenSpan>& sides, const Vocabulary& vocabulary,
                  Section& section) {
  EquationText equation{"", parse_expression(sides[0], vocabulary), parse_expression(sides[1], vocabulary)};
  for (std::size_t i = 2; i < sides.size(); ++i)
    equation.more.push_back(parse_expression(sides[i], vocabulary));
  const Token* leading = first_differentiated(statement, vocabulary);
  if (statement[0].is('+') && statement[0].text.size() > 1) {
    equation.unknown = statement[0].text.substr(1);
    return section.equations.push_back(std::move(equation));
  }
  if (leading == nullptr) {
    const std::string& name = statement[0].text;
    if (vocabulary.unknowns.contains(name) && sides[0].size() == 1)
      statement[0].at.fail(name + " is an unknown", "a start value is written " + name + "(0) = ...");
    statement[0].at.fail(
        "this has no derivative, and its left side is no single name",
        has_name(statement,
                 [](const std::string& word) { return word.ends_with("_xx") || word.ends_with("_yy"); })
            ? pde_advice
            : "write x' = ..., x(0) = ... or a = ...");
  }
  equation.unknown = leading->text;
  section.equations.push_back(std::move(equation));
}

bool same_text(const Syntax& a, const Syntax& b) {
  const auto is_literal = [](const Syntax& syntax) {
    return syntax.kind == Syntax::Kind::number && syntax.text != infinity_text;
  };
  if (is_literal(a) && is_literal(b)) return literal_value(a) == literal_value(b);
  return a.kind == b.kind && a.text == b.text && a.primes == b.primes &&
         std::ranges::equal(a.operands, b.operands, same_text);
}

/// Takes a statement such as y'(0) - 2*y(0) = 1, in which every unknown is at a fixed point. Returns false
/// for any other.
bool add_condition(TokenSpan statement, TokenSpan left, TokenSpan right, const Vocabulary& vocabulary,
                   Section& section) {
  const std::size_t open = std::ranges::find_if(statement, &Token::holds_point) - statement.begin();
  if (open == statement.size()) return false;
  std::size_t name = open - 1;
  while (statement[name].is('\'')) --name;
  section.conditions.push_back({statement[name].text, static_cast<int>(open - name - 1),
                                parse_expression(inside_bracket(statement, open), vocabulary),
                                parse_expression(right, vocabulary), parse_expression(left, vocabulary)});
  return true;
}

void add_start_value(const Head& head, const Syntax& value, const Vocabulary& vocabulary, Section& section) {
  const ConditionText condition{head.name.text, head.primes, parse_expression(*head.arguments, vocabulary),
                                value};
  const auto holds_unknown = [&](const auto& self, const Syntax& syntax) -> bool {
    return vocabulary.unknowns.contains(syntax.text) ||
           std::ranges::any_of(syntax.operands, [&](const Syntax& part) { return self(self, part); });
  };
  for (const ConditionText& old : section.conditions) {
    if (old.left || !old.is_like(condition) || !old.is_at(condition.point) ||
        holds_unknown(holds_unknown, value) || holds_unknown(holds_unknown, old.value))
      continue;
    head.name.at.fail(same_text(old.value, value)
                          ? "this is given twice"
                          : "this is given twice, and the second value contradicts the first",
                      "delete one, or put it under a [case]");
  }
  section.conditions.push_back(condition);
}

std::vector<std::string> parameter_names(const Head& head) {
  std::vector<std::string> names;
  const TokenSpan arguments = *head.arguments;
  for (std::size_t i = 0; i <= arguments.size(); i += 2) {
    const bool separated = i + 1 >= arguments.size() || arguments[i + 1].is(',');
    if (!token_at(arguments, i).is(Kind::name) || !separated) {
      head.name.at.fail(fmt::format("{} has a start value but no equation", head.name.text),
                        has_sign(arguments, ',') ? pde_advice : fmt::format("add {}' = ...", head.name.text));
    }
    if (std::ranges::count(names, arguments[i].text) > 0)
      arguments[i].at.fail("this argument is named twice");
    names.push_back(arguments[i].text);
  }
  return names;
}

void add_value(const Head& head, const Syntax& value, const Vocabulary& vocabulary, Section& section) {
  const std::string& name = head.name.text;
  if (vocabulary.unknowns.contains(name)) return add_start_value(head, value, vocabulary, section);
  if (head.primes > 0)
    head.name.at.fail(fmt::format("{} has a start value but no equation", name), "add one");
  if (vocabulary.is_space(name))
    head.name.at.fail(name + " is a space variable, so it takes no value", "give it one with --space");
  if (name == vocabulary.variable)
    head.name.at.fail(name + " is the independent variable, so it takes no value",
                      "name another with `independent`");
  if (name == "pi" || (is_builtin(name) && name != "Gamma"))
    head.name.at.fail(name + " is built in", "choose another name");
  if (!section.definitions
           .insert({name, {head.arguments ? parameter_names(head) : std::vector<std::string>{}, value}})
           .second)
    head.name.at.fail("this is given twice", "delete one, or put it under a [case]");
}

/// The f of x' = f = ... is defined by the last side.
std::vector<TokenSpan> without_named_sides(std::vector<TokenSpan> sides, const Vocabulary& vocabulary,
                                           Section& section) {
  for (std::size_t i = sides.size() - 2; i > 0; --i) {
    const auto head = head_of(sides[i]);
    if (!head || head->primes > 0 || vocabulary.varies(head->name.text)) continue;
    add_value(*head, parse_expression(sides.back(), vocabulary), vocabulary, section);
    sides.erase(sides.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return sides;
}

/// A title is reported before anything else, as its words would confuse the survey of names.
void require_equals(TokenSpan statement) {
  if (statement[0].is(Kind::heading) || statement[0].is(Kind::typeset)) return;
  if (is_declaration(statement)) return;
  if (std::ranges::any_of(statement, [](const Token& token) { return token.is('='); })) return;
  if (!statement[0].is(Kind::name) || statement.size() < 4 || statement[1].is(Kind::invalid))
    fail_on_invalid(statement);
  fail_without_equals(statement);
}

}  // namespace

bool ConditionText::is_at(const Syntax& other_point) const { return same_text(point, other_point); }

std::vector<std::string> ModelFile::case_names() const { return mapped<std::string>(cases, &Section::name); }

void add_statement(TokenSpan statement, const Vocabulary& vocabulary, Section& section) {
  fail_on_invalid(statement);
  const std::vector<TokenSpan> sides = sides_of(statement);
  if (sides.size() < 2) statement[0].at.fail("write this as name = value");
  for (std::size_t i = 0; i + 1 < sides.size(); ++i) {
    if (std::ranges::count(statement, Kind::on_side, &Token::kind) > 0) {
      section.side_conditions.push_back(
          {"", parse_expression(sides[i], vocabulary), parse_expression(sides.back(), vocabulary)});
      continue;
    }
    const auto head = head_of(sides[i]);
    if (!head && add_condition(statement, sides[i], sides.back(), vocabulary, section)) continue;
    if (is_equation(head, vocabulary))
      return add_equation(statement, without_named_sides(sides, vocabulary, section), vocabulary, section);
    add_value(*head, parse_expression(sides.back(), vocabulary), vocabulary, section);
  }
}

std::pair<std::string, std::string> read_typesetting(const std::string& text, const Position& at) {
  const std::size_t equals = text.find('=');
  const std::size_t value = equals == std::string::npos ? equals : text.find_first_not_of(' ', equals + 1);
  if (value == std::string::npos)
    at.fail("a symbol's typesetting is written name = \\hat{a}, not '" + text + "'");
  const std::string name = text.substr(0, text.find_first_of(" ="));
  int braces = 0;
  bool compound = false;
  char before = ' ';
  for (const char c : text) {
    compound =
        compound || (braces == 0 && before != '^' && before != '_' && (c == '+' || c == '-' || c == '/'));
    before = c;
    braces += static_cast<int>(c == '{') - static_cast<int>(c == '}');
    if (braces < 0 || std::string_view("%$&#\n").find(c) != std::string_view::npos)
      braces = -static_cast<int>(text.size());
  }
  if (braces != 0) at.fail("the LaTeX for " + name + " must have balanced braces and none of % $ & #");
  // 1 - p must stay one thing under a power or in a product.
  return {name, compound ? '(' + text.substr(value) + ')' : text.substr(value)};
}

void add_typesetting(const std::string& text, const Position& at, ModelFile& file) {
  const auto [name, latex] = read_typesetting(text, at);
  const auto& names = file.vocabulary.all;
  if (!names.contains(name))
    at.fail("the model has no symbol '" + name + "' to typeset",
            suggestion(name, {names.begin(), names.end()}));
  file.typesetting[name] = latex;
}

static ModelFile parse_own_format(const std::shared_ptr<const Source>& source) {
  std::vector<Tokens> statements = read_statements(source, true);
  std::vector<std::string> quantities;
  std::erase_if(statements, [&](const Tokens& statement) {
    if (statement[0].is(Kind::quantity)) quantities.push_back(statement[0].text);
    return statement[0].is(Kind::quantity);
  });
  Section general;
  take_directives(source, statements, general);
  std::ranges::for_each(statements, require_equals);
  ModelFile file{survey(statements), general};
  file.quantities = std::move(quantities);
  for (TokenSpan statement : statements) {
    const Token& first = statement[0];
    if (first.is(Kind::heading)) {
      if (std::ranges::count(file.cases, first.text, &Section::name) > 0)
        first.at.fail("two cases have this name", "rename one");
      file.cases.push_back({first.text});
    } else if (first.is(Kind::typeset)) {
      add_typesetting(first.text, first.at, file);
    } else if (!is_declaration(statement, "independent") && !is_declaration(statement, "function")) {
      if (is_declaration(statement, "param")) statement = statement.subspan(1);
      if (statement.size() > 1)
        add_statement(statement, file.vocabulary, file.cases.empty() ? file.general : file.cases.back());
    }
  }
  return file;
}

ModelFile parse_model_file(const std::shared_ptr<const Source>& source) {
  if (lower_case(source->name).ends_with(".ode")) return parse_xpp(*source);
  try {
    return parse_own_format(source);
  } catch (const InputError&) {
    if (!has_xpp_keyword(*source)) throw;
  }
  ModelFile file = parse_xpp(*source);
  file.vocabulary.note("this is read as an XPPAUT file");
  return file;
}

}  // namespace odeseries
