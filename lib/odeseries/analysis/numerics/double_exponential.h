#pragma once

#include <cln/rational.h>

#include <optional>
#include <vector>

#include "odeseries/kernel/ball.h"

namespace odeseries {

/// The rule of Takahasi and Mori, "Double Exponential Formulas for Numerical Integration", on [0, 1]. It
/// takes a fractional power at an end as it takes a smooth function, and every second node makes a coarser
/// rule.
struct DoubleExponential {
  DoubleExponential();

  /// From a value at each node. None unless the coarser rule and the ends leave three digits of the
  /// integrand's size.
  std::optional<Ball> integral(const std::vector<std::optional<Ball>>& values) const;

  std::vector<cln::cl_RA> nodes;
  Balls weights;
};

}  // namespace odeseries
