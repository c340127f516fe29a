#include "odeseries/read/claims/recorded_options.h"

#include <algorithm>
#include "odeseries/base/error.h"

namespace odeseries {
namespace {

/// Quotes of either kind keep spaces inside a word.
std::vector<std::string> words_of(const std::string& text) {
  std::vector<std::string> words;
  char quote = 0;
  bool in_word = false;
  for (const char c : text) {
    const bool apart = quote == 0 && (c == ' ' || c == '\t');
    if (!apart && !in_word) words.emplace_back();
    in_word = !apart;
    if (quote == 0 ? c == '\'' || c == '"' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else if (!apart) {
      words.back() += c;
    }
  }
  return words;
}

}  // namespace

std::string recorded_comment(const Source& claim, std::u32string_view opening) {
  const std::u32string& text = claim.text;
  for (const std::u32string comment : {U"# ", U"% ", U"(* "}) {
    const std::u32string line = comment + std::u32string(opening);
    const std::size_t found = text.starts_with(line) ? 0 : text.find(U'\n' + line);
    if (found == std::u32string::npos) continue;
    const std::size_t first = text.find(':', found) + 1;
    return to_utf8(text.substr(first, std::min(text.find('\n', first), text.find(U"*)", first)) - first));
  }
  return "";
}

std::vector<std::pair<std::string, std::string>> recorded_options(const Source& claim) {
  std::vector<std::pair<std::string, std::string>> options;
  for (const std::string& word : words_of(recorded_comment(claim, U"options: --"))) {
    if (word.starts_with("--")) {
      const std::size_t equals = word.find('=');
      options.emplace_back(word.substr(0, equals),
                           equals == std::string::npos ? "" : word.substr(equals + 1));
    } else if (options.back().second.empty()) {
      options.back().second = word;
    } else {
      throw InputError("'" + word + "' belongs to no option");
    }
  }
  return options;
}

}  // namespace odeseries
