#pragma once

#include <optional>
#include <set>
#include <string>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/analysis/equilibria/steady_states.h"

namespace odeseries {

/// Where a numeric search looked, and what it saw but could not list.
struct SearchRecord {
  /// Each state starts at 0, or with either sign and a size between these powers of ten.
  static constexpr int smallest_power = -6;
  static constexpr int largest_power = 9;
  static constexpr int starts = 2000;
  /// Of more isolated points than this, as a periodic field has, the nearest to the origin are kept.
  static constexpr std::size_t most_points = 9;

  bool found_more = false;
  /// A further zero at which the Jacobian is singular, so that it may lie on a continuum.
  std::optional<SteadyState> singular;
};

struct SearchResult {
  std::vector<SteadyState> points;
  SearchRecord record;
};

/// Real zeros of rates that hold functions or real powers, and no symbol but the states. Where setting some
/// states to zero leaves a rational system, that is solved exactly. Each point returned is a zero, but some
/// may be missed.
SearchResult search_steady_states(const GiNaC::exvector& rates, const GiNaC::exvector& states);

/// The parts of `rates` that are not rational in the states, as text.
std::set<std::string> irrational_parts(const GiNaC::exvector& rates, const GiNaC::exvector& states);

}  // namespace odeseries
