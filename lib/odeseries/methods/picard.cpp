#include "odeseries/methods/recursions.h"

namespace odeseries {

/// For L u = f(u):  u_{n+1} = (start values) + L^-1 f(u_n).
void picard(const Problem& problem, Steps& iterates) {
  Collector f(problem, &SplitEquation::forcing);

  iterates.watch_iterates();
  iterates.add(problem.initial_approximation());
  while (!iterates.complete()) iterates.add(problem.solution_of(f.at(iterates.last())));
}

}  // namespace odeseries
