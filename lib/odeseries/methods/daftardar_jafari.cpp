#include "odeseries/methods/recursions.h"

namespace odeseries {

/// For u = u_0 + K(u), with ADM's u_0 and K(u) = -L^-1 (R u + N u):  u_1 = K(u_0), and
/// u_{n+1} = K(u_0 + ... + u_n) - K(u_0 + ... + u_{n-1}). See Daftardar-Gejji and Jafari, "An iterative
/// method for solving nonlinear functional equations".
constinit const Recursion daftardar_jafari([](const auto& problem, auto& u) {
  auto source = problem.collector(&SplitEquation::source);
  auto remainder = problem.collector(&SplitEquation::remainder);
  auto nonlinear = problem.collector(&SplitEquation::nonlinear);
  u.watch_iterates();
  u.add(problem.solution_of(source.at(problem.zero())));
  auto sum = u.last();
  for (auto before = problem.zero(); !u.complete(); sum = sum + u.last()) {
    const auto now = -problem.invert(remainder.at(sum) + nonlinear.at(sum));
    u.add(now - std::exchange(before, now));
  }
});

}  // namespace odeseries
