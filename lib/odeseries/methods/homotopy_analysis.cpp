#include "odeseries/methods/recursions.h"

namespace odeseries {

/// The deformation equations L [u_m - chi_m u_{m-1}] = hbar H R_m, where R_m is the coefficient of q^(m-1) in
/// N = L u - f(u), and chi_m is 0 for m = 1 and 1 after.
void homotopy_analysis(const Problem& problem, Steps& u) {
  Collector f(problem, &SplitEquation::forcing);

  u.add(problem.initial_approximation());
  while (!u.complete()) {
    const Coefficient chi = u.size() == 1 ? 0 : 1;
    const Terms residual = problem.apply(u.last()) - f.next(u.last());
    u.add(chi * u.last() + problem.invert(problem.weighted(residual)));
  }
}

}  // namespace odeseries
