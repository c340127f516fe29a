#pragma once

#include <optional>
#include <string>
#include <vector>

#include "odeseries/algebra/coefficient.h"
#include "odeseries/kernel/complex_ball.h"

namespace odeseries {

using Matrix = std::vector<std::vector<Coefficient>>;

/// What a Jacobian says about its equilibrium.
struct Stability {
  /// middle, or with a radicand the pair middle +- sqrt(radicand).
  struct Eigenvalue {
    Coefficient middle;
    std::optional<Coefficient> radicand;
  };

  /// det(lambda I - J), lowest power first.
  std::vector<Coefficient> characteristic;
  /// Its monic irreducible factors, in the same form, each as often as it divides.
  Matrix factors;
  Coefficient trace;
  Coefficient determinant;
  /// Those from the linear and quadratic factors of the characteristic polynomial.
  std::vector<Eigenvalue> simple_eigenvalues;
  /// By Routh and Hurwitz, factor by factor: every eigenvalue has a negative real part exactly when all
  /// of these are positive. Those that are plainly positive numbers are left out.
  std::vector<Coefficient> conditions;

  /// Only when the Jacobian is all numbers.
  std::vector<ComplexBall> eigenvalues;
  std::optional<std::string> type;
  /// False if the type rests on an apparent zero.
  bool type_is_proved = true;
  /// With Caputo's derivative and numbers: the order below which it is stable, and above which it is not.
  /// None with an eigenvalue 0.
  std::optional<Ball> critical_order{};
};

/// With `inexact`, the entries hold located numbers, and no formulas for eigenvalues are wanted.
Stability stability_of(const Matrix& jacobian, bool inexact);

/// All roots have a negative real part exactly when these are positive. The form is Lienard and Chipart's:
/// every second coefficient, and every second Hurwitz determinant.
std::vector<Coefficient> hurwitz_conditions(const std::vector<Coefficient>& monic);

}  // namespace odeseries
