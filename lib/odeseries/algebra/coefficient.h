#pragma once

#include <cln/rational.h>

#include <memory>
#include <vector>

#include "odeseries/kernel/inexact.h"
#include "odeseries/kernel/polynomial.h"
#include "odeseries/kernel/rising_precision.h"

namespace odeseries {

using Rational = cln::cl_RA;

/// If given, constants become balls of this many bits as they arise. Exact coefficients in dozens of
/// constants such as exp(-3/2) grow as fast as those in dozens of symbols.
using Rounding = std::optional<long>;

/// An exact quantity that does not depend on time: scale * numerator / (product of irreducible factors), in
/// lowest terms. The numerator is primitive with a positive leading coefficient, so equal rational functions
/// of the generators have equal representations.
///
/// Where only decimals are wanted, a constant may instead be an Inexact, and so is then whatever it enters.
/// Taking one apart asks for exact values.
class Coefficient {
 public:
  Coefficient(int value = 0) : scale_(value) {}              // NOLINT(google-explicit-constructor)
  Coefficient(Rational value) : scale_(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  explicit Coefficient(const Generator& generator) : scale_(1), numerator_(generator) {}
  /// Brings the parts to lowest terms. `denominator` must be sorted and irreducible.
  explicit Coefficient(Polynomial numerator, const Rational& scale = 1, std::vector<Factor> denominator = {});

  explicit Coefficient(Inexact value);

  /// Null for an exact value.
  const Inexact* inexact() const { return inexact_.get(); }
  const Rational& scale() const { return exact().scale_; }
  /// It is 1 for zero, whose scale is 0.
  const Polynomial& numerator() const { return exact().numerator_; }
  const std::vector<Factor>& denominator() const { return exact().denominator_; }

  /// Zero as it stands. See vanishes() for sin(a)^2 + cos(a)^2 - 1.
  bool is_zero() const { return cln::zerop(scale_); }
  bool is_number() const { return !inexact_ && denominator_.empty() && numerator_.is_one(); }
  /// Free of symbols, like 1 + sqrt(2).
  bool is_constant() const;
  std::vector<Generator> generators() const;
  std::size_t bytes() const;

  /// Adds many at once, cancelling only at the end.
  static Coefficient sum(std::vector<Coefficient> parts);
  using Pairs = std::vector<std::pair<const Coefficient*, const Coefficient*>>;
  /// Multiplies many at once, their numerators on several threads.
  static std::vector<Coefficient> products(const Pairs& pairs);
  static Coefficient sum_of_products(const Pairs& pairs);
  friend Coefficient operator+(const Coefficient& a, const Coefficient& b);
  friend Coefficient operator-(const Coefficient& a, const Coefficient& b) { return a + -b; }
  friend Coefficient operator*(const Coefficient& a, const Coefficient& b);
  /// Division and inverse() throw std::domain_error when the divisor vanishes.
  friend Coefficient operator/(const Coefficient& a, const Coefficient& b);
  Coefficient operator-() const { return scaled(-1); }
  Coefficient scaled(const Rational& factor) const;
  Coefficient inverse() const { return inverse(false); }
  /// With no square root left in the denominator. This has no value where a conjugate of the divisor is zero.
  Coefficient rationalised_inverse() const { return inverse(true); }
  Coefficient pow(long exponent) const;

  /// One coefficient for each term of the numerator; their sum is this.
  std::vector<Coefficient> monomials() const;

  int compare(const Coefficient& other) const;
  bool operator==(const Coefficient& other) const { return compare(other) == 0; }

 private:
  const Coefficient& exact() const {
    if (inexact_) ask_for_exact_values();
    return *this;
  }
  Coefficient inverse(bool clear_all_roots) const;
  void reduce_roots();

  Rational scale_;
  Polynomial numerator_ = Polynomial::one();
  std::vector<Factor> denominator_;
  /// With it, the other members are those of 1.
  std::shared_ptr<const Inexact> inexact_;
};

struct CoefficientLess {
  bool operator()(const Coefficient& a, const Coefficient& b) const { return a.compare(b) < 0; }
};

/// The least coefficient m, up to sign, for which every part * m is a polynomial with integer coefficients,
/// and the factors of m's polynomial part.
struct CommonDenominator {
  Coefficient multiplier;
  std::vector<Factor> factors;
};
CommonDenominator common_denominator(const std::vector<Coefficient>& parts);

/// The highest power of `base`, which need not be irreducible, that divides the denominator.
unsigned long power_in_denominator(Polynomial base, const Coefficient& value);

/// The product of two sorted lists of factors.
std::vector<Factor> product_of(const std::vector<Factor>& left, const std::vector<Factor>& right);

/// The polynomial with integer coefficients that `value` is.
Polynomial as_polynomial(const Coefficient& value);

/// `value`'s irreducible factors that hold `variable`, each as its monic list of coefficients, lowest first,
/// and repeated by its multiplicity.
std::vector<std::vector<Coefficient>> monic_factors(const Coefficient& value, const Generator& variable);

}  // namespace odeseries
