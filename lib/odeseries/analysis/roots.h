// Roots of polynomials with constant coefficients, given lowest power first.
#pragma once

#include <vector>
#include "odeseries/algebra/coefficient.h"
#include "odeseries/kernel/complex_ball.h"

namespace odeseries {

struct Roots {
  /// With multiplicity. Each part is exactly 0, or is certain of its sign and has up to 100 certain digits.
  std::vector<ComplexBall> values;
  /// False if a part is 0, or two roots are equal, only by an apparent zero.
  bool proved = true;
};
Roots complex_roots(const std::vector<Coefficient>& polynomial);

/// Rising, and each once, as located numbers that can be refined at will.
std::vector<Coefficient> real_roots(const std::vector<Coefficient>& polynomial);

/// A located number that is known only as well as the ball knows it.
Coefficient located_in(const Ball& ball);
/// Formulas in located numbers grow as those in symbols do. A long constant one becomes a located number
/// itself.
Coefficient kept_short(const Coefficient& value);

}  // namespace odeseries
