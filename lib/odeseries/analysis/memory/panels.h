#pragma once

#include <Eigen/Core>
#include <vector>

namespace odeseries {

/// Polynomials on [0, 1], held by their values at the Gauss points.
struct PanelRule {
  explicit PanelRule(int count);

  Eigen::Index size() const { return nodes.size(); }
  /// What each value counts for at `place`.
  Eigen::VectorXd weights_at(double place) const;
  /// The larger of the two highest Legendre coefficients.
  double tail(const Eigen::Ref<const Eigen::VectorXd>& values) const {
    return (tails * values).cwiseAbs().maxCoeff();
  }

  Eigen::VectorXd nodes;
  Eigen::VectorXd weights;
  Eigen::VectorXd barycentric;
  Eigen::MatrixXd tails;
};

/// Panels that cover the time since the origin, each with the nodes of one rule.
struct Panels {
  std::size_t count() const { return ends.size() - 1; }
  Eigen::Index nodes_before(std::size_t panel) const {
    return static_cast<Eigen::Index>(panel) * rule.size();
  }
  double width(std::size_t panel) const { return ends[panel + 1] - ends[panel]; }
  double time_of(Eigen::Index node) const;
  /// The last one that begins before `time`, or the first.
  std::size_t panel_at(double time) const;
  /// What each value of that panel counts for at `time`.
  Eigen::VectorXd weights_at(double time) const;
  /// Of a function that has `values` at the nodes.
  double value_at(const std::vector<double>& values, double time) const;

  PanelRule rule;
  std::vector<double> ends{0};
};

}  // namespace odeseries
