#pragma once

#include "odeseries/methods/problem.h"

namespace odeseries {

/// By theory, approximation n errs by the power first_error + n * each_step of the time.
struct Gain {
  Rational first_error;
  Rational each_step;
};

/// It needs only the problem's equations and accesses. Throws InputError if a step would lower the powers.
Gain gain_of(const Problem& problem);

}  // namespace odeseries
