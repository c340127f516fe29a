#pragma once

#include <map>
#include <optional>
#include <vector>
#include "odeseries/algebra/recurrences/lie_derivative.h"
#include "odeseries/methods/problem.h"

namespace odeseries {

/// A model as a first-order system without the time. Its states are each unknown, its lower derivatives and,
/// where the model holds it, the time. A state is the symbol that is its start value, if that is free, and
/// otherwise one of its own.
struct AutonomousSystem {
  /// `right_sides` stand in for the model's.
  AutonomousSystem(const Model& model, const GiNaC::exvector& right_sides);

  GiNaC::exvector states;
  GiNaC::exvector rates;
  /// The state that is each unknown.
  std::vector<std::size_t> unknowns;
  /// Of the states that are not their own start values.
  GiNaC::exmap start_values;

  LieDerivative derivative() const;
};

/// The same, with a further state for each function and each divisor.
struct PolynomialSystem {
  GiNaC::exvector states;
  GiNaC::exvector rates;
  GiNaC::exvector start_values;
};
/// None if that takes too many, or one of them has no value at the start.
std::optional<PolynomialSystem> as_polynomial_system(const AutonomousSystem& system);

}  // namespace odeseries
