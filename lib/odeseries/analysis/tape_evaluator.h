#pragma once

#include <cmath>
#include <type_traits>
#include <vector>
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/recurrences/tape.h"
#include "odeseries/kernel/complex_ball.h"
#include "odeseries/kernel/interval.h"

namespace odeseries {

/// A constant of a model, good to the working precision.
inline Ball ball_of(const ex& constant) {
  return tightly_enclosed(to_coefficient(constant), static_cast<int>(WorkingPrecision::bits() * 3 / 10));
}

/// The values of a tape's outputs in doubles, Balls, ComplexBalls or Intervals. One that does not exist is
/// not finite.
template <class Number>
class TapeEvaluator {
 public:
  using Numbers = std::vector<Number>;

  /// With `clamping`, a root of a negative number is 0, so that an iteration may stray past the edge of the
  /// domain.
  explicit TapeEvaluator(Tape tape, bool clamping = false) : tape_(std::move(tape)), clamping_(clamping) {
    for (const Tape::Node& node : tape_.nodes()) {
      if (node.lag > 0) break;
      Numbers& own = constants_.emplace_back();
      own.push_back(number(node.operation == Tape::Operation::function ? 0 : node.constant));
      for (const Tape::Summand& summand : node.summands) own.push_back(number(summand.weight));
    }
  }

  Numbers operator()(Numbers values) const {
    values.reserve(constants_.size());
    while (values.size() < constants_.size()) values.push_back(next(values));
    Numbers outputs;
    for (const std::size_t output : tape_.outputs()) outputs.push_back(values[output]);
    return outputs;
  }

 private:
  static constexpr bool in_doubles = std::is_same_v<Number, double>;

  static Number number(const ex& constant) {
    if constexpr (in_doubles) {
      return ball_of(constant).to_double();
    } else {
      return Number{ball_of(constant)};
    }
  }

  Number next(const Numbers& values) const {
    const Tape::Node& node = tape_.nodes()[values.size()];
    const Numbers& constants = constants_[values.size()];
    if (node.operation == Tape::Operation::linear) {
      Number total = constants[0];
      for (std::size_t i = 0; i < node.summands.size(); ++i)
        total = total + constants[i + 1] * values[node.summands[i].node];
      return total;
    }
    const Number& left = values[node.left];
    if constexpr (std::is_same_v<Number, Interval>) {
      if (node.operation == Tape::Operation::product && node.left == node.right)
        return left.abs() * left.abs();
    }
    if (node.operation == Tape::Operation::product) return left * values[node.right];
    if (node.operation == Tape::Operation::quotient) return left / values[node.right];
    const bool power = node.operation == Tape::Operation::power;
    if constexpr (in_doubles) {
      if (power && clamping_ && left <= 0) return 0;
    } else if constexpr (std::is_same_v<Number, Ball>) {
      if (power && clamping_ && left.is_finite() && left.sign() <= 0) return 0;
    }
    if constexpr (in_doubles) {
      return power ? std::pow(left, constants[0]) : builtin_of(node.constant)->in_floats.narrow(left);
    } else {
      return power ? left.pow(constants[0]) : left.call(*builtin_of(node.constant));
    }
  }

  Tape tape_;
  bool clamping_;
  /// For each node that an output needs, its constant and then the weights of its summands.
  std::vector<Numbers> constants_;
};

}  // namespace odeseries
