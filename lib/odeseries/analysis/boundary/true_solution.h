// The true solutions of a boundary value problem. They share no arithmetic with its series.
#pragma once

#include "odeseries/analysis/boundary/refinement.h"
#include "odeseries/analysis/reference/evidence.h"

namespace odeseries {

/// One solution of a boundary value problem. The radius of each value is an estimate.
class BoundarySolution {
 public:
  /// On the half line, in terms of the variable.
  struct Cut {
    double at;
    /// The values are compared with those of this shorter interval.
    double compared_with;
    /// The largest change of a start value between the two.
    double change;
  };

  BoundarySolution(std::shared_ptr<const BoundarySystem> system, Polished solution,
                   std::optional<Spline<Ball>> shorter, double extent);

  /// The states at a time since the start; none outside the interval.
  std::optional<Balls> states(const Ball& elapsed) const;
  Ball value(const PointValue& at_start) const {
    return (*states(0))[state_of(at_start.unknown) + at_start.order];
  }
  std::size_t state_of(std::size_t unknown) const { return system_->unknown_states[unknown]; }
  /// Times since the start, between any two of which the solution is all but straight.
  std::vector<double> telling_times() const;
  /// The largest size of each state.
  const std::vector<double>& sizes() const { return sizes_; }
  /// The time since the start by which the solution has shown its shape.
  double extent() const { return system_->elapsed(extent_); }
  std::optional<Cut> cut(double start) const;

 private:
  std::shared_ptr<const BoundarySystem> system_;
  Polished solution_;
  std::optional<Spline<Ball>> shorter_;
  double extent_;
  std::vector<double> sizes_;
};

struct BoundarySolutions {
  /// Those that are isolated. The first is the one that the caller's guess, or else the plainest, leads to,
  /// if it leads to any.
  std::vector<BoundarySolution> found;
  bool is_linear;
  Evidence evidence{Evidence::Means::collocation};
  /// Whether the caller gave a guess that led to none.
  bool guess_failed = false;
};

/// By collocation from many guesses, for values of about `digits` digits, 30 at most. On the half line, they
/// hold up to the time `reach` since the start, if the solution can be followed so far. Throws InputError if
/// a symbol has no value.
BoundarySolutions solve_boundary_problem(const Model& model, int digits = 17, double reach = 0,
                                         const GiNaC::exmap& guesses = {});

}  // namespace odeseries
