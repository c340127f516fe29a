#pragma once

#include "odeseries/analysis/boundary/start_errors.h"
#include "odeseries/analysis/control/residual_integral.h"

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
///
/// The deformation equation (1 - q) L[u - u_0] = H(q) N[u] holds q only in z = -H/(1 - q - H), which is q
/// itself for H = -q. So each approximation is a weighted sum of the components at hbar = -1, and one series
/// serves every H that all unknowns share.
class SquaredResidual {
 public:
  /// Throws InputError if a symbol has no value.
  SquaredResidual(const Model& model, const SeriesOptions& options, ResidualDomain domain);

  /// See ResidualIntegral.
  double operator()(int order, const Ball& hbar, double ceiling = HUGE_VAL) const;
  /// The least found on a grid from -100 to 100, and then refined. Throws InputError if none is finite.
  BestHbar best(int order) const;
  /// From there, all of OHAM's constants, or each unknown's hbar, are fitted together. That finds a local
  /// least value.
  BestHbar best_of_all(int order) const;
  Approximant approximant(int order, const Rational& hbar) const;

 private:
  /// Calls `use` with an integral and the weights for it.
  template <class Use>
  auto with_integral(int order, const std::vector<Rational>& controls, bool by_unknown, Use use) const;
  Terms sum_for(int order, const std::vector<Rational>& controls) const;

  Model model_;
  ResidualDomain domain_;
  Solution base_;
  /// Of the components, unless the equations have integrals.
  std::optional<ResidualIntegral> of_components_;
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
};

ResidualTable residual_table(const Model& model, SeriesOptions options, const std::vector<int>& orders,
                             const std::vector<Coefficient>& hbars, const ResidualDomain& domain,
                             bool with_each = false);

}  // namespace odeseries
