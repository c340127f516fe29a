#include "odeseries/methods/operator_form.h"

#include "odeseries/formula/short_form.h"
#include "odeseries/methods/problem.h"
#include "odeseries/methods/transforms.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/traits.h"

namespace odeseries {

ex shape_stand_in(std::size_t index) { return named_symbol("~shape" + std::to_string(index)); }

NonlinearTerms::NonlinearTerms(const Problem& problem) {
  GiNaC::exset accesses;
  for (const Access& access : problem.accesses()) accesses.insert(access.expression);
  CanonicalOrder order;
  // An integral is linear, so its operand has the polynomials.
  using Naming = std::function<ex(const ex&)>;
  const std::function<ex(const ex&, const Naming&)> with_shapes = [&](const ex& side, const Naming& named) {
    GiNaC::exmap factors;
    for (const ex& term : order.terms(side)) {
      ex factor = order.factors(term).scale;
      ex shape = 1;
      for (const auto& [base, exponent] : order.factors(term).powers)
        (contains_any(base, accesses) || contains_any(exponent, accesses) ? shape : factor) *=
            GiNaC::pow(base, exponent);
      if (is_integral(shape)) {
        Integral integral(shape);
        integral.operand = with_shapes(integral.operand, named);
        for (std::size_t k = 0; k < shapes.size(); ++k) integral.frame.push_back(shape_stand_in(k));
        factors[integral.expression()] += factor;
      } else {
        for (const ex& inner : integrals_in({shape})) integrals[inner] = with_shapes(inner, named);
        factors[accesses.contains(shape) || shape.is_equal(1) ? shape : named(shape)] += factor;
      }
    }
    ex total = 0;
    for (const auto& [shape, factor] : factors) total += factor * shape;
    return total;
  };
  const auto place_of = [&](const ex& shape) {
    return static_cast<std::size_t>(
        std::ranges::find_if(shapes, [&](const ex& other) { return other.is_equal(shape); }) -
        shapes.begin());
  };
  for (const SplitEquation& equation : problem.equations()) {
    with_shapes(-equation.remainder - equation.nonlinear, [&](const ex& shape) {
      if (place_of(shape) == shapes.size()) shapes.push_back(shape);
      return shape;
    });
  }
  std::ranges::stable_sort(shapes, {}, [&](const ex& shape) { return size_of(order.formula(shape)); });
  for (const SplitEquation& equation : problem.equations())
    right_sides.push_back(with_shapes(-equation.remainder - equation.nonlinear,
                                      [&](const ex& shape) { return shape_stand_in(place_of(shape)); }));
}

Solution as_derived(const Solution& solution) {
  if (!traits(solution.posed()).regular_kernel || !transform_of(solution.options())) return solution;
  const Model twin = solution.posed().with_derivative(api::Derivative::caputo);
  return {std::make_shared<const Problem>(twin, SeriesOptions{.method = solution.method(),
                                                              .order = 0,
                                                              .max_memory = solution.options().max_memory}),
          solution.steps, solution.cut_at, solution.parameters, solution.namer};
}

OperatorForm::OperatorForm(const Solution& solution, const ex& dummy, const ex& gap)
    : accesses(solution.problem->accesses()), nonlinear(*solution.problem) {
  const Problem& problem = *solution.problem;
  const Model& model = problem.model();
  const Terms start = problem.meets_conditions() ? problem.zero() : problem.free_solution();
  const Terms usual = problem.meets_conditions() && is_modified(solution.options())
                          ? problem.solution_of(Collector(problem, &SplitEquation::source).at(problem.zero()))
                          : problem.zero();
  const Terms guess = solution.method() == Method::hpm ? problem.guess() : problem.zero();
  const Terms image = problem.apply(guess);
  for (const SplitEquation& parts : problem.equations()) {
    const std::size_t i = equations.size();
    const bool of_gap =
        parts.singular_strength.is_zero() && model.derivative_kind() != api::Derivative::conformable;
    const ex kernel = model.equations()[i].order.is_zero() ? 0
                      : of_gap                             ? parts.linear->kernel(gap, 0)
                               : parts.linear->kernel(elapsed_time(model), dummy - model.start_point());
    const ex linear = parts.linear->expression(model.equations()[i].unknown, elapsed_time(model));
    const ex written = written_residual(model, i);
    equations.push_back(
        {linear, parts.remainder, parts.nonlinear, parts.source, parts.forcing,
         is_as_written(solution.options()) ? written : linear - parts.forcing, written, kernel, start[i],
         usual[i],
         parts.linear->free_solution(mapped<Coefficient>(model.equations()[i].start_values, to_coefficient)),
         guess[i], image[i],
         problem.meets_conditions() ? problem.condition_fit()->null_bases(i) : std::set<Basis>(),
         parts.mended});
  }
}

}  // namespace odeseries
