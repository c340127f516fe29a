#pragma once

#include "odeseries/analysis/summation/approximant.h"

namespace odeseries {

/// The true solution of a model with a memory or with fractional powers. It shares no arithmetic with the
/// series.
struct MemorySolution {
  /// [quantity][time]. Each radius is an estimate, from the difference between two solutions on different
  /// meshes.
  std::vector<Column> values;
  /// If it could not be followed to the last time, the time that it reached.
  std::optional<double> end;
  /// How many steps the finer of the two took.
  std::size_t steps;
};

/// Each quantity is an unknown and the order of a derivative. Throws InputError, with a reason that follows
/// "as", if there is no solution to give. For a nonlinear equation that is not causal, it is the one that
/// grows out of the source as the other terms are switched on.
MemorySolution solve_with_memory(const Model& model,
                                 const std::vector<std::pair<std::size_t, int>>& quantities,
                                 const std::vector<Coefficient>& times);

}  // namespace odeseries
