#include "odeseries/analysis/reference/reference.h"

#include "odeseries/analysis/accuracy/cycle.h"
#include "odeseries/analysis/flow/stepped_solution.h"
#include "odeseries/analysis/memory/memory_solution.h"
#include "odeseries/analysis/reference/formula_reference.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

using Means = Evidence::Means;

/// The quantities of an ordinary equation, given its states at each time.
std::vector<Column> columns_from(const Model& model, const Grid& grid,
                                 const std::vector<std::optional<Balls>>& states) {
  GiNaC::exvector inputs{model.variable()};
  for (const Equation& equation : model.equations()) {
    for (int k = 0; k < to_int(equation.order); ++k) inputs.push_back(derivative(equation.unknown, k));
  }
  std::vector<Column> columns;
  for (const auto& [unknown, order] : grid.quantities) {
    const Equation& equation = model.equations()[unknown];
    const TapeEvaluator<Ball> value_of(
        Tape({order < to_int(equation.order) ? derivative(equation.unknown, order) : equation.right_side},
             inputs));
    Column& column = columns.emplace_back(states.size());
    for (std::size_t row = 0; row < states.size(); ++row) {
      if (!states[row]) continue;
      Balls values = *states[row];
      values.insert(values.begin(), tightly_enclosed(grid.times[row], grid.fine_digits()));
      if (const Ball value = value_of(values)[0]; value.is_finite()) column[row] = value;
    }
  }
  return columns;
}

struct ByStepping : ReferenceSolution {
  explicit ByStepping(const Model& subject) : model(subject), system(flow_of(subject).value()) {}
  const Flow* flow() const override { return &system; }
  Reference at(const Grid& grid) const override {
    const SteppedSolution solution = stepped_solution(system, grid.times, grid.digits, !grid.only_curves);
    return {columns_from(model, grid, solution.states),
            {Means::stepping, solution.proved, solution.breakdowns}};
  }

  const Model& model;
  Flow system;
};

struct ByCollocation : ReferenceSolution {
  ByCollocation(const Model& subject, const std::vector<Approximant>& series)
      : model(subject), approximants(series) {}
  Reference at(const Grid& grid) const override {
    const Coefficient start = to_coefficient(model.start_point());
    double reach = 0;
    for (const Coefficient& time : grid.times) reach = std::max(reach, approximate(time - start));
    const BoundarySolutions solutions = solve_boundary_problem(model, grid.digits, reach);
    Reference reference{.evidence = solutions.evidence,
                        .start = start_errors(model, solutions, approximants)};
    if (solutions.found.empty()) return reference;
    std::vector<std::optional<Balls>> states;
    for (const Coefficient& time : grid.times)
      states.push_back(
          solutions.found[reference.start->chosen].states(tightly_enclosed(time - start, spline_digits)));
    reference.values = columns_from(model, grid, states);
    return reference;
  }

  const Model& model;
  const std::vector<Approximant>& approximants;
};

struct WithMemory : ReferenceSolution {
  explicit WithMemory(const Model& subject) : model(subject) {}
  Reference at(const Grid& grid) const override {
    try {
      return solve_with_memory(model, grid);
    } catch (const InputError& error) {
      return {.missing = error.message()};
    }
  }

  const Model& model;
};

/// A PDE without a formula has no reference solution.
struct ByFormula : ReferenceSolution {
  ByFormula(const Model& subject, std::optional<ExactSolution> given)
      : model(subject), exact(std::move(given)) {}
  Reference at(const Grid& grid) const override {
    return exact ? values_of_formula(model, *exact, grid) : Reference{};
  }

  const Model& model;
  std::optional<ExactSolution> exact;
};

/// The solution from the start value that closes the orbit.
struct OnCycle : ReferenceSolution {
  OnCycle(const Model& model, const Approximant& expansion, const std::optional<ExactSolution>& exact)
      : cycle(true_cycle(model, expansion)),
        from_start(reference_for(cycle.model, {}, exact)),
        is_limit(traits(model).limit_cycle) {}
  const Flow* flow() const override { return from_start->flow(); }
  Reference at(const Grid& grid) const override {
    // An unstable cycle is left within a few turns, so each time is brought back into the first.
    Grid within = grid;
    for (Coefficient& time : within.times) {
      if (!is_limit) break;
      const Rational period = cln::rational(cycle.period->to_float());
      time = time - Rational(period * cln::floor1(cln::rational(approximate(
                                                      time - to_coefficient(cycle.model.start_point()), 30)) /
                                                  period));
    }
    Reference reference = from_start->at(within);
    reference.period = cycle.period;
    if (!is_limit) return reference;
    reference.evidence.proved = false;
    for (Column& column : reference.values) {
      for (std::size_t row = 0; row < column.size(); ++row) {
        if (column[row])
          column[row] =
              column[row]->widened(Magnitude(cycle.accuracy * (1 + std::abs(column[row]->to_double()) +
                                                               std::abs(approximate(grid.times[row])))));
      }
    }
    return reference;
  }

  TrueCycle cycle;
  std::unique_ptr<ReferenceSolution> from_start;
  bool is_limit;
};

}  // namespace

std::unique_ptr<ReferenceSolution> reference_for(const Model& model,
                                                 const std::vector<Approximant>& approximants,
                                                 const std::optional<ExactSolution>& exact) {
  for (const Approximant& approximant : approximants) {
    if (approximant.period) return std::make_unique<OnCycle>(model, approximant, exact);
  }
  require_values(model);
  const Traits& kind = traits(model);
  if (exact || kind.space) return std::make_unique<ByFormula>(model, exact);
  if (kind.boundary && !kind.memory()) return std::make_unique<ByCollocation>(model, approximants);
  if (kind.ordinary()) return std::make_unique<ByStepping>(model);
  return std::make_unique<WithMemory>(model);
}

}  // namespace odeseries
