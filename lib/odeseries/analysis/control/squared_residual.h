#pragma once

#include "odeseries/analysis/boundary/start_errors.h"
#include "odeseries/analysis/control/residual_integral.h"
#include "odeseries/analysis/control/residuals.h"

namespace odeseries {

/// The control that makes the squared residual of one order least. Its numbers have few digits, so that they
/// can be printed and typed again.
struct BestHbar {
  void give_to(const Model& model, SeriesOptions& options) const;

  int order;
  /// The best that all unknowns can share.
  Rational hbar;
  double residual;
  Method method = Method::ham;
  /// If there are any, `residual` is theirs: HAM's hbar for each unknown, or OHAM's constants.
  std::vector<Rational> controls{};
  /// In a system, the part of `residual` that each equation has.
  std::vector<double> by_equation{};
};

/// The squared residual of HAM's or OHAM's approximations up to one order.
class SquaredResidual {
 public:
  /// Throws InputError if a symbol has no value.
  SquaredResidual(const Model& model, const SeriesOptions& options, const ResidualDomain& domain);

  /// See ResidualIntegral.
  double operator()(int order, const Ball& hbar, double ceiling = HUGE_VAL) const;
  /// The least found on a grid from -100 to 100, and then refined. Throws InputError if none is finite.
  BestHbar best(int order) const;
  /// From there, all of OHAM's constants, or each unknown's hbar, are fitted together. That finds a local
  /// least value.
  BestHbar best_of_all(int order) const;
  const Residuals& residuals() const { return *residuals_; }

 private:
  Method method_;
  std::size_t unknown_count_;
  std::unique_ptr<Residuals> residuals_;
};

struct ResidualTable {
  Balls hbars;
  std::vector<BestHbar> best;
  /// [order][hbar]
  std::vector<std::vector<double>> values;
  ex end;
  /// At each best hbar, for a boundary value problem.
  std::optional<StartErrors> start;
  /// For a system, if it was asked for: with an hbar for each unknown.
  std::vector<BestHbar> best_of_all{};
  /// If not 0, values as small as this may only be bounds.
  double floor = 0;
};

ResidualTable residual_table(const Model& model, SeriesOptions options, const std::vector<int>& orders,
                             const std::vector<Coefficient>& hbars, const ResidualDomain& domain,
                             bool with_each = false);

}  // namespace odeseries
