#pragma once

#include <Eigen/Core>
#include <vector>

#include "odeseries/analysis/numerics/newton.h"
#include "odeseries/kernel/gauss_element.h"

namespace odeseries {

using PanelRule = GaussElement<double>;

inline Eigen::Map<const Eigen::VectorXd> as_column(const std::vector<double>& values) {
  return {values.data(), std::ssize(values)};
}

/// The larger of the two highest Legendre coefficients of a function with these values at the nodes.
inline double tail_of(const PanelRule& rule, const Eigen::Ref<const Eigen::VectorXd>& values) {
  return std::max(std::abs(as_column(rule.tails[0]).dot(values)),
                  std::abs(as_column(rule.tails[1]).dot(values)));
}

/// Times that differ by this share of themselves are the same but for rounding.
constexpr double time_rounding = 1e-14;

/// Panels that cover the time since the origin, each with the nodes of one rule.
struct Panels {
  std::size_t count() const { return ends.size() - 1; }
  Eigen::Index nodes_before(std::size_t panel) const {
    return static_cast<Eigen::Index>(panel) * rule->size();
  }
  double width(std::size_t panel) const { return ends[panel + 1] - ends[panel]; }
  double time_of(Eigen::Index node) const;
  /// The last one that begins before `time`, or the first.
  std::size_t panel_at(double time) const;
  /// What each value of that panel counts for at `time`.
  Eigen::VectorXd weights_at(double time) const;
  /// Of a function that has `values` at the nodes.
  double value_at(const std::vector<double>& values, double time) const;

  const PanelRule* rule;
  std::vector<double> ends{0};
};

}  // namespace odeseries
