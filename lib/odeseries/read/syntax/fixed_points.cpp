#include "odeseries/read/syntax/fixed_points.h"

namespace odeseries {
namespace {

using Kind = Token::Kind;

/// The place of each unknown and of its bracket; empty unless all have one.
std::vector<std::pair<std::size_t, std::size_t>> fixed_values(TokenSpan statement,
                                                              const Vocabulary& vocabulary) {
  if (const auto head = statement_head(statement);
      is_declaration(statement) || (head && !vocabulary.unknowns.contains(head->name.text)))
    return {};
  std::vector<std::pair<std::size_t, std::size_t>> found;
  for (std::size_t i = 0; i < statement.size(); ++i) {
    if (statement[i].is(Kind::derive) || statement[i].is(Kind::caputo)) return {};
    if (!statement[i].is(Kind::name) || !vocabulary.unknowns.contains(statement[i].text)) continue;
    const std::size_t open = past_primes(statement, i + 1);
    if (!token_at(statement, open).opens_arguments() ||
        closing_bracket(statement, open) == statement.size() ||
        has_name(inside_bracket(statement, open),
                 [&](const std::string& name) { return vocabulary.varies(name); }))
      return {};
    found.emplace_back(i, open);
  }
  return found;
}

}  // namespace

void mark_fixed_points(Tokens& statement, const Vocabulary& vocabulary) {
  for (const auto& value : fixed_values(statement, vocabulary)) statement[value.second].holds_point = true;
}

void mark_fixed_points(std::vector<Tokens>& statements, const Vocabulary& vocabulary) {
  Vocabulary::Names governed;
  for (const Tokens& statement : statements) {
    if (!fixed_values(statement, vocabulary).empty()) continue;
    const bool whole = std::ranges::count(statement, Kind::derive, &Token::kind) > 0;
    for (std::size_t i = 0; i < statement.size(); ++i) {
      if (whole || is_differentiated(statement, i)) governed.insert(statement[i].text);
    }
  }
  for (Tokens& statement : statements) {
    if (std::ranges::all_of(fixed_values(statement, vocabulary), [&](const auto& value) {
          return governed.contains(statement[value.first].text);
        }))
      mark_fixed_points(statement, vocabulary);
  }
}

}  // namespace odeseries
