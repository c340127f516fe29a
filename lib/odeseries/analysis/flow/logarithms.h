#pragma once

#include <optional>
#include <vector>
#include "odeseries/analysis/flow/stepper.h"

namespace odeseries {

/// Follows a population that dies out faster than steps can, as y does in y' = -exp(t) y, by its logarithm.
class Logarithms {
 public:
  explicit Logarithms(Flow flow)
      : flow_(std::move(flow)), start_values_(flow_.states.size()), tried_(flow_.states.size()) {}

  const Flow& flow() const { return flow_; }
  bool is_taken(std::size_t state) const { return start_values_[state].has_value(); }
  Ball value_from(std::size_t state, const Ball& followed) const;

  /// A state that has just become tiny, and can be followed so.
  std::optional<std::size_t> candidate(const Stepper& stepper);
  /// No stepper may be using the flow.
  void take(std::size_t index);

 private:
  std::optional<ex> growth_rate(std::size_t index) const;

  Flow flow_;
  std::vector<std::optional<ex>> start_values_;
  std::vector<bool> tried_;
};

}  // namespace odeseries
