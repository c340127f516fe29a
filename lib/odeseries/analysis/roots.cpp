#include "odeseries/analysis/roots.h"

#include <algorithm>
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/base/error.h"
#include "odeseries/base/guard.h"
#include "odeseries/base/limits.h"

namespace odeseries {
namespace {

using Coefficients = std::vector<Coefficient>;

constexpr int root_digits = 100;

Coefficient located(const Ball& ball, const Coefficients& polynomial) {
  GiNaC::lst coefficients;
  for (const Coefficient& coefficient : polynomial) coefficients.append(to_ex(coefficient));
  return to_coefficient(as_located(ball, coefficients));
}

/// Arb separates simple roots. What it cannot see, a multiple root or one on the imaginary axis, is split off
/// by an exact greatest common divisor.
class RootFinder {
 public:
  struct Root {
    ComplexBall value;
    Coefficients factor;  ///< in which it is simple
  };

  explicit RootFinder(bool only_real) : only_real_(only_real) {}

  void solve(const Coefficients& given, bool with_repeats = true) {
    Coefficients polynomial = trimmed(given);
    for (bool first = true; polynomial.size() > 1 && is_zero(polynomial[0]); first = false) {
      polynomial.erase(polynomial.begin());
      if (first || !only_real_) roots.push_back({});
    }
    if (polynomial.size() < 2) return;
    constexpr long most_bits_without_gain = 4096;
    bool is_even = false;
    bool tried_axis = false;
    for (long bits = bits_for(root_digits + 20); bits <= limits::constant_bits; bits *= 2) {
      poll_cancellation();
      const WorkingPrecision precision(bits);
      Balls balls;
      for (const Coefficient& coefficient : polynomial) balls.push_back(enclose(coefficient));
      std::optional<std::vector<ComplexBall>> found = isolated_roots(balls);
      if (!found) {
        if (std::exchange(with_repeats, false) && split_repeats(polynomial)) return;
        continue;
      }
      if (only_real_) std::erase_if(*found, [](const ComplexBall& z) { return !z.imaginary.is_zero(); });
      const auto is_near_axis = [](const ComplexBall& z) { return z.real.contains_zero(); };
      if (!only_real_ && std::ranges::any_of(*found, is_near_axis) && !std::exchange(tried_axis, true)) {
        const Coefficients paired = common_divisor(polynomial, mirrored(polynomial));
        is_even = paired.size() == polynomial.size();
        if (!is_even && paired.size() > 1) {
          solve(paired, false);
          return solve(divided(polynomial, paired).first, false);
        }
      }
      if (is_even) place_on_axis(*found);
      const int wanted = bits > most_bits_without_gain ? 1 : root_digits;
      if (std::ranges::any_of(*found, [&](const ComplexBall& z) {
            return std::min(z.real.certain_digits(), z.imaginary.certain_digits()) < wanted;
          }))
        continue;
      for (ComplexBall& z : *found) roots.push_back({std::move(z), polynomial});
      return;
    }
    throw LimitError("the roots of a polynomial lie too close together to tell apart",
                     "give simpler values to the parameters");
  }

  std::vector<Root> roots;
  bool proved = true;

 private:
  bool is_zero(const Coefficient& value) {
    const Zero found = zero_test(value);
    proved = proved && found != Zero::apparent;
    return found != Zero::no;
  }

  Coefficients trimmed(Coefficients polynomial) {
    while (!polynomial.empty() && is_zero(polynomial.back())) polynomial.pop_back();
    return polynomial;
  }

  static Coefficients mirrored(Coefficients polynomial) {
    for (std::size_t k = 1; k < polynomial.size(); k += 2) polynomial[k] = -polynomial[k];
    return polynomial;
  }

  /// The quotient and the remainder.
  std::pair<Coefficients, Coefficients> divided(Coefficients rest, const Coefficients& divisor) {
    Coefficients quotient(rest.size() + 1 - divisor.size());
    for (std::size_t k = quotient.size(); k-- > 0; rest.pop_back()) {
      quotient[k] = kept_short(rest.back() / divisor.back());
      for (std::size_t j = 0; j + 1 < divisor.size(); ++j)
        rest[k + j] = kept_short(rest[k + j] - quotient[k] * divisor[j]);
    }
    return {quotient, trimmed(rest)};
  }

  Coefficients common_divisor(Coefficients a, Coefficients b) {
    while (!b.empty()) {
      b = divided(b, {b.back()}).first;
      a = std::exchange(b, divided(a, b).second);
    }
    return a;
  }

  bool split_repeats(const Coefficients& polynomial) {
    Coefficients slope;
    for (std::size_t k = 1; k < polynomial.size(); ++k) slope.push_back(polynomial[k].scaled(k));
    const Coefficients repeated = common_divisor(polynomial, slope);
    if (repeated.size() == 1) return false;
    solve(divided(polynomial, repeated).first, false);
    if (!only_real_) solve(repeated);
    return true;
  }

  /// The roots of an even polynomial lie symmetrically about the axis, so one that is its own image is on it.
  static void place_on_axis(std::vector<ComplexBall>& values) {
    for (ComplexBall& z : values) {
      const ComplexBall image{-z.real, z.imaginary};
      if (z.overlaps(image) &&
          std::ranges::count_if(values, [&](const ComplexBall& other) { return other.overlaps(image); }) == 1)
        z.real = 0;
    }
  }

  bool only_real_;
};

}  // namespace

Roots complex_roots(const Coefficients& polynomial) {
  RootFinder finder(false);
  finder.solve(polynomial);
  Roots roots{{}, finder.proved};
  for (RootFinder::Root& root : finder.roots) roots.values.push_back(std::move(root.value));
  return roots;
}

Coefficients real_roots(const Coefficients& polynomial) {
  RootFinder finder(true);
  finder.solve(polynomial);
  std::ranges::sort(finder.roots, [](const auto& a, const auto& b) { return a.value.real < b.value.real; });
  Coefficients roots;
  for (const auto& [value, factor] : finder.roots)
    roots.push_back(factor.size() == 2 ? -factor[0] / factor[1] : located(value.real, factor));
  return roots;
}

Coefficient located_in(const Ball& ball) { return located(ball, {}); }

Coefficient kept_short(const Coefficient& value) {
  constexpr std::size_t most_monomials = 30;
  std::size_t monomials = value.numerator().size();
  for (const Factor& factor : value.denominator()) monomials += factor.base.size();
  if (monomials <= most_monomials || !value.is_constant()) return value;
  const auto holds_located = [](const Generator& part) { return contains(part.value(), is_located_number); };
  if (std::ranges::none_of(value.generators(), holds_located)) return value;
  const WorkingPrecision precision(bits_for(3 * root_digits));
  const Ball ball = enclose(value);
  return ball.is_finite() ? located_in(ball) : value;
}

}  // namespace odeseries
