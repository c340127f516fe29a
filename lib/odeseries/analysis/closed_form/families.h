#pragma once

#include "odeseries/analysis/closed_form/power_series.h"

namespace odeseries {

/// A kind of function, with the algorithm that fits one to a series.
struct Family {
  const char* name;
  /// An expression in PowerSeries::z(), which is only a guess. It may throw std::domain_error or LimitError
  /// in place of finding none.
  std::optional<ex> (*guess)(const PowerSeries&);
};

/// The guess of the first family that has one.
std::optional<ex> elementary_sum(const PowerSeries& series);

/// The simplest first.
const std::vector<Family>& elementary_families();

}  // namespace odeseries
