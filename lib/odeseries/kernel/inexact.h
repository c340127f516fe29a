#pragma once

#include <cln/rational.h>

#include <span>
#include <string_view>
#include <utility>

#include "odeseries/kernel/ball.h"

namespace odeseries {

/// A constant as a ball, beside the image of its exact value modulo a prime of 62 bits.
///
/// A ball alone never shows that terms cancel, as they do wherever a series meets a condition. So a value
/// counts as zero if its ball holds zero and its image is zero too. For one that is not zero, that takes a
/// size below the radius and a chance of one in 4e18. An identity that the images miss only leaves a ball
/// about zero.
class Inexact {
 public:
  using Image = unsigned long;
  static constexpr Image prime = 4611686018397296159UL;

  /// Results are rounded to the `bits` of the finer operand.
  Inexact(Ball ball, Image image, long bits) : ball_(std::move(ball)), image_(image), bits_(bits) {}
  Inexact(const cln::cl_RA& value, long bits);

  const Ball& ball() const { return ball_; }
  Image image() const { return image_; }
  long bits() const { return bits_; }
  bool is_zero() const { return image_ == 0 && ball_.is_finite() && ball_.contains_zero(); }
  bool equals(const cln::cl_RA& value) const;

  friend Inexact operator+(const Inexact& a, const Inexact& b);
  friend Inexact operator*(const Inexact& a, const Inexact& b);
  Inexact scaled(const cln::cl_RA& factor) const;
  using Pairs = std::span<const std::pair<const Inexact*, const Inexact*>>;
  /// Rounded once. It may run on any thread.
  static Inexact sum_of_products(Pairs pairs, long bits);

  static Image image_of(const cln::cl_RA& value);
  static Image product_of(Image a, Image b);
  static Image inverse_of(Image value);
  /// The powers of one base multiply as the real ones do, if it is made of primes up to 47 and of stand-ins.
  static Image power_of(Image base, const cln::cl_RA& exponent);
  /// Stands in for a value that has no algebraic relation to others, such as a function's at `argument`.
  static Image stand_in(std::string_view name, Image argument = 0);

 private:
  Ball ball_;
  Image image_;
  long bits_;
};

}  // namespace odeseries
