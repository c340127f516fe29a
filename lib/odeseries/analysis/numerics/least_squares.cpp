#include "odeseries/analysis/numerics/least_squares.h"

#include <Eigen/QR>
#include <cmath>

namespace odeseries {

std::vector<double> least_squares(
    std::vector<double> point,
    const std::function<std::vector<double>(const std::vector<double>&)>& residuals, int most_steps) {
  using Eigen::Index;
  using Eigen::VectorXd;
  // About the root of a double's precision, which balances a difference's truncation and rounding.
  constexpr double nudge = 1e-7;
  // An undamped step that gains less than this share has reached the least value.
  constexpr double least_gain = 1e-3;
  constexpr double slight_damping = 1e-6;
  constexpr double most_damping = 1e4;
  const auto at = [&](const VectorXd& x) {
    const std::vector<double> values = residuals({x.begin(), x.end()});
    return VectorXd(VectorXd::Map(values.data(), std::ssize(values)));
  };
  VectorXd x = VectorXd::Map(point.data(), std::ssize(point));
  VectorXd now = at(x);
  const Index rows = now.size();
  double damping = 1e-3;
  for (int step = 0; step < most_steps && damping < most_damping && now.squaredNorm() > 0; ++step) {
    Eigen::MatrixXd system = Eigen::MatrixXd::Zero(rows + x.size(), x.size());
    for (Index j = 0; j < x.size(); ++j) {
      const double change = nudge * std::max(std::abs(x[j]), 1e-2);
      system.col(j).head(rows) = (at(x + change * VectorXd::Unit(x.size(), j)) - now) / change;
    }
    if (!system.allFinite()) break;
    const VectorXd sizes = system.colwise().norm();
    VectorXd right = VectorXd::Zero(system.rows());
    right.head(rows) = now;
    const double before = now.squaredNorm();
    for (; damping < most_damping; damping *= 10) {
      system.bottomRows(x.size()).diagonal() = std::sqrt(damping) * sizes;
      const VectorXd trial = x - system.colPivHouseholderQr().solve(right);
      const VectorXd there = at(trial);
      if (!(there.squaredNorm() < before)) continue;
      x = trial;
      now = there;
      break;
    }
    if (now.squaredNorm() > (1 - least_gain) * before && damping < slight_damping) break;
    if (damping < most_damping) damping /= 30;
  }
  return {x.begin(), x.end()};
}

}  // namespace odeseries
