#include <cmath>
#include "odeseries/kernel/complex_ball.h"
#include "odeseries/kernel/interval.h"
#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("each built-in function's ball, complex ball and interval hold libm's values") {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> uniform(0.05, 0.95);
  for (const std::string& name : builtin_names()) {
    const Builtin& function = builtin_named(name);
    for (int trial = 0; function.in_floats.narrow != nullptr && trial < 20; ++trial) {
      CAPTURE(name);
      const double x = uniform(random) + (function.domain == Builtin::Domain::from_one ? 1 : 0);
      const Ball expected = Ball(function.in_floats.narrow(x)).widened(Magnitude(1e-13));
      CHECK(expected.contains(Ball(x).call(function)));
      CHECK(expected.contains(ComplexBall{Ball(x)}.call(function).real));
      const Interval range = Interval(Ball(x + 0.01).widened(Magnitude(0.03))).call(function);
      CHECK((range.is_finite() && range.low() < expected && expected < range.high()));
    }
  }
}

TEST_CASE("an interval operation holds every result, and has none at a pole") {
  std::mt19937 random(6);
  std::uniform_real_distribution<double> uniform(-3, 3);
  const auto holds = [](const Interval& range, double value) {
    return !(Ball(value + 1e-12) < range.low()) && !(range.high() < Ball(value - 1e-12));
  };
  for (int trial = 0; trial < 500; ++trial) {
    const std::array<double, 4> x{uniform(random), uniform(random), uniform(random), uniform(random)};
    const Interval a = Interval::hull(Interval(Ball(x[0])), Interval(Ball(x[1])));
    const Interval b = Interval::hull(Interval(Ball(x[2])), Interval(Ball(x[3])));
    CHECK((a / b).is_finite() == (x[2] * x[3] > 0));
    for (int corner = 0; corner < 4; ++corner) {
      const double u = x.at(corner % 2);
      const double v = x.at(2 + corner / 2);
      CHECK((holds(a + b, u + v) && holds(a * b, u * v) && holds(a / b, u / v)));
    }
  }
}

TEST_CASE("roots are separated at any scale, and a multiple one is not") {
  for (const double scale : {1e-40, 1.0, 1e40}) {
    const Ball s(scale);
    // (x - s)(x^2 + 4 s^2).
    const auto roots = isolated_roots({-4 * s * s * s, 4 * s * s, -s, 1}).value();
    CHECK(std::ranges::count_if(
              roots, [&](const ComplexBall& z) { return z.imaginary.is_zero() && z.real.contains(s); }) == 1);
    CHECK(std::ranges::count_if(roots, [&](const ComplexBall& z) { return z.overlaps({0, 2 * s}); }) == 1);
  }
  CHECK_FALSE(isolated_roots({1, -2, 1}));
}

}  // namespace odeseries::test
