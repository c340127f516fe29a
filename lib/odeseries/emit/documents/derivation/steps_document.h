#pragma once

#include "odeseries/algebra/layout.h"
#include "odeseries/emit/documents/document.h"
#include "odeseries/emit/documents/series_document.h"
#include "odeseries/methods/solution.h"

namespace odeseries {

std::string derivation_title(const SeriesOptions& options);

/// The method as a paper would set it out for this model, up to but without its results.
/// Its names include the letters that it uses.
Document derivation_document(const StyledSeries& series);

/// The problem, the derivation and the results.
Document steps_document(const StyledSeries& series, const OutputOptions& options);

}  // namespace odeseries
