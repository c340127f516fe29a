#include "odeseries/read/quantities.h"

#include <algorithm>

#include "odeseries/base/error.h"
#include "odeseries/base/names.h"
#include "odeseries/read/origin.h"
#include "odeseries/read/syntax/derivatives/derivative_spellings.h"
#include "odeseries/read/syntax/derivatives/partials.h"
#include "odeseries/read/syntax/name_resolution.h"
#include "odeseries/read/tokens/statements.h"

namespace odeseries {
namespace {

std::string name_in(const std::string& text) { return trimmed(text.substr(0, text.find('='))); }

/// In an equation y(1 - t) may be a product. Here the bracket after an unknown is always its argument.
void mark_arguments(Tokens& tokens, const Vocabulary& vocabulary) {
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (!tokens[i].is(Token::Kind::name) || !vocabulary.unknowns.contains(tokens[i].text)) continue;
    const std::size_t next = past_primes(tokens, i + 1);
    if (token_at(tokens, next).is(Token::Kind::open)) tokens[next].holds_point = true;
    if (!token_at(tokens, next).is('^')) continue;
    const std::size_t last =
        token_at(tokens, next + 1).is(Token::Kind::open) ? closing_bracket(tokens, next + 1) : next + 1;
    if (token_at(tokens, last + 1).is(Token::Kind::open))
      tokens[i].at.fail("this bracket may be an argument or a factor",
                        "put the power after the argument, or write *");
  }
}

Observable read_quantity(const Model& model, const std::string& text) {
  const std::string name = name_in(text);
  if (!is_identifier(name)) throw InputError("a quantity is written NAME = EXPRESSION, not '" + text + "'");
  Scope scope = scope_of(model);
  if (scope.vocabulary().all.contains(name) || name == model.variable().get_name())
    throw InputError("the model already has the name " + name, "give the quantity another");
  scope.read_as_quantity();
  std::vector<Tokens> statements =
      read_statements(decode_source(text.substr(text.find('=') + 1), "the quantity " + name), true);
  if (statements.size() != 1 || sides_of(statements[0]).size() != 1)
    throw InputError("the quantity " + name + " must be one expression", "give --quantity once for each");
  for (const Token& token : statements[0]) {
    if (token.is(Token::Kind::integral) && !scope.vocabulary().all.contains(token.text))
      scope.admit(named_symbol(token.text));
  }
  drop_space_arguments(statements[0], scope.vocabulary());
  normalise_derivatives(statements);
  Tokens tokens = resolve_known_names(statements[0], scope.vocabulary(), false);
  mark_arguments(tokens, scope.vocabulary());
  const Syntax syntax = parse_expression(tokens, scope.vocabulary());
  Observable quantity(model, name, scope.value(syntax));
  std::map<std::string, ex> kept_names;
  for (const Token& token : tokens) {
    if (!token.is(Token::Kind::name) || !scope.is_constant(token.text) ||
        !kept_names.emplace(token.text, named_symbol(token.text)).second)
      continue;
    quantity.constants.emplace_back(token.text, scope.value_of_name(token.text));
  }
  quantity.definition = scope.value(syntax, false, kept_names);
  return quantity;
}

}  // namespace

std::vector<Observable> read_quantities(const Model& model, const std::vector<std::string>& texts) {
  const std::vector<std::string> own = quantities_of(model);
  std::vector<Observable> quantities;
  for (const std::string& text : texts.empty() ? own : texts) {
    const bool is_name = text.find('=') == std::string::npos;
    const auto defined = std::ranges::find(own, trimmed(text), name_in);
    if (is_name && defined == own.end())
      throw InputError("the model defines no quantity '" + text + "'", "write it as NAME = EXPRESSION");
    if (std::ranges::count(quantities, name_in(text), &Observable::name) > 0)
      throw InputError("the quantity " + name_in(text) + " is given twice", "keep the one that you mean");
    quantities.push_back(read_quantity(model, is_name ? *defined : text));
  }
  return quantities;
}

}  // namespace odeseries
