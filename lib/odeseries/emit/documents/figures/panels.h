// Fitting values into the panels of a figure.
#pragma once

#include "odeseries/analysis/reference/reference.h"
#include "odeseries/emit/documents/figures/figure.h"

namespace odeseries {

using Values = std::vector<double>;

/// NaN where there is no value.
Values doubles(const Column& column);
Values doubles(const Balls& balls);

/// With `robust`, the wildest tenth is left out: values near a blow-up would flatten all the others.
Figure::Range range_of(Values values, bool robust, double margin);
/// Whole decades that hold the positive ones among `errors`; none if there are none.
std::optional<Figure::Range> decades_of(const Values& errors);

/// It has a gap wherever a coordinate has no value.
Figure::Curve curve_of(std::string label, std::size_t style, const Values& xs, const Values& ys,
                       const Values& zs = {});

}  // namespace odeseries
