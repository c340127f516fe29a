#include <cmath>

#include "odeseries/analysis/numerics/newton.h"
#include "odeseries/kernel/gauss_element.h"
#include "odeseries/kernel/interval.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

/// atan(x) = value. From beyond 1.4, the undamped iteration diverges.
struct Arctangent : NewtonSystem<double> {
  explicit Arctangent(double wanted) : value(wanted) {}
  Vector residual(const Vector& x) override { return {std::atan(x[0]) - value}; }
  bool linearise(const Vector& x, const Vector& /*residual*/) override {
    slope = 1 / (1 + x[0] * x[0]);
    return ++jacobians > 0;
  }
  Vector correction(const Vector& gap) override { return {gap[0] / slope}; }
  Vector units(const Vector& /*x*/, const Vector& /*residual*/, const Vector& /*correction*/) override {
    return {1};
  }

  double value;
  double slope = 0;
  int jacobians = 0;
};

}  // namespace

TEST_CASE("Newton's method is damped from afar, keeps a good Jacobian, and fails where there is no zero") {
  const auto solved = [](double value, double start, double keeps_jacobian) {
    Arctangent system(value);
    std::vector<double> x{start};
    const bool converged = system.converge(x, {1e-14, 0, 50, 1e-6, keeps_jacobian}).converged;
    return std::pair(converged ? x[0] : NAN, system.jacobians);
  };
  CHECK(solved(0.5, 100, 0).first == doctest::Approx(std::tan(0.5)).epsilon(1e-14));
  CHECK(solved(0.5, 0.6, 0.25).first == doctest::Approx(std::tan(0.5)).epsilon(1e-14));
  CHECK(solved(0.5, 0.6, 0.25).second == 1);
  CHECK(solved(0.5, 0.6, 0).second > 2);
  CHECK(std::isnan(solved(2, 0, 0).first));
}

TEST_CASE("a Gauss element interpolates, differentiates and integrates the powers that it holds") {
  for (const bool with_left_end : {false, true}) {
    const auto& element = GaussElement<double>::of(8, with_left_end);
    for (int power = 1; power < element.size(); ++power) {
      const auto applied = [&](const std::vector<double>& weights) {
        double total = 0;
        for (std::size_t j = 0; j < weights.size(); ++j)
          total += weights[j] * std::pow(element.nodes[j], power);
        return total;
      };
      CHECK(std::abs(applied(element.weights_at(0.3)) - std::pow(0.3, power)) < 1e-14);
      CHECK(std::abs(applied(element.end) - 1) < 1e-14);
      CHECK(std::abs(applied(element.weights) - 1.0 / (power + 1)) < 1e-14);
      CHECK(std::abs(applied(element.slopes[4]) - power * std::pow(element.nodes[4], power - 1)) < 1e-13);
      CHECK((std::abs(applied(element.tails[1])) < 1e-14) == (power < 6));
    }
  }
}

TEST_CASE("the interval Newton method keeps a root, and finds that there is none") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 100; ++trial) {
    const int square = 2 + static_cast<int>(random() % 1000);
    const Ball root = Ball(square).call(builtin_named("sqrt"));
    const auto near = [&](double share) {
      return Interval((root * Ball(share)).widened(root.upper() * Magnitude(0.1)));
    };
    const Interval found = around_root({-square, 0, 1}, near(1.05)).value();
    const Ball whole = Ball::hull(found.low(), found.high());
    CHECK(((whole - root).contains_zero() && whole.certain_digits() > 35));
    CHECK_FALSE(around_root({-square, 0, 1}, near(1.2)));
  }
}

}  // namespace odeseries::test
