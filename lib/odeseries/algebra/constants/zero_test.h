#pragma once

#include <string>
#include "odeseries/algebra/coefficient.h"

namespace odeseries {

enum class Zero {
  no,        ///< it is not zero at some point, or nothing suggests that it is
  proved,    ///< wherever it is real
  apparent,  ///< no sample point at any precision tried sets it apart from zero, but there is no proof
};

/// Samples only ever show that a value is not zero.
Zero zero_test(const Coefficient& value);

/// What may be dropped from a result.
inline bool vanishes(const Coefficient& value) { return zero_test(value) == Zero::proved; }
/// What may not be divided by.
inline bool may_vanish(const Coefficient& value) { return zero_test(value) != Zero::no; }
/// For a choice that is wrong either way if the answer is. Throws LimitError for an apparent zero.
bool decide_zero(const Coefficient& value);
[[noreturn]] void fail_as_undecided(const Coefficient& value);

/// A reproducible rational in (0.1, 0.9) for the symbol `name`, different for each `seed`.
numeric sample_value(const std::string& name, unsigned seed);

}  // namespace odeseries
