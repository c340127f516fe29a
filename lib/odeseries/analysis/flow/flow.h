#pragma once

#include <vector>

#include <optional>
#include "odeseries/algebra/recurrences/tape.h"
#include "odeseries/model/model.h"

namespace odeseries {

/// A model as a first-order system, whose states are each unknown and its lower derivatives.
struct Flow {
  struct State {
    ex expression;
    ex start_value;
    ex rate;
    /// At a Lane-Emden start the rate is regular_rate - strength * state / t. Otherwise the strength is 0.
    ex regular_rate;
    ex singular_strength;
  };
  struct Delay {
    ex expression;
    std::size_t state;
    ex time_scale;
  };

  GiNaC::symbol variable;
  ex start_point;
  std::vector<State> states{};
  std::vector<std::size_t> unknown_states{};
  std::vector<Delay> delays{};
  /// The model, if its start is singular in a way that only its exact series can leave. Then the regular
  /// rates have no value there either.
  std::optional<Model> singular_model{};

  /// Whether the solution can be continued step by step. A delayed one depends on its past.
  bool can_restart() const { return delays.empty(); }
  /// The variable, the states, the delays.
  GiNaC::exvector inputs() const;
  GiNaC::exvector all(ex State::*part) const;
  /// `e` with its removable quotients cancelled, as those of the rates are.
  ex regularised(const ex& e) const;
};

/// None for a model with fractional powers, conditions at a second point, or space variables. Throws
/// InputError for one that has no series at its start.
std::optional<Flow> flow_of(const Model& model);

}  // namespace odeseries
