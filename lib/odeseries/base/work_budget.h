#pragma once

#include "odeseries/base/error.h"

namespace odeseries {

/// Ends a search whose budget is spent.
class OverBudget : public LimitError {
 public:
  OverBudget() : LimitError("the search was given up, as it took too much work") {}
};

/// While it lives, the work on this thread is counted, and ends in OverBudget once there has been too much.
/// Work is counted and not timed, so that the same input has the same answer on every machine. A unit takes
/// half a microsecond. What a budget within another spends counts for both.
class WorkBudget {
 public:
  /// For a search that comes with another result, and for one that is the result.
  static constexpr double unasked = 5e5;
  static constexpr double asked = 1.2e7;

  explicit WorkBudget(double units);
  WorkBudget(const WorkBudget&) = delete;
  WorkBudget& operator=(const WorkBudget&) = delete;
  ~WorkBudget();

  /// Whether it has refused any work, or one within it has.
  bool has_refused() const { return has_refused_; }

 private:
  friend void spend_work(double units);

  double left_;
  bool has_refused_ = false;
  WorkBudget* outer_;
};

/// Helper threads would not be counted.
bool is_work_counted();
/// To be called before the work is done.
void spend_work(double units);

}  // namespace odeseries
