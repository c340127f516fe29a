#pragma once

#include "odeseries/emit/documents/document.h"
#include "odeseries/emit/output.h"

namespace odeseries {

/// The LaTeX needs only amsmath, and PGFPlots if the document has pictures.
/// Returns about how many pages its equations fill.
double write_latex(std::ostream& out, Document document, const OutputOptions& options);

}  // namespace odeseries
