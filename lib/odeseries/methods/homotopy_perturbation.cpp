#include "odeseries/methods/recursions.h"

namespace odeseries {

/// Puts v = v_0 + v_1 p + ... into (1 - p)[L v - L u_0] + p [L v - f(v)] = 0. Power by power:
///   p^0:  L v_0 = L u_0, with the model's start values
///   p^1:  L v_1 = f_0 - L u_0
///   p^n:  L v_n = f_{n-1}
/// where f_n is the coefficient of p^n in f(v).
constinit const Recursion homotopy_perturbation([](const auto& problem, auto& v) {
  auto f = problem.collector(&SplitEquation::forcing);
  const auto guess_image = problem.guess_image();

  v.add(problem.solution_of(guess_image));
  if (!v.complete()) v.add(problem.invert(f.next(v.last()) - guess_image));
  while (!v.complete()) v.add(problem.invert(f.next(v.last())));
});

}  // namespace odeseries
