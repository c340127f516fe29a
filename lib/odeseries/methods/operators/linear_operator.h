#pragma once

#include <memory>
#include <vector>

#include "odeseries/algebra/term.h"

namespace odeseries {

/// The L of L u + R u + N u = g: the part of an equation that is inverted exactly.
class LinearOperator {
 public:
  virtual ~LinearOperator() = default;

  virtual Term apply(const Term& u) const = 0;
  /// The u with L u = f whose start values are all zero.
  virtual Term invert(const Term& f) const = 0;

  /// L applied to `unknown`, where `t` is the time since the start.
  virtual ex expression(const GiNaC::symbol& unknown, const ex& t) const = 0;
  /// The G for which invert(f) is the integral of G(t, s) f(s) ds, both times counted from the start.
  virtual ex kernel(const ex& t, const ex& s) const = 0;
  /// What the form of the solutions takes to be positive.
  virtual std::vector<Coefficient> assumed_positive() const { return {}; }

  /// Of `order` start values, how many a solution of L u = 0 may choose, from the first on.
  virtual std::size_t free_start_values(std::size_t order) const { return order; }

  /// The u with L u = 0 and these start values.
  Term free_solution(const std::vector<Coefficient>& start_values) const;
};

/// The derivative of any order, 0 too; Caputo's or the conformable one where that is no integer. `count` is
/// the order, rounded up.
std::shared_ptr<const LinearOperator> derivative_operator(const ex& order, std::size_t count,
                                                          api::Derivative kind = api::Derivative::caputo);
/// That of an equation of the model.
inline std::shared_ptr<const LinearOperator> derivative_operator(const Model& model,
                                                                 const Equation& equation) {
  return derivative_operator(equation.order, equation.start_values.size(), model.derivative_kind());
}

/// u^(m) + (k/t) (u^(m-1) - start), as in the Lane-Emden equation. `start` is that derivative at t = 0.
std::shared_ptr<const LinearOperator> singular_operator(int order, const ex& k, const ex& start);

/// leading * (u^(m) + the sum of lower[j] u^(j)). Throws std::domain_error unless the characteristic
/// polynomial splits into linear and quadratic factors. `source_rates` are the rates and frequencies that it
/// may resonate with.
std::shared_ptr<const LinearOperator> constant_coefficient_operator(const GiNaC::exvector& lower,
                                                                    const GiNaC::exvector& source_rates,
                                                                    const ex& leading = 1);

}  // namespace odeseries
