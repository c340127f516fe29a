// How many digits a closed form loses when it is evaluated in floats.
#pragma once

#include <optional>

#include "odeseries/methods/solution.h"

namespace odeseries {

/// Sums of exponentials and waves cancel near the start. Within `time` of it, their Taylor series through
/// `degree` stands in for them, to more digits than a long double has.
struct NearStart {
  Rational time;
  int degree;
};
/// For a solution without symbols. None if it has only powers of time.
std::optional<NearStart> near_start(const Solution& solution);

/// For a PDE, the divisors in space alone, such as r in u_r/r or sin(r)/r, near whose zeros functions in the
/// terms may cancel.
GiNaC::exvector cancelling_divisors(const Model& model);

struct Cancellation {
  double digits;
  double elapsed_time;
};
/// The most digits that the terms of a sum lose to each other, at some times from `from` on.
Cancellation worst_cancellation(const Solution& solution, const Rational& from);

}  // namespace odeseries
