#pragma once

#include "odeseries/methods/solution.h"

namespace odeseries {

/// Methods whose approximations each meet the conditions. No power is final in those, so whole components are
/// compared, and each method is put into its own defining equation.
struct BoundaryComparison {
  struct Entry {
    /// An iteration is taken only as far as it needs no expansion, and is in reach.
    Solution solution;
    /// None where it could not be tried.
    std::optional<bool> meets_conditions;
    std::optional<bool> obeys_equation;
  };
  struct Pair {
    std::size_t first;
    std::size_t second;
    /// How many leading components both have, how many coincide, and how many do by theory.
    int compared;
    int equal_components;
    int required;
  };

  int order;
  std::vector<Entry> entries;
  std::vector<Pair> pairs;
  bool agree;
};

BoundaryComparison compare_under_conditions(const Model& model, const SeriesOptions& options,
                                            const std::vector<Method>& methods);
/// The solutions must be of one model.
BoundaryComparison compare_under_conditions(const std::vector<Solution>& solutions);

}  // namespace odeseries
