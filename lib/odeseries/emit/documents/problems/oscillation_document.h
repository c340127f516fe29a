#pragma once

#include "odeseries/algebra/layout.h"
#include "odeseries/emit/documents/document.h"
#include "odeseries/emit/output.h"
#include "odeseries/methods/oscillation/lindstedt.h"

namespace odeseries {

/// In rising powers of the small parameter.
Formula frequency_formula(const Oscillation& oscillation, const Digits& digits);
/// The start value that a limit cycle fixes.
Formula amplitude_formula(const Oscillation& oscillation, const Digits& digits);

std::vector<Text> oscillation_remarks(const Oscillation& oscillation);
Document oscillation_document(const Oscillation& oscillation, const OutputOptions& options);

}  // namespace odeseries
