#pragma once

#include <optional>

#include "odeseries/analysis/reference/evidence.h"
#include "odeseries/model/classes/conditions.h"

namespace odeseries {

/// A formula for each unknown that was put into the equations and the start values or conditions, and meets
/// them.
struct ExactSolution {
  GiNaC::exvector unknowns;
  /// It is not proved if something was only an apparent zero, or a limit was only tried far out.
  Evidence evidence;
  /// The side conditions of a PDE that it does not meet.
  std::vector<Condition> missed_sides;

  /// Of the formulas and of the equations with those put in. It is the solution only up to their first zero.
  GiNaC::exvector guards{};
};

/// Throws InputError, showing what is left over, unless `claimed` has a formula for each unknown and they
/// solve the model.
ExactSolution verify_exact(const Model& model, const GiNaC::exmap& claimed);
std::optional<ExactSolution> proved_solution(const Model& model, const GiNaC::exmap& claimed);

}  // namespace odeseries
