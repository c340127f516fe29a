#include "odeseries/analysis/flow/flow.h"

#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/analysis/flow/removable_quotients.h"
#include "odeseries/analysis/requirements.h"
#include "odeseries/methods/preparation/splitting.h"
#include "odeseries/methods/preparation/start.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// Rounding would carry a solution away from an unstable equilibrium on which it starts.
bool starts_at_rest(const Model& model, const Flow& flow, const Start& start) {
  if (!traits(model).autonomous || !model.parameters().empty() || !flow.can_restart()) return false;
  try {
    return std::ranges::all_of(flow.states, [&](const Flow::State& state) {
      const ex rate = start.value_of(state.rate);
      return is_cheap_to_expand(rate) && vanishes(to_coefficient(rate));
    });
  } catch (const std::domain_error&) {
    return false;
  }
}

}  // namespace

GiNaC::exvector Flow::inputs() const {
  GiNaC::exvector leaves = all(&State::expression);
  leaves.insert(leaves.begin(), variable);
  for (const Delay& delay : delays) leaves.push_back(delay.expression);
  return leaves;
}

GiNaC::exvector Flow::all(ex State::*part) const {
  return mapped<ex>(states, [&](const State& state) { return state.*part; });
}

ex Flow::regularised(const ex& e) const {
  const GiNaC::exvector leaves = inputs();
  return cancel_removable_quotients(e, {leaves.begin(), leaves.end()});
}

std::optional<Flow> flow_of(const Model& model) {
  if (traits(model).fractional_powers() || traits(model).boundary || traits(model).space ||
      traits(model).integrals)
    return std::nullopt;
  require_formulas(model);
  const std::vector<SplitEquation> splits = split_equations(model);
  Flow flow{model.variable(), model.start_point()};
  for (const Equation& equation : model.equations()) {
    flow.unknown_states.push_back(flow.states.size());
    for (std::size_t k = 0; k < equation.start_values.size(); ++k) {
      const ex next = derivative(equation.unknown, k + 1);
      flow.states.push_back({derivative(equation.unknown, k), equation.start_values[k], next, next, 0});
    }
  }
  for (const Access& access : accesses_of(model)) {
    if (is_applied(access.expression))
      flow.delays.push_back(
          {access.expression, flow.unknown_states[access.unknown] + access.order, access.time_scale});
  }
  Start start(model);
  for (std::size_t i = 0; i < splits.size(); ++i) {
    const Equation& equation = model.equations()[i];
    Flow::State& top = flow.states[flow.unknown_states[i] + equation.start_values.size() - 1];
    top.rate = flow.regularised(equation.right_side);
    top.singular_strength = splits[i].singular_strength;
    top.regular_rate =
        top.singular_strength.is_zero() ? top.rate : flow.regularised(without_removables(splits[i].forcing));
    if (splits[i].mended && start.singularity_of(top.regular_rate)) flow.singular_model = model;
  }
  if (!flow.singular_model && starts_at_rest(model, flow, start)) {
    for (Flow::State& state : flow.states) state.rate = state.regular_rate = 0;
  }
  return flow;
}

}  // namespace odeseries
