#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// What each name of a model is. Whether `x(1-x)` is a product, or `xy` one name, depends on the whole
/// file, so this is settled before any expression is parsed.
struct Vocabulary {
  using Names = std::set<std::string, std::less<>>;

  std::string variable = "t";
  /// The space variables of a PDE.
  std::vector<std::string> space;
  /// The variables of integration.
  Names dummies;
  std::vector<std::string> unknown_order;
  Names unknowns;
  Names functions;
  /// Named by `function`, with what each argument is called in the subscript of a partial derivative.
  std::map<std::string, std::vector<std::string>, std::less<>> unspecified;
  Names declared;  ///< given a value, or named by `param`
  Names all;
  /// Used somewhere with no bracket after them.
  Names bare;
  /// The fractional derivatives that say where they start.
  Tokens terminals;
  /// The text says what the independent variable is, or uses it.
  bool names_variable = true;
  /// Some unknown is written with its argument, as x(t).
  bool writes_arguments = false;
  bool mathematica = false;
  bool undeclared_functions = false;  ///< an undefined f in f(u) stands for any function
  bool powers_group_left = false;     ///< a^b^c is (a^b)^c
  std::vector<std::string> notes;

  bool varies(const std::string& name) const {
    return name == variable || unknowns.contains(name) || is_space(name) || dummies.contains(name);
  }
  bool is_space(const std::string& name) const { return std::ranges::count(space, name) > 0; }
  void add_unknown(const std::string& name);
  void note(const std::string& text);
  /// The model's own spelling of `name`, m0 for m_0 or the reverse; empty if it has none.
  std::string spelling_of(const std::string& name) const;
};

/// A left side of the shape name, name'' or name'(arguments).
struct Head {
  Token name;
  int primes = 0;
  std::optional<TokenSpan> arguments;

  /// The argument, if it is a single name.
  const Token* sole_name() const;
};
std::optional<Head> head_of(TokenSpan side);
/// That of the left side.
std::optional<Head> statement_head(TokenSpan statement);

/// Whether the statement begins with `param`, `function` or `independent`, and a name.
bool is_declaration(TokenSpan statement);
/// Whether the statement begins with `keyword` and a name.
bool is_declaration(TokenSpan statement, std::string_view keyword);

/// Finds the roles of the names in a model's statements, and rewrites the statements to suit: derivatives
/// get one spelling, and names that are products are split.
Vocabulary survey(std::vector<Tokens>& statements);

}  // namespace odeseries
