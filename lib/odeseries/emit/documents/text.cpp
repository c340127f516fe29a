#include "odeseries/emit/documents/text.h"

#include <algorithm>

#include "odeseries/formula/plain_text.h"

namespace odeseries {

Text operator+(Text left, const Text& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Text listed(const std::vector<Text>& items) {
  Text text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text.emplace_back(i + 1 == items.size() ? " and " : ", ");
    text.insert(text.end(), items[i].begin(), items[i].end());
  }
  return text;
}

Formula relation_sign(const std::string& sign) {
  return Formula::notation(sign, sign == "!="   ? "\\neq"
                                 : sign == "<=" ? "\\le"
                                 : sign == "~=" ? "\\approx"
                                                : sign);
}

Formula relation(const Formula& left, const std::string& sign, const Formula& right) {
  return Formula::phrase({left, relation_sign(sign), right});
}

std::string plain(const Text& text) {
  std::string result;
  for (const Span& span : text) result += span.math ? plain(*span.math) : span.words;
  std::ranges::replace_if(
      result, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return result;
}

}  // namespace odeseries
