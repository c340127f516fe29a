// Quadrature and linear algebra in balls, at the working precision.
#pragma once

#include <optional>

#include "odeseries/kernel/ball.h"

namespace odeseries {

struct Quadrature {
  Balls nodes;
  Balls weights;
};

/// Gauss and Legendre's rule on [0, 1], with rising nodes.
Quadrature gauss_legendre(int count);

/// The x with rows * x = right. None unless the matrix is certainly regular.
std::optional<Balls> solve_linear(const std::vector<Balls>& rows, const Balls& right);

}  // namespace odeseries
