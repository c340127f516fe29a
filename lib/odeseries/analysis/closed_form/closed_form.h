#pragma once

#include <array>

#include "odeseries/base/work_budget.h"
#include "odeseries/kernel/ball.h"
#include "odeseries/methods/solution.h"
#include "odeseries/model/classes/conditions.h"

namespace odeseries {

/// Only what was proved.
struct ClosedForm {
  struct Unknown {
    std::optional<ex> sum;
    /// The solution is the sum of this over `index`, from 0 on.
    std::optional<ex> general_term;
    /// From start values: the nearest times before and after the start at which the sum or the equations
    /// become singular, where one was found.
    std::array<std::optional<Ball>, 2> ends{};
  };

  bool is_complete() const {
    return std::ranges::all_of(unknowns, [](const Unknown& one) { return one.sum.has_value(); });
  }
  bool is_empty() const {
    return std::ranges::none_of(unknowns, [](const Unknown& one) { return one.sum || one.general_term; });
  }

  std::vector<Unknown> unknowns;
  GiNaC::symbol index;
  /// The side conditions of a PDE that the sums were not shown to meet.
  std::vector<Condition> missed_sides{};
  /// Whether some part of the search was given up, as it took too much work.
  bool was_cut_short = false;
};

/// The families that are tried for this model.
std::vector<std::string> families_tried(const Model& model);

/// Guesses each sum from the exact coefficients, and proves it by substitution. Of `options`, only the
/// resources are used. Throws InputError if the model has no series.
ClosedForm find_closed_form(const Model& model, const SeriesOptions& options,
                            double budget = WorkBudget::unasked);

}  // namespace odeseries
