#pragma once

#include <cmath>
#include <functional>
#include <memory>

#include "odeseries/analysis/numerics/newton.h"
#include "odeseries/kernel/gauss_element.h"

namespace odeseries {

/// A continuous function from s to the states, which is a polynomial on each interval of a mesh.
template <class Number>
struct Spline {
  using Numbers = std::vector<Number>;

  /// `function` at each node. `exact_points` are the mesh's points that no double holds.
  static Spline of(const std::function<Numbers(const Number&)>& function, std::vector<double> mesh,
                   int stages, const Balls& exact_points);

  const GaussElement<Number>& element() const { return GaussElement<Number>::of(stages, true); }
  std::size_t intervals() const { return mesh.size() - 1; }
  std::size_t nodes_an_interval() const { return stages + 1; }
  /// Where the states of a node begin. Node 0 of the interval after the last is the right end.
  std::size_t index(std::size_t interval, std::size_t node = 0) const {
    return (interval * nodes_an_interval() + node) * size;
  }
  Numbers states(std::size_t interval, std::size_t node = 0) const {
    const auto first = values.begin() + static_cast<std::ptrdiff_t>(index(interval, node));
    return {first, first + static_cast<std::ptrdiff_t>(size)};
  }
  Number width(std::size_t interval) const { return ends[interval + 1] - ends[interval]; }
  Number place(std::size_t interval, std::size_t node) const {
    return ends[interval] + width(interval) * element().nodes[node];
  }
  std::size_t interval_of(double s) const;

  Numbers operator()(const Number& s) const;
  /// The sum of weight * value over an interval's nodes, for one state.
  Number combined(std::size_t interval, const Numbers& weights, std::size_t state) const;
  /// For each state, its largest size up to `reach`.
  std::vector<double> sizes(double reach = HUGE_VAL) const;
  /// For each interval, how far it is from being resolved, in units of `scales`.
  std::vector<double> roughness(const std::vector<double>& scales) const;

  std::vector<double> mesh;
  Numbers ends;
  int stages;
  std::size_t size;
  Numbers values;
};

Spline<double> in_doubles(const Spline<Ball>& spline);

}  // namespace odeseries
