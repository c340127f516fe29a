#pragma once

#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/analysis/accuracy/term_table.h"
#include "odeseries/analysis/numerics/features.h"
#include "odeseries/analysis/tape_evaluator.h"

namespace odeseries {

/// The hbar that makes the squared residual of one order least.
struct BestHbar {
  int order;
  /// Of four digits, so that it can be printed and typed again.
  Rational hbar;
  double residual;
};

/// The integral of the sum of N^2 over the equations, for HAM's approximations up to one order, at any hbar.
///
/// The deformation equation holds q and hbar only as q hbar/(1 - q). So component m is the sum over k of
/// C(m - 1, k - 1) (-hbar)^k (1 + hbar)^(m - k) times component k at hbar = -1, and one series serves every
/// hbar.
class SquaredResidual {
 public:
  /// Up to `until`, or without it over the interval of a boundary value problem. Throws InputError if a
  /// symbol has no value.
  SquaredResidual(const Model& model, SeriesOptions options, const std::optional<Coefficient>& until);

  /// Good to six digits. Infinite where the integral diverges or the residual has no value, and perhaps where
  /// it is past `ceiling`.
  double operator()(int order, const Ball& hbar, double ceiling = HUGE_VAL) const;
  /// The least found on a grid from -100 to 100, and then refined. Throws InputError if none is finite.
  BestHbar best(int order) const;
  Approximant approximant(int order, const Rational& hbar) const;

 private:
  struct Node {
    Ball time;
    /// [input][component], the last component first.
    std::vector<Balls> values;
  };
  /// Its halves are made when they are first needed, and then serve every order and hbar.
  struct Panel {
    Ball low;
    Ball high;
    std::vector<Node> nodes;
    mutable std::vector<Panel> halves{};
  };
  struct Piece {
    const Panel* panel;
    Ball integral;
    Magnitude error;
  };

  Panel panel(const Ball& low, const Ball& high) const;
  Piece integrated(const Panel& panel, const Balls& weights) const;

  Solution base_;
  long bits_;
  bool to_infinity_;
  std::optional<TapeEvaluator<Ball>> residuals_;
  std::optional<Features> features_;
  Ball start_;
  double innermost_ = 0;
  TermTable table_;
  std::vector<Panel> panels_;
};

struct ResidualTable {
  Balls hbars;
  std::vector<BestHbar> best;
  /// [order][hbar]
  std::vector<std::vector<double>> values;
  ex end;
  /// At each best hbar, for a boundary value problem.
  std::optional<StartErrors> start;
};

ResidualTable residual_table(const Model& model, SeriesOptions options, const std::vector<int>& orders,
                             const std::vector<Coefficient>& hbars, const std::optional<Coefficient>& until);

}  // namespace odeseries
