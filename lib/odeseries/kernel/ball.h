#pragma once

#include <cln/float.h>
#include <cln/rational.h>
#include <optional>
#include <vector>
#include "odeseries/kernel/magnitude.h"
#include "odeseries/model/builtins.h"

namespace odeseries {

/// The precision of every operation on balls on this thread, for as long as it lives.
class WorkingPrecision {
 public:
  explicit WorkingPrecision(long bits);
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;
  ~WorkingPrecision();

  static long bits();

 private:
  long outer_;
};

constexpr long bits_for(int digits) { return digits * 3322L / 1000 + 1; }

/// A real number known to lie within a radius of a midpoint, held by Arb (Johansson, "Arb: Efficient
/// Arbitrary-Precision Midpoint-Radius Interval Arithmetic"). Every result contains the exact one. Where that
/// may not exist, as at a pole or outside a domain, the result is not finite, and nothing is thrown.
class Ball {
 public:
  Ball() = default;
  Ball(int value);  // NOLINT(google-explicit-constructor)
  explicit Ball(double value);
  explicit Ball(long double value);
  explicit Ball(const Magnitude& value);
  /// A float is taken as exact.
  explicit Ball(const cln::cl_R& value);
  Ball(const Ball& other);
  Ball(Ball&& other) noexcept : words_(std::exchange(other.words_, {})) {}
  Ball& operator=(Ball other) noexcept {
    std::swap(words_, other.words_);
    return *this;
  }
  ~Ball();

  static Ball pi();
  /// The least ball that holds both.
  static Ball hull(const Ball& a, const Ball& b);

  Ball midpoint() const;
  Magnitude radius() const;
  Ball widened(const Magnitude& by) const;
  /// Bounds on the absolute value.
  Magnitude upper() const;
  Magnitude lower() const;

  bool is_finite() const;
  /// Exactly.
  bool is_zero() const;
  /// 1 or -1 where that is certain, and otherwise 0.
  int sign() const;
  bool contains_zero() const { return sign() == 0; }
  bool contains(const Ball& inner) const;
  /// How many leading decimal digits the radius leaves alone; very many for an exact number.
  int certain_digits() const;

  /// The midpoint. Past the range of a double it is 0 or the largest one.
  double to_double() const;
  /// The same; NaN for a ball that is not finite.
  long double to_long_double() const;
  /// The midpoint, exactly. Throws LimitError past the range of long floats.
  cln::cl_F to_float() const;

  Ball operator-() const;
  friend Ball operator+(const Ball& a, const Ball& b);
  friend Ball operator-(const Ball& a, const Ball& b);
  friend Ball operator*(const Ball& a, const Ball& b);
  friend Ball operator/(const Ball& a, const Ball& b);
  /// Of the midpoints.
  friend bool operator<(const Ball& a, const Ball& b);
  Ball abs() const;
  Ball pow(const Ball& exponent) const;
  Ball call(const Builtin& function) const;

  /// The sum of a[k] b[-k] for 0 <= k < count, rounded once.
  static Ball convolution(const Ball* a, const Ball* b, std::size_t count);
  /// The sum of a[k] b[places[k]], rounded once.
  static Ball sparse_dot(const std::vector<Ball>& a, const std::vector<Ball>& b,
                         const std::vector<std::size_t>& places);

 private:
  friend struct ArbAccess;
  /// Arb's arb_struct, for which all zeros are the number 0.
  std::array<unsigned long, 6> words_{};
};

using Balls = std::vector<Ball>;

// Polynomials, lowest power first.
Ball horner(const Balls& polynomial, const Ball& x);
Balls derivative_of(const Balls& polynomial);
/// polynomial(centre + x).
Balls recentred(Balls polynomial, const Ball& centre);

}  // namespace odeseries
