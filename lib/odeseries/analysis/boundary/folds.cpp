#include "odeseries/analysis/boundary/folds.h"

#include <Eigen/Core>
#include <cmath>

namespace odeseries {
namespace {

using Eigen::VectorXd;

// Lengths are root mean squares, in units of the first solution's sizes.
constexpr double first_stride = 0.05;
constexpr double shortest_stride = 1e-3;
constexpr double largest_size = 12;
constexpr double on_curve = 1e-5;
constexpr int most_strides = 40;
constexpr int most_corrections = 6;

class Curve {
 public:
  struct Point {
    VectorXd values;
    double miss;
    /// The change of the values with the miss.
    VectorXd slope{};
  };

  Curve(const Collocation& equations, const Spline<double>& u, std::size_t condition)
      : equations_(equations), u_(u), condition_(condition), units_(std::ssize(u.values)) {
    const std::vector<double> scales = equations.scales(u.sizes());
    for (Eigen::Index k = 0; k < units_.size(); ++k)
      units_[k] = scales[k % u.size] * std::sqrt(units_.size());
  }

  Point first() const { return {scaled(u_.values), 0}; }

  Spline<double> spline(const VectorXd& values) const {
    Spline<double> own = u_;
    VectorXd::Map(own.values.data(), values.size()) = values.cwiseProduct(units_);
    return own;
  }

  /// Onto the curve, at right angles to `direction`; without one, at the same miss. One Jacobian serves all
  /// corrections.
  std::optional<Point> corrected(Point point, const VectorXd& direction = {}) const {
    *equations_.allowance -= static_cast<long>(u_.intervals());
    const Linearisation jacobian(equations_, spline(point.values));
    std::vector<double> push(u_.values.size());
    push[condition_] = 1;
    point.slope = scaled(jacobian.correction(push));
    for (int round = 0; round < most_corrections; ++round) {
      std::vector<double> gaps = equations_.residual(spline(point.values));
      gaps[condition_] -= point.miss;
      const VectorXd back = scaled(jacobian.correction(gaps));
      const double more = direction.size() == 0 ? 0 : direction.dot(back) / direction.dot(point.slope);
      const VectorXd change = more * point.slope - back;
      point.values += change;
      point.miss += more;
      if (!(change.norm() < 1)) break;
      if (change.norm() < on_curve * (1 + point.values.norm())) return point;
    }
    return std::nullopt;
  }

 private:
  VectorXd scaled(const std::vector<double>& values) const {
    return VectorXd::Map(values.data(), units_.size()).cwiseQuotient(units_);
  }

  const Collocation& equations_;
  const Spline<double>& u_;
  std::size_t condition_;
  VectorXd units_;
};

}  // namespace

std::vector<Spline<double>> beyond_folds(const Collocation& equations, const Spline<double>& u,
                                         std::size_t condition) {
  std::vector<Spline<double>> guesses;
  const Curve curve(equations, u, condition);
  const std::optional<Curve::Point> start = curve.corrected(curve.first());
  for (const double side : start ? std::vector{1.0, -1.0} : std::vector<double>()) {
    Curve::Point point = *start;
    VectorXd direction = side * point.slope.normalized();
    double stride = first_stride;
    for (int count = 0; count < most_strides && stride > shortest_stride &&
                        point.values.norm() < largest_size && *equations.allowance > 0;
         ++count) {
      const std::optional<Curve::Point> next = curve.corrected(
          {point.values + stride * direction, point.miss + stride / direction.dot(point.slope)}, direction);
      stride *= next ? 1.6 : 0.4;
      if (!next) continue;
      if (next->miss * point.miss < 0)
        guesses.push_back(curve.spline(point.values + point.miss / (point.miss - next->miss) *
                                                          (next->values - point.values)));
      point = *next;
      direction = std::copysign(1.0, direction.dot(point.slope)) * point.slope.normalized();
    }
  }
  return guesses;
}

}  // namespace odeseries
