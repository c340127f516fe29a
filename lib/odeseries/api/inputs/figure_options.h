#pragma once

#include "odeseries/api/options.h"
#include "odeseries/emit/documents/figures/figure.h"

namespace odeseries::api {

/// With the author's title, size, range and labels, and a map raised if a surface was asked for. Throws
/// InputError.
Figure as_requested(const Model& model, const PlotOptions& request, Figure drawn);

}  // namespace odeseries::api
