#pragma once

#include <vector>

#include "odeseries/algebra/coefficient.h"

namespace odeseries {

/// A real zero of a field, or a family of them.
struct SteadyState {
  /// One for each state. In a family, a free state stands for itself.
  std::vector<Coefficient> coordinates;
  std::vector<std::size_t> free_states{};
  /// Found numerically: the coordinates hold located numbers.
  bool inexact = false;
};

struct SteadyStates {
  std::vector<SteadyState> points;
  /// Zeros of the numerators at which a denominator is zero too.
  std::vector<SteadyState> undefined;
  /// Further zeros that have no closed form: each entry lists polynomials that are all zero there.
  std::vector<std::vector<Coefficient>> implicit;
};

/// The real solutions of rates = 0 in the symbols `states`, for parameters in general position.
SteadyStates steady_states(const GiNaC::exvector& rates, const GiNaC::exvector& states);

/// Whether `point` is, or lies in, `family`.
bool covers(const SteadyState& family, const SteadyState& point, const GiNaC::exvector& states);
/// Also puts those with more zeros first.
void drop_repeats(std::vector<SteadyState>& points, const GiNaC::exvector& states);

/// `e` with the states at `point`.
Coefficient value_at(const ex& e, const GiNaC::exvector& states, const SteadyState& point);

}  // namespace odeseries
