#include "odeseries/analysis/boundary/boundary_system.h"

#include <fmt/core.h>

#include "odeseries/analysis/requirements.h"
#include "odeseries/model/classes/time_roots.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

GiNaC::exvector numbered_symbols(const std::string& stem, std::size_t count) {
  GiNaC::exvector symbols;
  while (symbols.size() < count)
    symbols.push_back(named_symbol(fmt::format("_{}{:04}", stem, symbols.size())));
  return symbols;
}

BoundarySystem::Slopes slopes_of(const GiNaC::exvector& outputs, const GiNaC::exvector& by,
                                 const GiNaC::exvector& inputs, bool& is_linear) {
  std::vector<std::pair<std::size_t, std::size_t>> places;
  GiNaC::exvector slopes;
  for (std::size_t row = 0; row < outputs.size(); ++row) {
    for (std::size_t column = 0; column < by.size(); ++column) {
      if (!outputs[row].has(by[column])) continue;
      places.emplace_back(row, column);
      slopes.push_back(outputs[row].diff(ex_to<GiNaC::symbol>(by[column])));
      is_linear = is_linear && !contains_any(slopes.back(), {by.begin(), by.end()});
    }
  }
  return {places, TapeEvaluator<double>(Tape(slopes, inputs), true)};
}

}  // namespace

BoundarySystem BoundarySystem::of(const Model& model) {
  require_values(model);
  std::vector<int> orders;
  std::vector<std::size_t> unknown_states;
  for (const Equation& equation : model.equations()) {
    unknown_states.push_back(orders.size());
    for (int k = 0; k < to_int(equation.order); ++k) orders.push_back(k);
  }
  const int root = traits(model).time_root;
  const ex s = named_symbol("_s");
  const GiNaC::exvector states = numbered_symbols("state", orders.size());
  GiNaC::exmap in_states{{model.variable(), model.start_point() + GiNaC::pow(s, root)}};
  for (const Access& access : accesses_of(model))
    in_states[access.expression] = states[unknown_states[access.unknown] + access.order];
  GiNaC::exvector rates;
  for (const Equation& equation : model.equations()) {
    for (int k = 1; k <= to_int(equation.order); ++k) {
      const ex rate =
          k < to_int(equation.order) ? states[rates.size() + 1] : substituted(equation.right_side, in_states);
      rates.push_back(root * GiNaC::pow(s, root - 1) * rate);
    }
  }

  const GiNaC::exvector points = points_of(model.conditions());
  const GiNaC::exvector values = numbered_symbols("value", points.size() * states.size());
  GiNaC::exvector conditions;
  std::set<std::size_t> limit_conditions;
  std::set<std::size_t> limit_states;
  for (const Condition& condition : model.conditions()) {
    GiNaC::exmap in_values;
    for (const PointValue& value : point_values_of(model, condition)) {
      const std::size_t state = unknown_states[value.unknown] + value.order;
      const auto point =
          std::ranges::find_if(points, [&](const ex& one) { return one.is_equal(value.point); });
      in_values[value.expression] = values[(point - points.begin()) * states.size() + state];
      if (!is_infinite(value.point)) continue;
      limit_conditions.insert(conditions.size());
      limit_states.insert(state);
    }
    conditions.push_back(substituted(condition.left - condition.right, in_values));
  }
  Balls places;
  for (const ex& point : points) {
    if (!is_infinite(point))
      places.push_back(ball_of(point - model.start_point()).pow(Ball(1) / root).midpoint());
  }

  GiNaC::exvector inputs = states;
  inputs.insert(inputs.begin(), s);
  const Tape rate_tape(rates, inputs);
  const Tape condition_tape(conditions, values);
  GiNaC::exvector radicands;
  GiNaC::exvector divisors;
  for (const Tape::Node& node : rate_tape.nodes()) {
    if (const ex& below = rate_tape.nodes()[node.right].value;
        node.operation == Tape::Operation::quotient && node.lag == 0 &&
        contains_any(below, {states.begin(), states.end()}))
      divisors.push_back(below);
    if (node.operation == Tape::Operation::power && node.lag == 0)
      radicands.push_back(rate_tape.nodes()[node.left].value);
  }
  bool linear = true;
  Slopes rate_slopes = slopes_of(rates, states, inputs, linear);
  Slopes condition_slopes = slopes_of(conditions, values, values, linear);
  return {orders,
          unknown_states,
          root,
          places,
          traits(model).half_line,
          {limit_conditions.begin(), limit_conditions.end()},
          {limit_states.begin(), limit_states.end()},
          linear,
          {{TapeEvaluator<double>(rate_tape, true), TapeEvaluator<double>(condition_tape)},
           {TapeEvaluator<Ball>(rate_tape, true), TapeEvaluator<Ball>(condition_tape)}},
          std::move(rate_slopes),
          std::move(condition_slopes),
          TapeEvaluator<double>(Tape(radicands, inputs), true),
          TapeEvaluator<double>(Tape(divisors, inputs), true),
          Features(rates, inputs)};
}

}  // namespace odeseries
