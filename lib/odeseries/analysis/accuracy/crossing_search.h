#pragma once

#include <optional>
#include <vector>
#include "odeseries/analysis/flow/stepper.h"

namespace odeseries {

struct Crossing {
  Ball time;
  Balls values;  ///< of the unknowns
  /// The sides change order there, or are exactly equal. Otherwise they only cannot be told apart.
  bool is_certain;
};

struct CrossingList {
  std::vector<Crossing> crossings;
  /// Where the search had to end early.
  std::optional<Breakdown> breakdown;
  /// The condition holds at every time, so no times are listed.
  bool always = false;
  bool always_is_proved = false;
};

/// left = right, where none of the divisors is zero. All are functions of a flow's variable and states.
struct Equality {
  ex left;
  ex right;
  GiNaC::exvector divisors;
};

/// Every time from the start to `until` at which the condition holds, with the values of `shown` there.
CrossingList search_crossings(const Flow& flow, const Equality& condition, const GiNaC::exvector& shown,
                              const Coefficient& until);

}  // namespace odeseries
