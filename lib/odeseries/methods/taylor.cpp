#include "odeseries/methods/recursions.h"
#include "odeseries/methods/solution.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

Coefficient sole_coefficient(const Term& term) {
  return term.entries().empty() ? 0 : term.entries()[0].coefficient;
}

/// Coefficient n of each input of the tape. One that is not known yet is 0.
std::vector<Coefficient> inputs_at(const Problem& problem, const std::vector<Terms>& series, int n) {
  std::vector<Coefficient> inputs{n == 0 ? to_coefficient(problem.model().start_point()) : n == 1 ? 1 : 0};
  for (const Access& access : problem.accesses()) {
    const Terms& known = series[access.unknown];
    inputs.push_back(n + access.order < std::ssize(known)
                         ? sole_coefficient(problem.read(access, known[n + access.order]))
                         : 0);
  }
  return inputs;
}

/// Coefficient n of a quotient by t is number n + 1 of its numerator, which does not depend on the inputs
/// that are still unknown.
std::vector<Coefficient> slopes_beside_pole(const Problem& problem, const Tape& tape,
                                            const std::vector<Terms>& series, int n) {
  CoefficientArithmetic unnamed = problem.coefficient_arithmetic();
  unnamed.namer = nullptr;
  Expansion f(tape, unnamed);
  for (int k = 0; k <= n + 1; ++k) f.extend(inputs_at(problem, series, k));
  std::vector<Coefficient> slopes;
  for (std::size_t i = 0; i < series.size(); ++i)
    slopes.push_back(f.series(tape.outputs()[i])[problem.equations()[i].over_time ? n + 1 : n]);
  return slopes;
}

/// An integral's coefficient needs those of a kernel in two variables, so the terms are sorted out of a
/// decomposition.
void sort_out_powers(const Problem& problem, Steps& terms) {
  SeriesOptions options = problem.options();
  options.method = Method::hpm;
  options.degree = options.order;
  options.progress = nullptr;
  options.order = problem.order_that_settles(options.order);
  const Solution solution = solve(problem.model(), options);
  for (int n = 0; !terms.complete(); ++n) {
    Terms own;
    for (std::size_t i = 0; i < solution.unknown_count(); ++i)
      own.push_back(monomial(solution.sum(i).coefficient(Basis::of_power(n)), n));
    terms.add(own);
  }
}

/// Coefficient n of f needs the coefficients of u up to n + m - 1, and L u = f then gives number n + m.
void taylor_terms(const Problem& problem, Steps& terms) {
  const Coefficient step =
      traits(problem.model()).fractional ? to_coefficient(problem.model().equations()[0].order) : 1;
  if (traits(problem.model()).integrals) return sort_out_powers(problem, terms);
  const Tape tape = problem.tape_of(&SplitEquation::forcing);
  Expansion f(tape, problem.coefficient_arithmetic());

  std::vector<Terms> series;
  for (const Term& start : problem.free_solution()) {
    const ex& order = problem.model().equations()[series.size()].order;
    series.emplace_back();
    for (int j = 0; j < (is_integer(order) ? to_int(order) : 1); ++j)
      series.back().push_back(monomial(start.coefficient(Basis::of_power(j)), j));
  }
  for (int n = 0;; ++n) {
    const auto known = mapped<Term>(series, [&](const Terms& unknown) { return unknown[n]; });
    terms.add(known);
    if (terms.complete()) return;
    const std::vector<Coefficient> slopes = problem.has_pole() ? slopes_beside_pole(problem, tape, series, n)
                                                               : f.extend(inputs_at(problem, series, n));
    for (std::size_t i = 0; i < series.size(); ++i)
      series[i].push_back(
          problem.as_step(i, static_cast<int>(series[i].size()),
                          problem.equations()[i].linear->invert(monomial(slopes[i], step * n))));
  }
}

}  // namespace

constinit const Recursion taylor(Recursion::InTerms{taylor_terms});

/// The series runs in powers of the time, or of t^alpha for the one order of a fractional model.
std::string taylor_objection(const Model& model) {
  const Traits& kind = traits(model);
  const std::string t = model.variable().get_name();
  if (!settles_powers(model))
    return "needs each power to follow from lower ones, and in these equations it does not";
  if (!kind.fractional)
    return kind.fractional_powers() ? "needs whole powers of " + t + ", and this solution has others" : "";
  const ex& order = model.equations()[0].order;
  const bool one_scale = std::ranges::all_of(model.equations(), [&](const Equation& equation) {
    return equation.order.is_equal(order) &&
           std::all_of(equation.start_values.begin() + 1, equation.start_values.end(),
                       [](const ex& value) { return value.is_zero(); });
  });
  if (one_scale && kind.autonomous && !kind.integrals &&
      std::ranges::all_of(accesses_of(model),
                          [](const Access& access) { return access.any_order().is_zero(); }))
    return "";
  return "needs a series in " + t +
         "^alpha alone: one order for all equations, no integral or lower derivative, no explicit " + t +
         " and no start derivative other than 0";
}

}  // namespace odeseries
