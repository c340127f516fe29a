#pragma once

#include <vector>

#include "odeseries/analysis/equilibria/numeric_search.h"
#include "odeseries/analysis/equilibria/stability.h"
#include "odeseries/analysis/equilibria/steady_states.h"
#include "odeseries/model/model.h"

namespace odeseries {

struct Equilibrium {
  SteadyState point;
  /// Empty where the equations have no derivative, as sqrt(x) has none at 0.
  Matrix jacobian;
  Stability stability;
};

struct Equilibria {
  /// Symbols for each unknown and, in a higher-order equation, its lower derivatives: y, y'.
  GiNaC::exvector states;
  GiNaC::exvector rates;
  Matrix jacobian;
  std::vector<Equilibrium> equilibria;
  std::vector<SteadyState> undefined;
  std::vector<std::vector<Coefficient>> implicit;
  /// Only for a system that is not rational.
  std::optional<SearchRecord> search;

  /// That of the Caputo derivatives, if the equations have those.
  std::optional<ex> order{};

  bool is_complete() const { return implicit.empty() && !search; }
};

/// Throws InputError, saying why, unless the model is an autonomous system that is rational or has no
/// symbols.
Equilibria find_equilibria(const Model& model);

}  // namespace odeseries
