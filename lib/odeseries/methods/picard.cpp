#include "odeseries/methods/recursions.h"

namespace odeseries {

/// For L u = f(u):  u_{n+1} = (start values) + L^-1 f(u_n).
constinit const Recursion picard([](const auto& problem, auto& iterates) {
  auto f = problem.collector(&SplitEquation::forcing);

  iterates.watch_iterates();
  iterates.add(problem.initial_approximation());
  while (!iterates.complete()) iterates.add(problem.solution_of(f.at(iterates.last())));
});

}  // namespace odeseries
