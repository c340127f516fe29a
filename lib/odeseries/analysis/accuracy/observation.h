// The values and the formulas of observables.
#pragma once

#include "odeseries/analysis/accuracy/evaluation.h"

namespace odeseries {

/// Adds the values of the options' observables to an evaluation at `times`, and what else it should say of
/// the farther points that they read. The error of an integral is an estimate; one that is not resolved has
/// no value.
void observe(const Model& model, const std::vector<Approximant>& approximants,
             const std::vector<Coefficient>& times, const EvaluationOptions& options, Evaluation& evaluation);

/// What the last approximation gives for an observable, exactly.
struct ObservedFormula {
  std::string name;
  /// Neither is there if a value does not exist, or an integral has no closed form.
  std::optional<ex> expression{};
  /// Where the expression is a sum of the usual kind.
  std::optional<Term> term{};
};

ObservedFormula observed_formula(const Solution& solution, const Observable& observable);

}  // namespace odeseries
