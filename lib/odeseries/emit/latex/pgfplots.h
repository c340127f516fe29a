#pragma once

#include <string>

#include "odeseries/emit/documents/figures/figure.h"
#include "odeseries/emit/output.h"

namespace odeseries {

/// A tikzpicture that fits options.width, or with options.standalone a whole document.
std::string pgfplots_source(const Figure& figure, const OutputOptions& options);

}  // namespace odeseries
