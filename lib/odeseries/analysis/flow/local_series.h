#pragma once

#include <vector>
#include "odeseries/algebra/recurrences/expansion.h"
#include "odeseries/analysis/flow/ball_arithmetic.h"
#include "odeseries/analysis/flow/flow.h"

namespace odeseries {

/// The Taylor series of a flow about a point of its solution, at the working precision.
class LocalSeries {
 public:
  struct Form {
    /// Each state's rate, then further functions of the state and the time.
    GiNaC::exvector outputs;
    /// The point is the start, where a Lane-Emden term and a delay have rules of their own.
    bool at_start = false;
    /// For each of remainders_in(outputs), the degree of the polynomial that stands for it, or 0 for its
    /// formula.
    std::vector<int> near_degrees{};
    bool midpoints_only = false;
  };

  LocalSeries(const Flow& flow, const Form& form);
  LocalSeries(const LocalSeries&) = delete;
  LocalSeries& operator=(const LocalSeries&) = delete;

  /// Finds coefficients 0 to `order` of everything.
  void expand(const Ball& time, const Balls& state, int order);

  /// Its inputs are the flow's, then for each remainder what its polynomial leaves out, which is expanded as
  /// 0. Its outputs are the form's, then each remainder's argument.
  const Tape& tape() const { return tape_; }
  const Balls& of_node(std::size_t node) const { return expansion_.series(node); }
  const Balls& of_state(std::size_t state) const { return of_node(1 + state); }
  const Balls& of_output(std::size_t output) const { return of_node(tape_.outputs()[output]); }

 private:
  const Flow& flow_;
  Tape tape_;
  Expansion<BallArithmetic> expansion_;
  bool midpoints_only_;
  Balls strengths_;
  Balls time_scales_;
};

}  // namespace odeseries
