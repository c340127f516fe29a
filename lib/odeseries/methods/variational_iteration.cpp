#include "odeseries/methods/recursions.h"

namespace odeseries {

/// u_{n+1} = u_n + the integral of lambda(t, s) (L u_n - f(u_n)) ds. The multiplier that makes this
/// stationary is minus the kernel of L^-1, so the correction is -L^-1 of the residual.
constinit const Recursion variational_iteration([](const auto& problem, auto& iterates) {
  auto f = problem.collector(&SplitEquation::forcing);

  iterates.watch_iterates();
  iterates.add(problem.initial_approximation());
  while (!iterates.complete()) {
    const auto& u = iterates.last();
    iterates.add(u - problem.invert(problem.apply(u) - f.at(u)));
  }
});

}  // namespace odeseries
