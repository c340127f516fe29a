#pragma once

#include <optional>
#include "odeseries/kernel/ball.h"

namespace odeseries {

/// A rectangle of the complex plane. Like a Ball, it is not finite where a value may not exist.
struct ComplexBall {
  Ball real{};
  Ball imaginary{};

  /// The square that holds the disc.
  static ComplexBall around(const Ball& centre, const Magnitude& radius) {
    return {centre.widened(radius), Ball().widened(radius)};
  }
  Magnitude upper() const;
  bool overlaps(const ComplexBall& other) const {
    return (real - other.real).contains_zero() && (imaginary - other.imaginary).contains_zero();
  }

  friend ComplexBall operator+(const ComplexBall& a, const ComplexBall& b) {
    return {a.real + b.real, a.imaginary + b.imaginary};
  }
  friend ComplexBall operator*(const ComplexBall& a, const ComplexBall& b);
  friend ComplexBall operator/(const ComplexBall& a, const ComplexBall& b);
  ComplexBall pow(const ComplexBall& exponent) const;
  ComplexBall call(const Builtin& function) const;
};

/// Disjoint balls with one root each, for a real polynomial given lowest power first. A root that is shown to
/// be real has an imaginary part of exactly 0, and no other's holds 0. None if the working precision, or the
/// coefficients', cannot separate them, as at a multiple root.
std::optional<std::vector<ComplexBall>> isolated_roots(const Balls& polynomial);

}  // namespace odeseries
