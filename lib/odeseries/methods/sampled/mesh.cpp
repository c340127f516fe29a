#include "odeseries/methods/sampled/mesh.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace odeseries {
namespace {

long double weighted_sum(const std::vector<long double>& weights, const long double* values) {
  return std::inner_product(weights.begin(), weights.end(), values, 0.0L);
}

/// What each value counts for in the integral from 0 to each node.
const std::vector<std::vector<long double>>& primitive_weights(const GaussElement<long double>& element) {
  thread_local std::map<std::ptrdiff_t, std::vector<std::vector<long double>>> known;
  auto& rows = known[element.size()];
  while (rows.size() < element.nodes.size()) {
    const long double end = element.nodes[rows.size()];
    std::vector<long double>& row = rows.emplace_back(element.size());
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::vector<long double> shares = element.weights_at(end * element.nodes[k]);
      for (std::size_t j = 0; j < row.size(); ++j) row[j] += end * element.weights[k] * shares[j];
    }
  }
  return rows;
}

}  // namespace

Mesh::Mesh(std::vector<long double> ends, int nodes_a_panel)
    : ends_(std::move(ends)),
      element_(&GaussElement<long double>::of(nodes_a_panel, false)),
      times_(panels() * nodes()) {
  for (std::size_t k = 0; k < size(); ++k)
    times_[k] = ends_[k / nodes()] + width(k / nodes()) * element_->nodes[k % nodes()];
}

std::size_t Mesh::panel_of(long double time) const {
  const auto is_before = [&](long double end) { return ends_.back() > 0 ? end < time : end > time; };
  return std::partition_point(ends_.begin() + 1, ends_.end() - 1, is_before) - ends_.begin() - 1;
}

long double Mesh::value_at(const Values& values, long double time) const {
  const std::size_t panel = panel_of(time);
  return weighted_sum(element_->weights_at((time - ends_[panel]) / width(panel)), &values[panel * nodes()]);
}

Values Mesh::primitive(const Values& own, std::size_t panel) const {
  const auto& rows = primitive_weights(*element_);
  Values result(nodes());
  for (std::size_t k = 0; k < nodes(); ++k) result[k] = width(panel) * weighted_sum(rows[k], &own[0]);
  return result;
}

long double Mesh::integral(const Values& own, std::size_t panel) const {
  return width(panel) * weighted_sum(element_->weights, &own[0]);
}

long double Mesh::tail(const Values& own) const {
  return std::abs(weighted_sum(element_->tails[0], &own[0])) +
         std::abs(weighted_sum(element_->tails[1], &own[0]));
}

long double peak_of(const Values& values) {
  long double largest = 0;
  for (const long double value : values) {
    if (std::isnan(value)) return value;
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

}  // namespace odeseries
