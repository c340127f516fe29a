#include "odeseries/methods/recursions.h"

namespace odeseries {

/// The deformation equations L [u_m - chi_m u_{m-1}] = hbar H R_m, where R_m is the coefficient of q^(m-1) in
/// N = L u - f(u), and chi_m is 0 for m = 1 and 1 after.
constinit const Recursion homotopy_analysis([](const auto& problem, auto& u) {
  auto f = problem.collector(&SplitEquation::forcing);

  u.add(problem.initial_approximation());
  for (auto image = problem.apply(u.last()); !u.complete();) {
    const Coefficient chi = u.size() == 1 ? 0 : 1;
    const auto right_side = problem.weighted(image - f.next(u.last()));
    u.add(chi * u.last() + problem.invert(right_side));
    image = problem.apply(u.last(), chi * image + right_side);
  }
});

}  // namespace odeseries
