#pragma once

// A solution outside the families may be inside them after a change that its equation suggests.

#include "odeseries/analysis/closed_form/power_series.h"
#include "odeseries/model/model.h"

namespace odeseries {

/// A guess, in the model's variable, of the sum of a series in the time since the start. If the start is not
/// 0, the series is also tried as one in log(t). If `widely`, so are its square, and its products with powers
/// of t and with the equations' exponentials.
std::optional<ex> sum_in_some_view(const Model& model, const PowerSeries& series, bool widely);

/// One equation of first order in a new unknown, such as sin(y) or exp(y/t).
struct ChangedUnknown {
  Model model;
  /// The old unknown, in the new one, which has taken its name.
  ex old;
};
/// One for each function of the unknown that the equation calls and that has an inverse.
std::vector<ChangedUnknown> changes_of_unknown(const Model& model);

}  // namespace odeseries
