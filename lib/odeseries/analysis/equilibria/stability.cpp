#include "odeseries/analysis/equilibria/stability.h"

#include <algorithm>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/analysis/roots.h"

namespace odeseries {
namespace {

using Coefficients = std::vector<Coefficient>;

/// By the Faddeev-LeVerrier recursion, which divides only by integers.
Coefficients characteristic_polynomial(const Matrix& a) {
  const std::size_t n = a.size();
  Coefficients polynomial(n + 1, 1);
  Matrix product(n, Coefficients(n));
  for (std::size_t k = 1; k <= n; ++k) {
    Matrix shifted = product;
    for (std::size_t i = 0; i < n; ++i) shifted[i][i] = shifted[i][i] + polynomial[n - k + 1];
    Coefficients diagonal;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        Coefficients parts;
        for (std::size_t l = 0; l < n; ++l) parts.push_back(a[i][l] * shifted[l][j]);
        product[i][j] = kept_short(Coefficient::sum(parts));
      }
      diagonal.push_back(product[i][i]);
    }
    polynomial[n - k] = kept_short(Coefficient::sum(diagonal)).scaled(-1 / Rational(k));
  }
  return polynomial;
}

Coefficient determinant_from(const Coefficients& characteristic) {
  return characteristic.size() % 2 == 1 ? characteristic[0] : -characteristic[0];
}

void add_condition(Coefficients& conditions, const Coefficient& condition) {
  const Coefficient own = condition.is_constant() && may_vanish(condition) ? 0 : condition;
  if (!(own.is_constant() && sign_of(own) > 0) && std::ranges::count(conditions, own) == 0)
    conditions.push_back(own);
}

void find_eigenvalues(Stability& stability) {
  for (const Coefficients& factor : stability.factors) {
    Roots roots = complex_roots(factor);
    std::ranges::move(roots.values, std::back_inserter(stability.eigenvalues));
    stability.type_is_proved = stability.type_is_proved && roots.proved;
  }
  std::ranges::stable_sort(stability.eigenvalues, [](const ComplexBall& a, const ComplexBall& b) {
    const int order = (a.real - b.real).sign();
    return order != 0 ? order < 0 : (a.imaginary - b.imaginary).sign() > 0;
  });
}

std::string type_of(const std::vector<ComplexBall>& eigenvalues) {
  const auto any = [&](auto test) { return std::ranges::any_of(eigenvalues, test); };
  const bool growing = any([](const ComplexBall& z) { return z.real.sign() > 0; });
  const bool decaying = any([](const ComplexBall& z) { return z.real.sign() < 0; });
  const bool turning = any([](const ComplexBall& z) { return !z.imaginary.is_zero(); });
  if (any([](const ComplexBall& z) { return z.real.is_zero(); })) {
    if (!growing && !decaying &&
        !any([](const ComplexBall& z) { return z.real.is_zero() && z.imaginary.is_zero(); }))
      return "centre of the linearisation";
    return growing ? "unstable, non-hyperbolic" : "non-hyperbolic";
  }
  if (growing && decaying) return turning ? "saddle-focus" : "saddle";
  return std::string(growing ? "unstable" : "stable") + (turning ? " focus" : " node");
}

}  // namespace

Coefficients hurwitz_conditions(const Coefficients& monic) {
  const int n = static_cast<int>(monic.size()) - 1;
  const auto a = [&](int k) { return k < 0 || k > n ? Coefficient(0) : monic[n - k]; };
  Coefficients conditions;
  for (int k = n; k > 0; k -= 2) conditions.push_back(a(k));
  for (int size = n - 1; size > 0; size -= 2) {
    Matrix hurwitz(size);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) hurwitz[i].push_back(a(2 * j - i + 1));
    }
    conditions.push_back(determinant_from(characteristic_polynomial(hurwitz)));
  }
  return conditions;
}

Stability stability_of(const Matrix& jacobian, bool inexact) {
  Stability stability;
  stability.characteristic = characteristic_polynomial(jacobian);
  const Generator lambda(GiNaC::symbol(), Formula::symbol("_lambda"));
  Coefficient whole = 0;
  for (auto part = stability.characteristic.rbegin(); part != stability.characteristic.rend(); ++part) {
    const Zero zero = part->is_constant() ? zero_test(*part) : Zero::no;
    if (zero != Zero::no) *part = 0;
    stability.type_is_proved = stability.type_is_proved && zero != Zero::apparent;
    whole = whole * Coefficient(lambda) + *part;
  }
  stability.trace = -stability.characteristic[jacobian.size() - 1];
  stability.determinant = determinant_from(stability.characteristic);
  stability.factors = monic_factors(whole, lambda);
  for (const Coefficients& factor : stability.factors) {
    if (factor.size() == 2 && !inexact) stability.simple_eigenvalues.push_back({-factor[0], std::nullopt});
    if (factor.size() == 3 && !inexact)
      stability.simple_eigenvalues.push_back({-factor[1] / 2, factor[1] * factor[1] / 4 - factor[0]});
    for (const Coefficient& condition : hurwitz_conditions(factor))
      add_condition(stability.conditions, condition);
  }
  if (std::ranges::all_of(stability.characteristic, &Coefficient::is_constant)) {
    find_eigenvalues(stability);
    stability.type = type_of(stability.eigenvalues);
  }
  return stability;
}

}  // namespace odeseries
