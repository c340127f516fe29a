#pragma once

#include <map>
#include <string>
#include "odeseries/analysis/flow/flow.h"

namespace odeseries {

/// The text for each $WORD of the templates in solver/.
using Fillings = std::map<std::string, std::string>;

/// The parts of the solver that depend on the model.
struct SolverRecurrence {
  Fillings fillings;
  /// What its array k holds.
  GiNaC::exvector constants;
};
SolverRecurrence solver_recurrence(const Flow& flow);

}  // namespace odeseries
