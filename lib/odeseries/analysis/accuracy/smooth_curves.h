#pragma once

#include "odeseries/analysis/accuracy/evaluation.h"

namespace odeseries {

/// From the start to `until`, at enough times for smooth curves; `sparing` allows TeX's small memory for
/// them.
Evaluation evaluate_for_plot(const Model& model, const std::vector<Approximant>& approximants,
                             const Coefficient& until, bool sparing, EvaluationOptions options = {});

}  // namespace odeseries
