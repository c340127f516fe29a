#include "odeseries/methods/recursions.h"

namespace odeseries {

/// For L u + R u + N u = g:  u_0 = (start values) + L^-1 g,  u_{n+1} = -L^-1 (R u_n + A_n).
void adomian(const Problem& problem, Steps& u) {
  Collector source(problem, &SplitEquation::source);
  Collector remainder(problem, &SplitEquation::remainder);
  Collector polynomials(problem, &SplitEquation::nonlinear);

  u.add(problem.solution_of(source.at(problem.zero())));
  while (!u.complete()) u.add(-problem.invert(remainder.next(u.last()) + polynomials.next(u.last())));
}

}  // namespace odeseries
