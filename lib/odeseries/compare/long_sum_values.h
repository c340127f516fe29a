#pragma once

#include "odeseries/algebra/coefficient.h"
#include "odeseries/read/claims/long_sums.h"

namespace odeseries {

/// One for each sum. Throws std::domain_error for a factor that has no value.
std::vector<Coefficient> values_of(const LongSums& long_sums);

}  // namespace odeseries
