#include "odeseries/analysis/flow/logarithms.h"

#include <algorithm>
#include "odeseries/model/canonical.h"

namespace odeseries {

Ball Logarithms::value_from(std::size_t state, const Ball& followed) const {
  return is_taken(state) ? ball_of(*start_values_[state]) * followed.call(builtin_named("exp")) : followed;
}

std::optional<std::size_t> Logarithms::candidate(const Stepper& stepper) {
  constexpr double log_tiny = -1000;
  for (std::size_t i = 0; i < tried_.size(); ++i) {
    if (tried_[i] || stepper.size(i).log2() > log_tiny) continue;
    tried_[i] = true;
    if (growth_rate(i)) return i;
  }
  return std::nullopt;
}

void Logarithms::take(std::size_t index) {
  Flow::State& own = flow_.states[index];
  own.rate = own.regular_rate = growth_rate(index).value();
  const GiNaC::exmap as_exponential{{own.expression, own.start_value * GiNaC::exp(own.expression)}};
  for (Flow::State& state : flow_.states) {
    state.rate = substituted(state.rate, as_exponential);
    state.regular_rate = substituted(state.regular_rate, as_exponential);
  }
  start_values_[index] = std::exchange(own.start_value, 0);
}

/// The rate over the state, if that is a factor of every term.
std::optional<ex> Logarithms::growth_rate(std::size_t index) const {
  const Flow::State& state = flow_.states[index];
  if (state.start_value.is_zero() || flow_.singular_model) return std::nullopt;
  CanonicalOrder order;
  ex total = 0;
  for (const ex& term : order.terms(state.rate)) {
    const auto is_factor = [&](const Power& power) {
      return power.base.is_equal(state.expression) && power.exponent.info(GiNaC::info_flags::posint);
    };
    if (std::ranges::none_of(order.factors(term).powers, is_factor)) return std::nullopt;
    total += term / state.expression;
  }
  return total;
}

}  // namespace odeseries
