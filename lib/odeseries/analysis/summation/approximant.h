#pragma once

#include <climits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "odeseries/analysis/summation/pade.h"

namespace odeseries {

/// One value for each time; none where it does not exist.
using Column = std::vector<std::optional<Ball>>;

class UncutSeries;

/// A function for every unknown, all of whose symbols have values: a truncated series or a Pade approximant.
struct Approximant {
  /// Of a derivative of an unknown, at times since the start.
  Column values(std::size_t unknown, int order, const std::vector<Coefficient>& elapsed, int digits) const;

  std::string key;    ///< "adm4", for a column of data
  std::string label;  ///< "ADM order 4"
  std::vector<Quotient> unknowns;
  /// The sums one order lower, where there are any.
  std::optional<Terms> previous;
  /// Whether it is a partial sum that the Taylor series' radius of convergence bears on.
  bool bound_by_radius;
  /// The last two components, if there are three or more.
  std::vector<Terms> last_components{};
  /// Of a Lindstedt expansion.
  std::optional<Ball> period{};
  /// The power of the time at which its terms or its integrands were cut.
  Term::Precision cut_at{};
  /// For components that were found as numbers, this takes the place of all formulas.
  std::shared_ptr<const UncutSeries> uncut{};
};

std::string approximant_label(const Solution& solution);

/// Both throw InputError if a symbol has no value.
Approximant approximant_of(const Solution& solution);
Approximant approximant_of(const Pade& pade, const Model& model);

/// For values good to `digits`. With `uncut`, no term is cut: those without a closed form are found as
/// numbers.
Approximant approximant_of(const Model& model, const SeriesOptions& options, int digits, bool uncut);

Column values_at(const Quotient& quotient, const std::vector<Coefficient>& elapsed, int digits,
                 int least_digits = INT_MAX);

/// A fractional derivative is for a constant denominator only.
Quotient differentiated(Quotient quotient, const ex& order);
/// The left side of an unknown's equation.
Quotient highest_derivative(const Model& model, std::size_t unknown, const Quotient& quotient);

/// Evaluates a quotient, raising the precision where its terms cancel, or asking for more if they are balls.
class QuotientEvaluator {
 public:
  /// Balls need give only `least_digits`, if that is less.
  QuotientEvaluator(Quotient quotient, int digits, int least_digits = INT_MAX)
      : quotient_(std::move(quotient)), digits_(digits), least_digits_(std::min(digits, least_digits)) {}

  /// At a constant time since the start. None at a pole, or where a fractional power is not real. Only an
  /// apparent zero has fewer digits than were asked for.
  std::optional<Ball> operator()(const Coefficient& elapsed) const;

 private:
  Ball value_at_precision(const Term& term, const Coefficient& elapsed, int working) const;
  Ball value_of(const Term& term, const Coefficient& elapsed) const;

  Quotient quotient_;
  int digits_;
  int least_digits_;
  /// The coefficients of a term, by the digits that they have.
  mutable std::map<std::pair<const Term*, int>, Balls> balls_;
};

}  // namespace odeseries
