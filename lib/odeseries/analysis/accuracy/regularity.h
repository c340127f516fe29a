// Substitution shows a formula to be the solution only as far as it and the equations stay regular on the way
// from the data.
#pragma once

#include "odeseries/analysis/reference/evidence.h"
#include "odeseries/analysis/tape_evaluator.h"
#include "odeseries/kernel/interval.h"

namespace odeseries {

/// The divisors, radicands and the like, at whose zeros the expressions may cease to be analytic.
GiNaC::exvector guards_of(const GiNaC::exvector& expressions, bool with_divisors = true);

/// Those at whose zeros they may cease to be continuous, which leaves out the base of a positive power.
GiNaC::exvector guards_of_continuity(const GiNaC::exvector& expressions);

/// Follows guards along one variable. Those that hold a symbol outside `fixed`, or not the variable, are
/// passed over.
class GuardWatch {
 public:
  /// How far from the data a way without an end is followed.
  static constexpr int reach = 1'000'000;

  GuardWatch(const GiNaC::exvector& guards, const GiNaC::symbol& variable, const GiNaC::exvector& fixed = {});

  /// The first zero on the way; or, as Cause::lost, the point past which none could be excluded. A zero at
  /// `from` itself counts only if `counts_start`, as the data are then tested by a limit.
  std::optional<Breakdown> first_zero(const Ball& from, const Ball& to, const Balls& fixed = {},
                                      bool counts_start = false) const;
  /// Whether `point` lies beyond that zero by more than the zero is uncertain.
  static bool is_past(const Ball& point, const Breakdown& zero, const Ball& from);

 private:
  struct Guard {
    bool is_clear(const Ball& a, const Ball& b, Balls fixed) const;

    TapeEvaluator<Interval> range;
    TapeEvaluator<Ball> value_and_slope;
  };
  std::vector<Guard> guards_;
};

}  // namespace odeseries
