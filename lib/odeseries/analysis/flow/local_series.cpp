#include "odeseries/analysis/flow/local_series.h"

#include "odeseries/analysis/flow/remainders.h"

namespace odeseries {
namespace {

Tape tape_of(const Flow& flow, const LocalSeries::Form& form) {
  const GiNaC::exvector remainders = remainders_in(form.outputs);
  GiNaC::exvector inputs = flow.inputs();
  GiNaC::exvector outputs = form.outputs;
  std::map<ex, std::pair<int, ex>, GiNaC::ex_is_less> choices;
  for (std::size_t i = 0; i < remainders.size(); ++i) {
    inputs.push_back(named_symbol("_left_out" + std::to_string(i)));
    outputs.push_back(remainders[i].op(0));
    choices[remainders[i]] = {form.near_degrees.at(i), inputs.back()};
  }
  for (ex& output : outputs) {
    output = with_remainders_replaced(output, [&](const ex& remainder, const ex& argument) {
      const auto& [degree, left_out] = choices.at(remainder);
      return degree == 0 ? far_form(remainder, argument) : near_form(remainder, argument, degree) + left_out;
    });
  }
  return {outputs, inputs};
}

}  // namespace

LocalSeries::LocalSeries(const Flow& flow, const Form& form)
    : flow_(flow),
      tape_(tape_of(flow, form)),
      expansion_(tape_, BallArithmetic(tape_, form.midpoints_only)),
      midpoints_only_(form.midpoints_only) {
  for (const Flow::State& state : flow.states)
    strengths_.push_back(form.at_start ? ball_of(state.singular_strength) : 0);
  for (const Flow::Delay& delay : flow.delays) time_scales_.push_back(ball_of(delay.time_scale));
}

void LocalSeries::expand(const Ball& time, const Balls& state, int order) {
  expansion_.restart();
  Balls inputs{time};
  inputs.insert(inputs.end(), state.begin(), state.end());
  inputs.resize(tape_.input_count());
  for (int n = 0; n <= order; ++n) {
    for (std::size_t i = 0; i < time_scales_.size(); ++i)
      inputs[1 + state.size() + i] = inputs[1 + flow_.delays[i].state] * time_scales_[i].pow(n);
    const Balls outputs = expansion_.extend(inputs);
    inputs[0] = n == 0 ? 1 : 0;
    for (std::size_t i = 0; i < state.size(); ++i) {
      inputs[1 + i] = outputs[i] / (strengths_[i] + (n + 1));
      if (midpoints_only_) inputs[1 + i] = inputs[1 + i].midpoint();
    }
  }
}

}  // namespace odeseries
