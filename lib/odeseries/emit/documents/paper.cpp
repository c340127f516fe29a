#include "odeseries/emit/documents/paper.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <span>

#include "odeseries/base/error.h"
#include "odeseries/base/lists.h"
#include "odeseries/base/names.h"
#include "odeseries/emit/documents/notation.h"

namespace odeseries {
namespace {

/// Calls `visit` with the caption and the label of each table and picture, and the prefix of such a label.
template <class Visit>
void for_each_float(Document& document, Visit visit) {
  for (Document::Block& block : document.blocks) {
    if (auto* table = std::get_if<Document::Table>(&block)) visit(table->caption, table->label, "tab");
    if (auto* picture = std::get_if<Document::Picture>(&block))
      visit(picture->caption, picture->label, "fig");
  }
}

/// With a full stop and a space after it, unless it is empty.
Text before_next_sentence(Text text) {
  if (plain(text).empty()) return {};
  std::string& last = text.back().math ? text.emplace_back("").words : text.back().words;
  if (last.ends_with(':') || last.ends_with('.')) last.pop_back();
  last += last.ends_with('?') || last.ends_with('!') ? " " : ". ";
  return text;
}

/// The same digits, as 4.70e-2 for 0.0470.
std::string with_exponent(std::string size) {
  const std::size_t first = size.find_first_not_of("0.");
  if (first == std::string::npos || size.find('e') != std::string::npos) return size;
  const std::size_t point = std::min(size.find('.'), size.size());
  const long exponent = static_cast<long>(point) - static_cast<long>(first) - (first < point ? 1 : 0);
  size.erase(0, first);
  std::erase(size, '.');
  if (size.size() > 1) size.insert(1, ".");
  return fmt::format("{}e{}", size, exponent);
}

void unify_numbers(Document::Table& table, std::size_t column) {
  const auto has_exponent = [&](const std::vector<Text>& row) {
    return number_in(row[column]).value_or("").find('e') != std::string::npos;
  };
  if (std::ranges::none_of(table.rows, has_exponent)) return;
  for (std::vector<Text>& row : table.rows) {
    const std::optional<std::string> number = number_in(row[column]);
    if (!number) continue;
    const bool negative = number->starts_with('-');
    const Formula size = Formula::number(with_exponent(number->substr(negative ? 1 : 0)));
    row[column] = {negative ? -size : size};
  }
}

Document::Table with_columns(const Document::Table& table, const std::vector<std::string>& wanted) {
  const auto rank_of = [&](std::size_t column) {
    const Document::Table::Role& role = table.roles.at(column);
    return std::pair(role.group, std::ranges::find(wanted, role.kind) - wanted.begin());
  };
  std::vector<std::size_t> kept;
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    if (column < table.keys || rank_of(column).second < std::ssize(wanted)) kept.push_back(column);
  }
  std::ranges::stable_sort(std::span(kept).subspan(table.keys), {}, rank_of);
  Document::Table chosen{table.caption, {}, {}, table.keys, {}, table.label};
  for (const std::size_t column : kept)
    chosen.add_column(table.header[column],
                      column < table.keys ? std::nullopt : std::optional(table.roles.at(column)));
  for (const std::vector<Text>& row : table.rows)
    chosen.rows.push_back(mapped<Text>(kept, [&](std::size_t column) { return row[column]; }));
  return chosen;
}

/// Whether --columns can name each of its columns.
bool has_kinds(const Document::Table& table) {
  return !table.roles.empty() &&
         std::ranges::none_of(table.roles, [](const auto& entry) { return entry.second.kind.empty(); });
}

}  // namespace

void state_values(const GivenValues& values, Document& document) {
  std::vector<Text> relations;
  for (const auto& [name, value] : values) {
    if (std::ranges::count(document.names, name) > 0) continue;
    relations.push_back({relation(Formula::symbol(name), "=", value_formula(value))});
    document.names.push_back(name);
  }
  if (relations.empty()) return;
  for_each_float(document, [&](Text& caption, const std::string& /*label*/, const char* /*prefix*/) {
    caption = before_next_sentence(caption) + Text{"Here "} + listed(relations) + Text{"."};
  });
}

