#pragma once

#include <exception>
#include <functional>
#include <utility>

#include "odeseries/base/error.h"

namespace odeseries {

/// Throws Cancelled if the caller has asked for that. Any loop that can run long calls this, and so spends a
/// unit of any WorkBudget. On a helper thread it does nothing.
void poll_cancellation();

/// While it lives, poll_cancellation() on this thread asks `cancelled`, which must outlive it. An empty one
/// leaves the outer one in force.
class CancellationScope {
 public:
  explicit CancellationScope(const std::function<bool()>& cancelled);
  CancellationScope(const CancellationScope&) = delete;
  CancellationScope& operator=(const CancellationScope&) = delete;
  ~CancellationScope();

 private:
  const std::function<bool()>* outer_;
};

/// Carries what a caller's callback threw past every handler of ours, to be thrown again as it was.
struct CallersException {
  std::exception_ptr thrown;
};

template <class Callback, class... Arguments>
auto call_back(const Callback& callback, Arguments... arguments) {
  try {
    return callback(arguments...);
  } catch (...) {
    throw CallersException{std::current_exception()};
  }
}

/// Throws api::InternalError unless the invariant holds. It is tested in every build, as a wrong coefficient
/// costs more than the test.
inline void expect(bool holds, const char* invariant) {
  if (!holds) [[unlikely]]
    throw api::InternalError(invariant);
}

/// Inside a handler: throws the current exception again, as an Error unless it is the caller's own.
[[noreturn]] void rethrow_as_ours();

/// Every public function does its work through this, so that nothing of GiNaC's or CLN's gets out.
template <class Work>
auto guarded(Work work, const std::function<bool()>& cancelled = {}) {
  try {
    const CancellationScope scope(cancelled);
    poll_cancellation();
    return work();
  } catch (...) {
    rethrow_as_ours();
  }
}

}  // namespace odeseries
