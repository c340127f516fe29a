#include "odeseries/analysis/memory/panels.h"

#include <algorithm>

#include "odeseries/kernel/numerics.h"

namespace odeseries {

PanelRule::PanelRule(int count) : nodes(count), weights(count), barycentric(count), tails(2, count) {
  const WorkingPrecision precision(128);
  const Quadrature rule = gauss_legendre(count);
  for (int j = 0; j < count; ++j) {
    nodes[j] = rule.nodes[j].to_double();
    weights[j] = rule.weights[j].to_double();
    Ball product = 1;
    for (int k = 0; k < count; ++k) product = k == j ? product : product * (rule.nodes[j] - rule.nodes[k]);
    barycentric[j] = (1 / product).to_double();
    std::pair<double, double> legendre{1, 2 * nodes[j] - 1};
    for (int n = 1; n + 1 < count; ++n)
      legendre = {legendre.second,
                  ((2 * n + 1) * (2 * nodes[j] - 1) * legendre.second - n * legendre.first) / (n + 1)};
    tails.col(j) << (2 * count - 3) * weights[j] * legendre.first,
        (2 * count - 1) * weights[j] * legendre.second;
  }
}

Eigen::VectorXd PanelRule::weights_at(double place) const {
  Eigen::VectorXd shares(size());
  for (Eigen::Index j = 0; j < size(); ++j) {
    if (place == nodes[j]) return Eigen::VectorXd::Unit(size(), j);
    shares[j] = barycentric[j] / (place - nodes[j]);
  }
  return shares / shares.sum();
}

double Panels::time_of(Eigen::Index node) const {
  const auto panel = static_cast<std::size_t>(node / rule.size());
  return ends[panel] + width(panel) * rule.nodes[node % rule.size()];
}

std::size_t Panels::panel_at(double time) const {
  return std::lower_bound(ends.begin() + 1, ends.end() - 1, time) - ends.begin() - 1;
}

Eigen::VectorXd Panels::weights_at(double time) const {
  const std::size_t panel = panel_at(time);
  return rule.weights_at((time - ends[panel]) / width(panel));
}

double Panels::value_at(const std::vector<double>& values, double time) const {
  return weights_at(time).dot(Eigen::VectorXd::Map(&values[nodes_before(panel_at(time))], rule.size()));
}

}  // namespace odeseries
