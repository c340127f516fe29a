#pragma once

#include <vector>

#include "odeseries/algebra/coefficient.h"
#include "odeseries/base/lists.h"

namespace odeseries {

/// The deformation equation (1 - q) L[u - u_0] = H(q) N[u] holds q only in z = -H/(1 - q - H), which is q
/// itself for H = -q. So each approximation is a weighted sum of the components at hbar = -1, and one series
/// serves every H that all unknowns share.
///
/// What each component at hbar = -1 counts for in the sum of this order: for number k, the coefficients of
/// z^k through q^order.
template <class Number>
std::vector<Number> shares(int order, const std::vector<Rational>& controls) {
  std::vector<Number> total{Number(1)};
  std::vector<Number> power(order + 1, Number(0));
  power[0] = 1;
  const auto h = mapped<Number>(controls, [](const Rational& control) { return Number(control); });
  for (int k = 1; k <= order; ++k) {
    // From (1 - q - H) z^k = -H z^(k - 1).
    std::vector<Number> next(order + 1, Number(0));
    Number& sum = total.emplace_back(0);
    for (int m = k; m <= order; ++m) {
      next[m] = next[m - 1];
      for (int j = 1; j <= std::min(m, static_cast<int>(h.size())); ++j)
        next[m] = next[m] + h[j - 1] * (next[m - j] - power[m - j]);
      sum = sum + next[m];
    }
    power = std::move(next);
  }
  return total;
}

}  // namespace odeseries
