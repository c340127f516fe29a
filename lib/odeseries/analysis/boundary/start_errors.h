// Series of a boundary value problem beside its true solution.
#pragma once

#include "odeseries/analysis/boundary/constant_fit.h"
#include "odeseries/analysis/summation/approximant.h"

namespace odeseries {

/// The missing start values, such as f''(0), by each approximant and in truth.
struct StartErrors {
  struct Row {
    std::string key;
    std::string label;
    Column values;
  };

  /// |value - truth|, over |truth| unless that is zero.
  std::optional<Ball> error(const Row& row, std::size_t k) const;
  bool is_relative(std::size_t k) const { return truth && !(*truth)[k].contains_zero(); }

  std::vector<PointValue> missing;
  std::vector<Row> rows;
  /// How many solutions were found, and which is meant.
  std::size_t solutions;
  std::size_t chosen;
  std::optional<Balls> truth;
  std::optional<BoundarySolution::Cut> cut;
};

/// The truth is the solution that the first approximant follows; without any, the first solution.
StartErrors start_errors(const Model& model, const BoundarySolutions& solutions,
                         const std::vector<Approximant>& approximants);

/// Gives the series of one model numbers for its missing start values, where they have any.
class SeriesFitter {
 public:
  explicit SeriesFitter(const Model& model) : model_(model) {}

  /// Found once, and empty if the model has no true solution.
  const BoundarySolutions& truth();
  std::optional<ConstantFit> fit(const SeriesOptions& options);
  /// The model itself, or the initial value problem with the fitted values, and the options for it. Throws
  /// InputError if no fit is found.
  std::pair<Model, SeriesOptions> with_values(SeriesOptions options);
  Approximant approximant(const SeriesOptions& options, int digits = 17, bool uncut = false);
  /// The right end; on the half line, a round number by which the solution has shown its shape.
  Coefficient natural_end();

 private:
  const Model& model_;
  std::optional<BoundarySolutions> truth_;
};

}  // namespace odeseries
