#pragma once

#include "odeseries/analysis/boundary/true_solution.h"
#include "odeseries/methods/solution.h"

namespace odeseries {

/// The missing start values with which a series from the left end meets the far conditions.
struct ConstantFit {
  /// In the order of the model's missing_start_values().
  Balls values;
  /// The degree of the solution's own series whose diagonal Pade approximants stand for the limits at
  /// infinity.
  std::optional<int> pade_through;
};

/// For a solution with no symbols but the missing start values. The equations have several roots as a rule;
/// this is the one that Newton's method reaches from `truth`, or without one from small values. None if it
/// reaches none.
std::optional<ConstantFit> fit_constants(const Solution& solution, const BoundarySolution* truth);

/// Each missing start value's symbol, with a rational for its fitted value.
GiNaC::exmap fitted_values(const Model& model, const ConstantFit& fit);

}  // namespace odeseries
