#pragma once

#include <optional>
#include <vector>

#include "odeseries/kernel/ball.h"
#include "odeseries/model/expressions.h"

namespace odeseries {

/// Where a solution, or a search along it, ends.
struct Breakdown {
  Ball time;
  enum class Cause {
    blow_up,
    singular_equations,
    singular_condition,
    undecided_condition,
    singular_formula,
    lost
  } cause;
  /// The term that has no value, if the end is at the start.
  std::optional<ex> term{};
  /// For a PDE, the place at which it ends first.
  Balls place{};
};

/// What the values of a reference solution rest on.
struct Evidence {
  enum class Means { none, stepping, collocation, memory, given_formula, guessed_formula };

  Means means = Means::none;
  /// Whether the radius of each value is proved, and not estimated.
  bool proved = false;
  /// Where the solution ends before a time that was asked for: at most one on each side of the start.
  std::vector<Breakdown> breakdowns{};
  /// What is known of further solutions of the same problem.
  enum class Others {
    none,        ///< there are none
    not_smooth,  ///< any other is not smooth at a singular point
    unfound,     ///< they were sought from many guesses
    unsought
  } others = Others::none;
};

}  // namespace odeseries
