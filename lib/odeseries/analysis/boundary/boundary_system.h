#pragma once

#include "odeseries/analysis/numerics/features.h"
#include "odeseries/analysis/tape_evaluator.h"
#include "odeseries/model/classes/conditions.h"

namespace odeseries {

/// A boundary value problem without symbols as a first-order system in a coordinate s, which starts at 0. The
/// time since the start is s^root, so that a solution in powers of sqrt(x) is smooth.
struct BoundarySystem {
  /// The entries of a Jacobian that are not zero.
  struct Slopes {
    std::vector<std::pair<std::size_t, std::size_t>> places;
    TapeEvaluator<double> values;
  };
  template <class Number>
  struct Functions {
    /// Of s and the states.
    TapeEvaluator<Number> rates;
    /// Of all states at each point in turn.
    TapeEvaluator<Number> conditions;
  };

  /// At the working precision. Throws InputError if a symbol has no value.
  static BoundarySystem of(const Model& model);

  template <class Number>
  const Functions<Number>& in() const {
    return std::get<Functions<Number>>(functions);
  }
  std::size_t size() const { return orders.size(); }
  double elapsed(double s) const { return std::pow(s, root); }

  /// For each state, which derivative of its unknown it is.
  std::vector<int> orders;
  std::vector<std::size_t> unknown_states;
  int root;
  /// The finite points of the conditions, rising. On the half line, one more follows where it is cut.
  Balls points;
  bool half_line;
  /// The conditions that hold a value at infinity, and those states.
  std::vector<std::size_t> limit_conditions;
  std::vector<std::size_t> limit_states;
  bool is_linear;

  std::tuple<Functions<double>, Functions<Ball>> functions;
  Slopes rate_slopes;
  Slopes condition_slopes;
  /// What the rates take roots of, as functions of s and the states.
  TapeEvaluator<double> radicands;
  /// What they divide by, where that depends on the states.
  TapeEvaluator<double> divisors;
  /// Of the rates.
  Features features;
};

}  // namespace odeseries
