#include "odeseries/algebra/constants/zero_test.h"

#include <fmt/core.h>
#include <algorithm>
#include <array>
#include <random>
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/algebra/constants/identities.h"
#include "odeseries/algebra/constants/separation.h"
#include "odeseries/algebra/layout.h"
#include "odeseries/base/error.h"
#include "odeseries/base/guard.h"
#include "odeseries/base/limits.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/unspecified.h"

namespace odeseries {
namespace {

constexpr long quick_bits = 128;
constexpr long sample_bits = 4096;

/// Points of either sign and of many sizes, the ordinary ones first.
SymbolValues sample_point(const std::vector<GiNaC::symbol>& symbols, unsigned seed) {
  constexpr std::array<double, 8> sizes{1, 4, 16, 128, 0x1p-6, 0x1p11, 0x1p-14, 0x1p24};
  SymbolValues point;
  for (const GiNaC::symbol& symbol : symbols) {
    const double chance = sample_value(symbol.get_name() + '?', seed).to_double();
    const bool negative = seed % 4 == 1 || (seed % 4 == 3 && chance < 0.5);
    const double size = sizes.at(seed % 4 < 2 || std::fmod(100 * chance, 1) < 0.5 ? seed / 4 : 0);
    point[symbol] = Ball((negative ? -size : size) * sample_value(symbol.get_name(), seed).to_double());
  }
  return point;
}

/// None outside its domain.
std::optional<bool> looks_zero(const Polynomial& polynomial, const SymbolValues& point, long bits) {
  poll_cancellation();
  const WorkingPrecision precision(bits);
  try {
    const Ball value = enclose(polynomial, point);
    return value.is_finite() ? std::optional(value.contains_zero()) : std::nullopt;
  } catch (const std::domain_error&) {
    return std::nullopt;
  }
}

Zero test_constant(const Coefficient& value) {
  const Polynomial& numerator = value.numerator();
  if (looks_zero(numerator, {}, quick_bits) == false) return Zero::no;
  const std::optional<Coefficient> normal = normal_form(Coefficient(numerator));
  if (normal && normal->is_zero()) return Zero::proved;
  const std::optional<double> separation = separation_bits(numerator);
  for (long bits = 4 * quick_bits; bits <= limits::constant_bits; bits *= 4) {
    poll_cancellation();
    const WorkingPrecision precision(bits);
    const Ball ball = enclose(numerator);
    if (!ball.contains_zero() || (normal && looks_zero(normal->numerator(), {}, bits) == false))
      return Zero::no;
    if (separation && ball.upper().log2() < -*separation) return Zero::proved;
  }
  return Zero::apparent;
}

Zero test_with_symbols(const Polynomial& numerator, const std::vector<GiNaC::symbol>& symbols) {
  constexpr unsigned points = 32;
  const auto at = [&](unsigned seed, long bits) {
    return looks_zero(numerator, sample_point(symbols, seed), bits);
  };
  unsigned first = 0;
  std::optional<bool> verdict;
  while (first < points && !(verdict = at(first, quick_bits))) ++first;
  if (verdict == false) return Zero::no;
  if (const auto normal = normal_form(Coefficient(numerator)); normal && normal->is_zero())
    return Zero::proved;
  for (unsigned seed = first; seed < points; ++seed) {
    if (at(seed, sample_bits) == false) return Zero::no;
  }
  return verdict ? Zero::apparent : Zero::no;
}

}  // namespace

Zero zero_test(const Coefficient& value) {
  if (value.is_zero()) return Zero::proved;
  if (value.inexact() != nullptr) return value.inexact()->ball().contains_zero() ? Zero::apparent : Zero::no;
  const Polynomial& numerator = value.numerator();
  if (std::ranges::all_of(numerator.generators(), &Generator::is_symbol)) return Zero::no;
  const std::vector<Generator> generators = numerator.used_generators();
  const auto is_never_zero = [](const Generator& part) {
    return part.is_symbol() || part.origin() || is_unspecified(part.value());
  };
  if (numerator.size() == 1 && std::ranges::all_of(generators, is_never_zero)) return Zero::no;
  if (std::ranges::all_of(generators, &Generator::is_constant)) return test_constant(value);
  if (std::ranges::all_of(
          generators, [](const Generator& part) { return part.is_symbol() || is_unspecified(part.value()); }))
    return Zero::no;
  GiNaC::exvector parts;
  for (const Generator& generator : generators) parts.push_back(generator.value());
  return test_with_symbols(numerator, symbols_of(parts));
}

bool decide_zero(const Coefficient& value) {
  const Zero found = zero_test(value);
  if (found == Zero::apparent) fail_as_undecided(value);
  return found == Zero::proved;
}

void fail_as_undecided(const Coefficient& value) {
  constexpr std::size_t longest_shown = 120;
  if (value.inexact() != nullptr) ask_for_more_digits();
  const std::string text = plain(coefficient_formula(value));
  throw LimitError(fmt::format("{} cannot be told from zero, nor proved to be zero",
                               text.size() <= longest_shown ? text : "a long expression"),
                   "if it rests on an identity, simplify the model by that identity");
}

numeric sample_value(const std::string& name, unsigned seed) {
  std::vector<unsigned> words(name.begin(), name.end());
  words.push_back(seed);
  std::seed_seq sequence(words.begin(), words.end());
  constexpr long prime = 1009;
  return {101 + static_cast<long>(std::mt19937(sequence)() % 807), prime};
}

}  // namespace odeseries
