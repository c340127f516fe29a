#pragma once

#include <optional>
#include <string>
#include <vector>
#include "odeseries/algebra/recurrences/tape.h"

namespace odeseries {

/// A sum such as 1 - exp(-y), whose constant cancels its functions where those are flat or at 0. In doubles a
/// small y would lose all its digits.
struct CancellingSum {
  /// A weight, and the solver's C for a function less its limit.
  std::vector<std::pair<ex, std::string>> differences;
  Tape::Node rest;
};
std::optional<CancellingSum> without_cancellation(const Tape& tape, const Tape::Node& sum);

}  // namespace odeseries
