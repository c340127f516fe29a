#pragma once

#include <cmath>
#include <optional>
#include "odeseries/kernel/ball.h"

namespace odeseries {

/// A range of real numbers, by its two ends. A Ball cannot say that a value lies between 1 and 1e100 and is
/// therefore positive. Every result holds all the exact ones, and is not finite if one of them may not exist.
class Interval {
 public:
  Interval() = default;
  explicit Interval(const Ball& ball);

  static Interval hull(const Interval& a, const Interval& b);
  /// Of two ranges of the same quantity.
  static Interval common(const Interval& a, const Interval& b);

  const Ball& low() const { return low_; }
  const Ball& high() const { return high_; }
  bool is_finite() const { return low_.is_finite() && high_.is_finite(); }
  /// Bounds on the absolute value.
  Magnitude upper() const;
  Magnitude lower() const;
  Interval widened(const Magnitude& by) const;

  Interval operator-() const { return {-high_, -low_}; }
  friend Interval operator+(const Interval& a, const Interval& b);
  friend Interval operator*(const Interval& a, const Interval& b);
  friend Interval operator/(const Interval& a, const Interval& b) { return a * b.inverse(); }
  Interval inverse() const;
  Interval abs() const;
  /// Only of positive numbers.
  Interval pow(const Interval& exponent) const;
  Interval call(const Builtin& function) const;

 private:
  Interval(Ball low, Ball high) : low_(std::move(low)), high_(std::move(high)) {}
  static Interval everything() { return {Ball(-HUGE_VAL), Ball(HUGE_VAL)}; }

  /// Both exact.
  Ball low_;
  Ball high_;
};

/// The part of `range` in which a polynomial may be zero; none if it is not. `slope`, if it is finite, holds
/// all the polynomial's slopes there. By the interval Newton method of Moore, "Interval Analysis", which
/// never loses a root.
std::optional<Interval> around_root(const Balls& polynomial, Interval range, const Ball& slope = 1 / Ball());

}  // namespace odeseries