Document with_columns(Document document, const std::vector<std::string>& wanted) {
  if (wanted.empty()) return document;
  const auto kinds = mapped<std::string>(wanted, [](const std::string& kind) {
    return kind == "exact" || kind == "numerical" ? "reference" : kind;
  });
  std::vector<std::string> offered;
  std::set<std::string> keys;
  std::vector<Document::Block> blocks;
  for (const Document::Block& block : document.blocks) {
    const auto* table = std::get_if<Document::Table>(&block);
    if (table == nullptr || !has_kinds(*table)) {
      blocks.push_back(block);
      continue;
    }
    for (std::size_t column = 0; column < table->keys; ++column) keys.insert(plain(table->header[column]));
    for (const auto& [column, role] : table->roles) {
      if (std::ranges::count(offered, role.kind) == 0) offered.push_back(role.kind);
    }
    if (Document::Table chosen = with_columns(*table, kinds); chosen.header.size() > chosen.keys)
      blocks.emplace_back(std::move(chosen));
  }
  const auto is_offered = [&](const std::string& kind) { return std::ranges::count(offered, kind) > 0; };
  const std::string advice = offered.empty() ? "leave out --columns" : "choose among " + listed(offered);
  for (std::size_t k = 0; k < kinds.size(); ++k) {
    if (!is_offered(kinds[k]) && !keys.contains(kinds[k]))
      throw InputError("there is no column '" + wanted[k] + "' here", advice);
  }
  if (std::ranges::none_of(kinds, is_offered)) throw InputError("--columns names no values", advice);
  document.blocks = std::move(blocks);
  return document;
}

Document for_paper(Document document, const OutputOptions& options) {
  std::size_t count = 0;
  for_each_float(document, [&](const Text& /*caption*/, const std::string& /*label*/,
                               const char* /*prefix*/) { ++count; });
  if (count == 0 && !(options.caption.empty() && options.label.empty()))
    throw InputError("there is no table or figure here to take a caption or a label",
                     "leave out --caption and --label");
  std::map<std::string, int> uses;
  for_each_float(document, [&](Text& caption, std::string& label, const char* prefix) {
    if (!caption.empty() && caption.back().words.ends_with(':')) caption.back().words.back() = '.';
    // Several floats must still be told apart.
    if (!options.caption.empty())
      caption = count == 1 ? Text{options.caption} : before_next_sentence({options.caption}) + caption;
    label = !options.label.empty()
                ? options.label
                : as_label(prefix + (':' + options.name) + (label.empty() ? "" : ':' + label));
    if (const int use = ++uses[label]; use > 1) label += ':' + std::to_string(use);
  });
  for (Document::Block& block : document.blocks) {
    auto* table = std::get_if<Document::Table>(&block);
    if (table == nullptr) continue;
    for (std::size_t column = table->keys; column < table->header.size(); ++column)
      unify_numbers(*table, column);
  }
  return document;
}

std::string as_label(std::string text) {
  std::erase_if(text,
                [](char c) { return !is_letter(c) && !is_digit(c) && c != ':' && c != '_' && c != '-'; });
  return text;
}

bool ends_sentence(const Document::Block* next) {
  const auto* words = next == nullptr ? nullptr : std::get_if<Document::Paragraph>(next);
  return words == nullptr || words->text[0].math || words->text[0].words[0] < 'a';
}

std::optional<std::string> number_in(const Text& cell) {
  if (cell.size() != 1 || !cell[0].math) return std::nullopt;
  const bool negative = cell[0].math->is(Formula::Kind::negation);
  const Formula& size = negative ? cell[0].math->operand(0) : *cell[0].math;
  if (!size.is(Formula::Kind::number)) return std::nullopt;
  return (negative ? "-" : "") + size.text();
}

}  // namespace odeseries
