#include "odeseries/methods/recursions.h"

#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/methods/method_table.h"

namespace odeseries {
namespace {

/// Noise terms may cancel only by an identity, such as that of sin(1)^2 + cos(1)^2.
Terms without_zeros(const Terms& terms) {
  return mapped<Term>(terms, [](const Term& term) {
    std::vector<Term::Entry> entries = term.entries();
    std::erase_if(entries, [](const Term::Entry& entry) { return vanishes(entry.coefficient); });
    return Term(std::move(entries), term.precision());
  });
}

Sampleds without_zeros(Sampleds u) { return u; }

}  // namespace

/// For L u + R u + N u = g:  u_0 = (start values) + L^-1 g,  u_{n+1} = -L^-1 (R u_n + A_n).
constinit const Recursion adomian([](const auto& problem, auto& u) {
  auto source = problem.collector(&SplitEquation::source);
  auto remainder = problem.collector(&SplitEquation::remainder);
  auto polynomials = problem.collector(&SplitEquation::nonlinear);

  const auto usual = problem.solution_of(source.at(problem.zero()));
  const auto next = [&] { return -problem.invert(remainder.next(u.last()) + polynomials.next(u.last())); };
  if (!is_modified(problem.options())) {
    for (u.add(usual); !u.complete();) u.add(next());
    return;
  }
  const auto parts = parts_of_first_component(problem, usual);
  for (u.add(parts[0]); !u.complete();) u.add(without_zeros(parts[u.size()] + next()));
});

}  // namespace odeseries
