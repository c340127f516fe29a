#include "odeseries/base/work_budget.h"

#include <utility>

namespace odeseries {
namespace {

thread_local WorkBudget* innermost_budget = nullptr;

}  // namespace

WorkBudget::WorkBudget(double units) : left_(units), outer_(std::exchange(innermost_budget, this)) {}

WorkBudget::~WorkBudget() { innermost_budget = outer_; }

bool is_work_counted() { return innermost_budget != nullptr; }

void spend_work(double units) {
  bool is_refused = false;
  for (WorkBudget* own = innermost_budget; own != nullptr; own = own->outer_) {
    is_refused = is_refused || units > own->left_;
    own->has_refused_ = own->has_refused_ || is_refused;
  }
  if (is_refused) throw OverBudget();
  for (WorkBudget* own = innermost_budget; own != nullptr; own = own->outer_) own->left_ -= units;
}

}  // namespace odeseries
