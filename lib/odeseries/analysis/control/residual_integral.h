#pragma once

#include "odeseries/analysis/control/term_table.h"
#include "odeseries/analysis/numerics/features.h"
#include "odeseries/methods/solution.h"

namespace odeseries {

class Problem;

struct ResidualDomain {
  /// None means the interval of the problem's conditions, or of its Fredholm integral.
  std::optional<Coefficient> until{};
  /// For a PDE, the values of each space variable.
  std::vector<std::vector<Coefficient>> axes{};
  /// Whether components that have no closed form are found as numbers.
  bool uncut = false;
};

/// Where the integral ends, which may be infinity. Throws InputError if nothing says.
ex end_of(const Model& model, const ResidualDomain& domain);

/// The integral of N^2 over the time, summed over the equations and averaged over a PDE's places, for any
/// weighted sum of some functions.
class ResidualIntegral {
 public:
  /// With integrals in the equations, there must be one function. Throws InputError if they have no closed
  /// form for it.
  ResidualIntegral(const Problem& problem, const std::vector<Terms>& functions, const ResidualDomain& domain);

  /// Good to six digits. Infinite where the integral diverges or the residual has no value, and perhaps where
  /// it is past `ceiling`.
  double operator()(const Balls& weights, double ceiling = HUGE_VAL,
                    std::optional<std::size_t> only_equation = {}) const;

  /// Times since the start, each with the root of its weight in the quadrature.
  using Rule = std::vector<std::pair<Ball, Ball>>;
  /// That of all panels so far.
  Rule rule() const;
  /// Numbers whose squares add up to the integral by that rule, which must be the same at each call.
  std::vector<double> samples(const Balls& weights, const Rule& rule) const;

  long bits() const { return bits_; }
  /// What the coefficients of a series of this order should start with. Each order of a weighted sum can
  /// cancel three.
  static int digits_for(int order) { return 40 + 3 * order; }

 private:
  struct Node {
    Ball time;
    /// [input][function], the last function first.
    std::vector<Balls> values;
  };
  /// Its nodes and its halves are made when they are first needed, and then serve all weights.
  struct Panel {
    Ball low;
    Ball high;
    mutable std::vector<Node> nodes{};
    mutable std::vector<Panel> halves{};
  };
  struct Piece {
    const Panel* panel;
    Ball integral;
    Magnitude error;
  };

  Node node_at(const Ball& elapsed) const;
  static Balls inputs_at(const Node& node, const Balls& weights);
  Piece integrated(const Panel& panel, const Balls& weights, std::optional<std::size_t> only_equation) const;

  std::size_t function_count_;
  std::size_t equation_count_;
  long bits_;
  bool to_infinity_;
  bool has_balls_ = false;
  /// Each equation at each place in turn.
  std::optional<TapeEvaluator<Ball>> residuals_;
  std::optional<Features> features_;
  Ball start_;
  double innermost_ = 0;
  TermTable table_;
  std::vector<Panel> panels_;
  mutable std::vector<Node> sampled_;
};

}  // namespace odeseries
