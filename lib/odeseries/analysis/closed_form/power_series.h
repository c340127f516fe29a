// Power series, and the rational functions that they may be.
#pragma once

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/base/error.h"

namespace odeseries {

/// A series in whole powers of a variable, known through a degree.
struct PowerSeries {
  /// The variable, and a second one for a function of it.
  static const GiNaC::symbol& z() { return named_symbol("_z"); }
  static const GiNaC::symbol& v() { return named_symbol("_v"); }

  /// `function`, an expression in v(), of this series. Throws std::domain_error if that has no series.
  PowerSeries mapped(const ex& function) const;
  /// The series of an expression in z(), through the same degree.
  Term alike(const ex& e) const { return to_term(e, z(), 0, {degree, false}).truncated(degree); }
  PowerSeries slope() const;
  Coefficient operator[](int power) const { return term.coefficient(Basis::of_power(power)); }

  Term term;
  int degree;
};

/// above(v) / below(v), where v is tanh(k z) / k for the square k^2 = `square`. That is z for 0, and a
/// tangent for a negative square.
struct RationalForm {
  ex variable() const;
  ex expression() const;

  Coefficient square;
  Coefficient above;
  Coefficient below;
};

/// A guess that meets a pole or a limit is no guess.
template <class Work>
auto tried(Work work) -> decltype(work()) {
  try {
    return work();
  } catch (const std::domain_error&) {
    return {};
  } catch (const std::overflow_error&) {
    return {};
  } catch (const LimitError&) {
    return {};
  }
}

/// Each is a guess.
std::optional<RationalForm> as_rational(const PowerSeries& series);
std::optional<RationalForm> as_rational_in_exponential(const PowerSeries& series);

/// With its numerator factored.
ex factored(const Coefficient& value);
/// The one that prints shorter.
ex shorter(const ex& a, const ex& b);

}  // namespace odeseries
