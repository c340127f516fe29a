#include "odeseries/emit/c/spread_convolutions.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "odeseries/base/names.h"

namespace odeseries {

/// Its mirror image is beside it, in the place whose number differs in the last bit.
std::size_t SpreadConvolutions::place_of(std::size_t a, std::size_t b) {
  if (const auto found = known_.find({a, b}); found != known_.end()) return found->second;
  if (a == b && free_place_) {
    places_[*free_place_] = {a, a};
    return known_[{a, a}] = *std::exchange(free_place_, std::nullopt);
  }
  places_.insert(places_.end(), {{a, b}, {b, a}});
  if (a == b) free_place_ = places_.size() - 1;
  known_[{b, a}] = places_.size() - 1;
  return known_[{a, b}] = places_.size() - 2;
}

std::string SpreadConvolutions::inner(std::size_t a, std::size_t b) {
  const std::size_t place = place_of(a, b);
  return fmt::format(fmt::runtime(a == b ? "(2.0 * sums[{0}][{1}])" : "(sums[{0}][{1}] + sums[{0}][{2}])"),
                     place / width, place % width, (place ^ 1U) % width);
}

std::string SpreadConvolutions::moment(std::size_t a, std::size_t b) {
  const std::size_t place = place_of(a, b);
  return fmt::format(fmt::runtime(a == b ? "(n * sums[{0}][{1}])"
                                         : "(moments[{0}][{1}] + (n * sums[{0}][{2}] - moments[{0}][{2}]))"),
                     place / width, place % width, (place ^ 1U) % width);
}

std::string SpreadConvolutions::sums() const {
  std::string text;
  for (std::size_t k = 0; k < vector_count(); ++k)
    text += fmt::format("    $P_half_sums(low[{0}], high[{0}], n, &sums[{0}], &moments[{0}]);\n", k);
  return text;
}

std::string SpreadConvolutions::updates() const {
  std::string text;
  for (std::size_t k = 0; k < vector_count(); ++k) {
    const auto packed = [&](std::size_t Rows::*side) {
      std::vector<std::string> entries;
      for (std::size_t place = k * width; place < (k + 1) * width; ++place)
        entries.push_back(fmt::format("c[{}][n]", places_[place < places_.size() ? place : place - 2].*side));
      return "($P_terms){" + joined(entries, ", ") + "}";
    };
    text += fmt::format("    if (2 * n < $P_top_order) low[{0}][n] = {1};\n    high[{0}][n] = {2};\n", k,
                        packed(&Rows::first), packed(&Rows::second));
  }
  return text;
}

bool SpreadConvolutions::has_factor(std::size_t row) const {
  return std::ranges::count(places_, row, &Rows::first) > 0;
}

}  // namespace odeseries
