#include "odeseries/methods/sampled/mesh_integral.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "odeseries/base/guard.h"

namespace odeseries {
namespace {

/// The weights at the Gauss points for the integral of (1 - s)^(order - 1) f(s) over [0, 1], from the moments
/// of Legendre's polynomials.
std::vector<long double> weights_to_end(const GaussElement<long double>& element, long double order) {
  std::vector<long double> weights;
  for (const long double node : element.nodes) {
    long double total = 0;
    long double moment = 1 / order;
    long double before = 0;
    long double legendre = 1;
    for (int k = 0; k < element.size(); ++k) {
      total += (2 * k + 1) * legendre * moment;
      before = std::exchange(legendre, ((2 * k + 1) * (2 * node - 1) * legendre - k * before) / (k + 1));
      moment *= (k + 1 - order) / (k + 1 + order);
    }
    weights.push_back(element.weights[weights.size()] * total);
  }
  return weights;
}

struct Stretch {
  std::size_t panel;
  long double from;
  long double to;
};

/// With a `singular` point, each stretch either ends there or is at most twice as long as its distance from
/// it.
std::vector<Stretch> stretches_of(const Mesh& mesh, long double from, long double to,
                                  std::optional<long double> singular) {
  std::vector<Stretch> all;
  for (std::size_t panel = mesh.panel_of(from); panel <= mesh.panel_of(to); ++panel) {
    const long double first = panel == mesh.panel_of(from) ? from : mesh.ends()[panel];
    long double last = panel == mesh.panel_of(to) ? to : mesh.ends()[panel + 1];
    while (singular && *singular > last && last - first > 2 * (*singular - last)) {
      all.push_back({panel, last - 2 * (*singular - last), last});
      last = all.back().from;
    }
    if (first != last) all.push_back({panel, first, last});
  }
  return all;
}

}  // namespace

MeshIntegral::MeshIntegral(const Mesh& mesh, const Shape& shape)
    : nodes_(mesh.nodes()),
      end_weights_(weights_to_end(mesh.element(), shape.order)),
      roughness_(mesh.panels()) {
  for (const long double time : mesh.times()) rows_.push_back(row_at(time, mesh, shape));
}

MeshIntegral::Row MeshIntegral::row_at(long double time, const Mesh& mesh, const Shape& shape) {
  poll_cancellation();
  const GaussElement<long double>& element = mesh.element();
  long double from = shape.lower.value_or(time);
  long double to = shape.upper.value_or(time);
  const int sign = std::abs(from) > std::abs(to) ? -1 : 1;
  if (sign < 0) std::swap(from, to);
  const bool is_weighted = shape.order != 1;
  const std::vector<Stretch> stretches =
      stretches_of(mesh, from, to, is_weighted ? std::optional(time) : std::nullopt);
  Values places(stretches.size() * nodes_);
  for (std::size_t k = 0; k < places.size(); ++k) {
    const Stretch& own = stretches[k / nodes_];
    places[k] = own.from + (own.to - own.from) * element.nodes[k % nodes_];
  }
  const Values kernel = shape.kernel ? shape.kernel(time, places) : Values(1, places.size());

  Row row{mesh.panel_of(from), {}};
  row.weights.resize((mesh.panel_of(to) + 1 - row.first_panel) * nodes_);
  long double kernel_size = 0;
  for (std::size_t k = 0; k < places.size(); ++k) {
    const auto& [panel, first, last] = stretches[k / nodes_];
    const std::size_t j = k % nodes_;
    kernel_size += std::abs(kernel[k] * (last - first)) * element.weights[j];
    const long double weight =
        sign * kernel[k] *
        (!is_weighted   ? (last - first) * element.weights[j]
         : last == time ? std::pow(last - first, shape.order) * end_weights_[j]
                        : (last - first) * element.weights[j] *
                              std::exp((shape.order - 1) * std::log(time - places[k])));
    long double* own = &row.weights[(panel - row.first_panel) * nodes_];
    if (first == mesh.ends()[panel] && last == mesh.ends()[panel + 1]) {
      own[j] += weight;
      continue;
    }
    for (const long double share : element.weights_at((places[k] - mesh.ends()[panel]) / mesh.width(panel)))
      *own++ += weight * share;
  }
  for (std::size_t k = 0; kernel_size > 0 && shape.kernel && k < stretches.size(); ++k) {
    long double& worst = roughness_[stretches[k].panel];
    worst = std::max(
        worst, mesh.tail(kernel[mesh.on(k)]) * std::abs(stretches[k].to - stretches[k].from) / kernel_size);
  }
  return row;
}

Values MeshIntegral::operator()(const Values& f) const {
  Values result(rows_.size());
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    const auto& [first_panel, weights] = rows_[k];
    result[k] = std::inner_product(weights.begin(), weights.end(), &f[first_panel * nodes_], 0.0L);
  }
  return result;
}

}  // namespace odeseries
