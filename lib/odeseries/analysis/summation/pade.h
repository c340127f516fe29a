#pragma once

#include <optional>
#include <vector>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/analysis/requirements.h"
#include "odeseries/methods/solution.h"

namespace odeseries {

/// A ratio of two functions of the time since the start.
struct Quotient {
  Term above;
  Term below{1};
};

struct PadeApproximant {
  /// In lowest terms. With numbers the denominator starts with 1; with symbols neither side has fractions.
  Quotient value;
  /// The power of t through which it matches the series: L + M, or less for a degenerate entry.
  int matches_through;
  /// The times at which the denominator is zero, if its coefficients are numbers.
  std::optional<std::vector<Real>> real_poles;
  /// Otherwise, the one pole of a linear denominator.
  std::optional<Coefficient> symbolic_pole;
};

struct Pade {
  int numerator_degree;
  int denominator_degree;
  std::vector<PadeApproximant> unknowns;
  /// The model's, with the missing start values of a boundary value problem.
  std::vector<GiNaC::symbol> parameters;
  /// The degrees, and matches_through, count powers of t^step.
  Coefficient step;
};

/// The power of the time that the series runs in. Throws InputError if there is none.
Coefficient pade_step(const Model& model);

/// The [L/M] approximant of each unknown's Taylor series. Of `options`, only the resources are used.
/// With `digits`, it is only for numbers that good, comes from solve_for_values, and may lack its poles.
Pade pade_approximants(const Model& model, int numerator_degree, int denominator_degree,
                       const SeriesOptions& options, std::optional<int> digits = {});

}  // namespace odeseries
