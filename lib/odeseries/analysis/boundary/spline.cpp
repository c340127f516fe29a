#include "odeseries/analysis/boundary/spline.h"

#include <algorithm>
#include <map>

#include "odeseries/kernel/numerics.h"

namespace odeseries {
namespace {

template <class Number>
Number from_ball(const Ball& value) {
  if constexpr (std::is_same_v<Number, double>) {
    return value.to_double();
  } else {
    return value.midpoint();
  }
}

template <class Number>
std::vector<Number> from_balls(const Balls& values) {
  std::vector<Number> numbers;
  std::ranges::transform(values, std::back_inserter(numbers), from_ball<Number>);
  return numbers;
}

Element<Ball> gauss_element(int stages) {
  const WorkingPrecision precision(2 * spline_bits);
  const Quadrature rule = gauss_legendre(stages);
  Element<Ball> element{rule.nodes, {}, {}, {}, {}};
  Balls& nodes = element.nodes;
  nodes.insert(nodes.begin(), Ball());
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    Ball product = 1;
    for (std::size_t k = 0; k < nodes.size(); ++k)
      product = k == j ? product : product * (nodes[j] - nodes[k]);
    element.barycentric.push_back(1 / product);
  }
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    Balls& row = element.slopes.emplace_back(nodes.size());
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      if (k == j) continue;
      row[k] = element.barycentric[k] / element.barycentric[j] / (nodes[j] - nodes[k]);
      row[j] = row[j] - row[k];
    }
    Balls legendre{1, 2 * nodes[j] - 1};
    for (int n = 1; n + 1 < stages; ++n)
      legendre.push_back(((2 * n + 1) * legendre[1] * legendre[n] - n * legendre[n - 1]) / (n + 1));
    for (const int back : {1, 2})
      element.tails.at(back - 1).push_back(
          j == 0 ? Ball() : (2 * (stages - back) + 1) * rule.weights[j - 1] * legendre[stages - back]);
  }
  element.end = element.weights_at(1);
  return element;
}

}  // namespace

template <class Number>
const Element<Number>& Element<Number>::with_stages(int stages) {
  thread_local std::map<int, Element> known;
  if (const auto found = known.find(stages); found != known.end()) return found->second;
  const Element<Ball> exact = gauss_element(stages);
  const WorkingPrecision precision(spline_bits);
  Element own{from_balls<Number>(exact.nodes),
              from_balls<Number>(exact.barycentric),
              {},
              from_balls<Number>(exact.end),
              {from_balls<Number>(exact.tails[0]), from_balls<Number>(exact.tails[1])}};
  std::ranges::transform(exact.slopes, std::back_inserter(own.slopes), from_balls<Number>);
  return known.emplace(stages, std::move(own)).first->second;
}

template <class Number>
std::vector<Number> Element<Number>::weights_at(const Number& place) const {
  Numbers weights = barycentric;
  Number before = 1;
  Number after = 1;
  for (std::size_t j = 0, k = nodes.size() - 1; j < nodes.size(); ++j, --k) {
    weights[j] = weights[j] * before;
    weights[k] = weights[k] * after;
    before = before * (place - nodes[j]);
    after = after * (place - nodes[k]);
  }
  return weights;
}

template <class Number>
Spline<Number> Spline<Number>::of(const std::function<Numbers(const Number&)>& function,
                                  std::vector<double> mesh, int stages, const Balls& exact_points) {
  Spline spline{std::move(mesh), {}, stages, 0, {}};
  for (const double end : spline.mesh) {
    const auto exact = std::ranges::find(exact_points, end, &Ball::to_double);
    spline.ends.push_back(exact != exact_points.end() ? from_ball<Number>(*exact) : Number(end));
  }
  const auto add = [&](const Number& s) {
    const Numbers states = function(s);
    spline.size = states.size();
    spline.values.insert(spline.values.end(), states.begin(), states.end());
  };
  for (std::size_t i = 0; i < spline.intervals(); ++i) {
    for (std::size_t j = 0; j < spline.nodes_an_interval(); ++j) add(spline.place(i, j));
  }
  add(spline.ends.back());
  return spline;
}

template <class Number>
std::size_t Spline<Number>::interval_of(double s) const {
  return std::upper_bound(mesh.begin() + 1, mesh.end() - 1, s) - mesh.begin() - 1;
}

template <class Number>
Number Spline<Number>::combined(std::size_t interval, const Numbers& weights, std::size_t state) const {
  Number total = 0;
  for (std::size_t j = 0; j < weights.size(); ++j)
    total = total + weights[j] * values[index(interval, j) + state];
  return total;
}

template <class Number>
std::vector<Number> Spline<Number>::operator()(const Number& s) const {
  const std::size_t i = interval_of(as_double(s));
  const Numbers weights = element().weights_at((s - ends[i]) / width(i));
  Numbers result;
  for (std::size_t state = 0; state < size; ++state) result.push_back(combined(i, weights, state));
  if constexpr (std::is_same_v<Number, Ball>) return from_balls<Ball>(result);
  return result;
}

template <class Number>
std::vector<double> Spline<Number>::sizes(double reach) const {
  std::vector<double> largest(size);
  for (std::size_t k = 0; k < index(interval_of(reach) + 1) + size; ++k)
    largest[k % size] = std::max(largest[k % size], std::abs(as_double(values[k])));
  return largest;
}

template <class Number>
std::vector<double> Spline<Number>::roughness(const std::vector<double>& scales) const {
  std::vector<double> worst(intervals());
  for (std::size_t i = 0; i < intervals(); ++i) {
    for (std::size_t state = 0; state < size; ++state) {
      for (const Numbers& tail : element().tails)
        worst[i] = std::max(worst[i], std::abs(as_double(combined(i, tail, state))) / scales[state]);
    }
  }
  return worst;
}

Spline<double> in_doubles(const Spline<Ball>& spline) {
  return {spline.mesh, spline.mesh, spline.stages, spline.size, from_balls<double>(spline.values)};
}

template struct Element<double>;
template struct Element<Ball>;
template struct Spline<double>;
template struct Spline<Ball>;

}  // namespace odeseries
