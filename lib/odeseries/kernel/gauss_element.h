#pragma once

#include <array>
#include <vector>

#include "odeseries/base/lists.h"
#include "odeseries/kernel/ball.h"

namespace odeseries {

/// The precision of every ball in a solution by collocation, and the digits that this holds.
constexpr long spline_bits = 128;
constexpr int spline_digits = 40;

/// Polynomials on [0, 1], held by their values at the Gauss points, and perhaps at 0 before those. The
/// formulas are those of Berrut and Trefethen, "Barycentric Lagrange Interpolation".
template <class Number>
struct GaussElement {
  using Numbers = std::vector<Number>;

  /// With `count` Gauss points. It lives as long as the thread.
  static const GaussElement& of(int count, bool with_left_end);

  std::ptrdiff_t size() const { return std::ssize(nodes); }
  /// What each value counts for at `place`.
  Numbers weights_at(const Number& place) const;

  Numbers nodes;
  Numbers barycentric;
  // What each value counts for in the integral, in the value at 1, in the derivative at each node, and in the
  // two highest Legendre coefficients, whose size shows whether a function is resolved.
  Numbers weights;
  Numbers end;
  std::vector<Numbers> slopes;
  std::array<Numbers, 2> tails;
};

template <class Number>
Number from_ball(const Ball& value) {
  if constexpr (std::is_same_v<Number, double>) {
    return value.to_double();
  } else if constexpr (std::is_same_v<Number, long double>) {
    return value.to_long_double();
  } else {
    return value.midpoint();
  }
}

template <class Number>
std::vector<Number> from_balls(const Balls& values) {
  return mapped<Number>(values, [](const Ball& value) { return from_ball<Number>(value); });
}

}  // namespace odeseries
