#pragma once

#include <optional>
#include <vector>

#include "odeseries/analysis/reference/reference.h"
#include "odeseries/model/observable.h"

namespace odeseries {

std::vector<Quantity> all_unknowns(const Model& model);
/// The first few: as many as one figure shows well.
std::vector<Quantity> drawn_unknowns(const Model& model);

/// One end of the interval about the start on which an approximant is within the tolerance.
struct TrustBound {
  double time;
  bool is_exceeded;  ///< false if the search stopped here with the error still small
};

/// The values of an Observable. Each column has one value, or if it varies one for each row.
struct Observed {
  Observable observable;
  /// For each approximant.
  std::vector<Column> series{};
  std::vector<Column> errors{};
  /// These and the errors have no values where there is no reference solution.
  Column reference{};
};

struct Evaluation {
  struct Columns {
    Column value;
    Column error;     ///< |value - true solution|
    Column residual;  ///< |left side - right side| of the unknown's equation
    Column
        change;  ///< |value - the value one order lower|, given where the radius or the true solution is not
  };
  struct Result {
    /// The largest radius of any value.
    Magnitude widest() const;

    Approximant approximant;
    std::vector<Columns> quantities;
    std::optional<std::pair<TrustBound, TrustBound>> trusted;
    /// For a model with a memory: whether the last component is no smaller than the one before, over these
    /// times.
    bool grows = false;
  };

  /// For each row.
  Balls times{};
  /// For a PDE, the values of each space variable. The rows run over the times, and within each over these,
  /// the last the fastest.
  std::vector<Balls> axes{};
  std::vector<Quantity> quantities{};
  Reference reference{};
  std::vector<Result> results{};

  /// Whether the radius bears on any of the approximants, and was looked for.
  bool radius_applies = false;
  std::optional<double> radius{};
  bool past_radius = false;
  std::vector<Observed> observed{};

  std::size_t rows_a_time() const;
  /// The value of each space variable in a row.
  Balls place_of(std::size_t row) const;
};

struct EvaluationOptions {
  int digits = 17;
  /// If given, the interval on which each approximant is this close to the true solution is found.
  std::optional<Rational> tolerance{};
  /// For a figure: no residuals, and no work on a proof or on the digits of values too small to see.
  bool only_curves = false;
  /// It takes the place of the reference solution.
  std::optional<ExactSolution> exact{};
  /// For a PDE, the values of each space variable.
  std::vector<std::vector<Coefficient>> axes{};
  /// None means all the unknowns.
  std::vector<Quantity> quantities{};
  std::vector<Observable> observables{};
};

/// One of several models that differ in the values of some parameters.
template <class Result>
struct Swept {
  std::vector<Coefficient> values;
  Model model;
  Result result;
};

/// Over every combination of values, with the last parameter running fastest.
template <class Result>
struct Sweep {
  std::vector<std::string> parameters;
  std::vector<Swept<Result>> members;
};

/// `times` are constants, in any order.
Evaluation evaluate(const Model& model, const std::vector<Approximant>& approximants,
                    const std::vector<Coefficient>& times, const EvaluationOptions& options);

/// `intervals` + 1 times at equal distances.
std::vector<Coefficient> evenly_spaced(const Coefficient& first, const Coefficient& last, int intervals);

/// |a - b|, where both exist.
Column distance(const Column& a, const Column& b);

}  // namespace odeseries
