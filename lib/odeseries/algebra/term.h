#pragma once

#include <optional>
#include <vector>

#include "odeseries/algebra/coefficient.h"

namespace odeseries {

enum class Wave { none, cosine, sine };
inline const Builtin& function_of(Wave wave) { return builtin_named(wave == Wave::sine ? "sin" : "cos"); }

/// t^(power + symbolic_power) * exp(rate*t) * wave(frequency*t), where t is the time since the start.
struct Basis {
  Rational power = 0;
  Coefficient symbolic_power{};
  /// The exponent with each symbolic order taken as 1. Terms are ordered and truncated by it.
  Rational weight = 0;
  Coefficient rate{};
  Coefficient frequency{};
  Wave wave = Wave::none;

  static Basis of_power(const Coefficient& exponent);
  Coefficient exponent() const { return symbolic_power.is_zero() ? power : symbolic_power + power; }
  Basis times_power(const Basis& other) const;
  bool is_power() const { return rate.is_zero() && wave == Wave::none; }
  bool is_whole_power() const {
    return is_power() && symbolic_power.is_zero() && cln::denominator(power) == 1;
  }

  int compare(const Basis& other) const;
  bool operator<(const Basis& other) const { return compare(other) < 0; }
  bool operator==(const Basis& other) const { return compare(other) == 0; }
};

/// A function of time: a sum of coefficients times basis functions, either exact or known only through
/// some weight. Arithmetic keeps track of that weight, so no coefficient past it is ever shown.
class Term {
 public:
  struct Entry {
    Basis basis;
    Coefficient coefficient;
  };
  using Precision = std::optional<Rational>;

  Term() = default;
  explicit Term(const Coefficient& coefficient, const Basis& basis = {})
      : Term({{basis, coefficient}}, std::nullopt) {}
  /// Collects like entries, and drops zeros and those past the precision.
  Term(std::vector<Entry> entries, Precision precision);

  /// In rising order.
  const std::vector<Entry>& entries() const { return entries_; }
  const Precision& precision() const { return precision_; }
  bool is_exact() const { return !precision_; }
  bool is_zero() const { return entries_.empty() && is_exact(); }
  bool is_constant() const;
  /// Made of powers of t alone, whole or not.
  bool is_power_series() const;
  Coefficient coefficient(const Basis& basis) const;
  /// The highest weight present; 0 if there is none.
  Rational degree() const { return entries_.empty() ? 0 : entries_.back().basis.weight; }
  std::size_t bytes() const;
  std::size_t monomial_count() const;
  /// Those of its Inexact coefficients, if it has any.
  const Rounding& bits() const { return bits_; }

  static Term sum(const std::vector<Term>& parts);
  using Pairs = std::vector<std::pair<const Term*, const Term*>>;
  static Term sum_of_products(const Pairs& pairs);
  friend Term operator+(const Term& a, const Term& b);
  friend Term operator-(const Term& a, const Term& b) { return a + -b; }
  friend Term operator*(const Term& a, const Term& b) { return sum_of_products({{&a, &b}}); }
  friend Term operator*(const Coefficient& factor, const Term& term);
  Term operator-() const { return Coefficient(-1) * *this; }

  /// The same entries, taken as the whole function.
  Term as_exact() const { return {entries_, std::nullopt}; }
  /// Drops the entries past `weight`. An exact term that loses nothing stays exact.
  Term truncated(const Rational& weight) const;

 private:
  friend class BallProducts;

  std::vector<Entry> entries_;
  Precision precision_;
  Rounding bits_;
  /// The entries as BallProducts wants them, once it has seen this term.
  mutable std::shared_ptr<const struct BallRows> rows_;
};

/// One term for each unknown, so that a method can treat a system as one equation.
using Terms = std::vector<Term>;
/// coefficient * t^exponent.
inline Term monomial(const Coefficient& coefficient, const Coefficient& exponent) {
  return Term(coefficient, Basis::of_power(exponent));
}

/// exp(rate*t) * wave(frequency*t), for a frequency of either sign or zero.
Term oscillation(const Coefficient& rate, Wave wave = Wave::none, const Coefficient& frequency = 0);

}  // namespace odeseries
