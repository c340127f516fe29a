#pragma once

#include "odeseries/methods/solution.h"

namespace odeseries {

/// Methods in whose approximations no power is final. Whole components are compared, and each method is put
/// into its own defining equation.
struct ComponentComparison {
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

/// Whether it is this comparison that the problem needs, and not one of powers.
bool settles_no_power(const Model& model, const SeriesOptions& options);

ComponentComparison compare_components(const Model& model, const SeriesOptions& options,
                                       const std::vector<Method>& methods);
/// The solutions must be of one model.
ComponentComparison compare_components(const std::vector<Solution>& solutions);

}  // namespace odeseries
