// Values over space and time.
#pragma once

#include "odeseries/analysis/accuracy/evaluation.h"

namespace odeseries {

/// A value for each space variable.
using Place = std::vector<Coefficient>;

/// evaluate(), for a PDE. Only an exact solution gives true values.
Evaluation evaluate_in_space(const Model& model, const std::vector<Approximant>& approximants,
                             const std::vector<Coefficient>& times, const EvaluationOptions& options);

/// Makes `exact` the reference of the evaluation's quantities.
void add_exact_values(const Model& model, const ExactSolution& exact, const std::vector<Coefficient>& times,
                      const std::vector<Place>& places, int digits, Evaluation& evaluation);

}  // namespace odeseries
