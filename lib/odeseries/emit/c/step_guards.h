#pragma once

#include <vector>
#include "odeseries/analysis/flow/flow.h"

namespace odeseries {

/// The tape of the exported solver. Each remainder is a node `unspecified`, whose arguments are its own
/// argument, its polynomial and its formula, and which stands for the polynomial while its argument is within
/// near_reach() of 0.
Tape solver_tape(const Flow& flow);
double near_reach(const Tape::Node& remainder);

/// The check at the end of a step sees whatever rises during it. A pulse, which also falls again, can hide
/// from that check and from every coefficient, but not from the argument of the function that makes it. So
/// each such argument u may move only so far in a step.
struct StepGuard {
  enum class Kind {
    movement,   ///< by at most share * |u| + room
    remainder,  ///< as a divisor, or by `room` while it is within that of 0
    pole,       ///< by less than its distance from a pole of the tangent `value`
    turning,    ///< the base of a high power: it may turn back by about |u|/exponent
  };
  Kind kind;
  std::size_t node;
  double share = 0;
  double room = 0;
  ex exponent = 0;
  std::size_t value = 0;
};
std::vector<StepGuard> step_guards(const Tape& tape);

}  // namespace odeseries
