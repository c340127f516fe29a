#include "odeseries/analysis/accuracy/evaluation.h"

#include <cmath>

#include "odeseries/algebra/calculus.h"
#include "odeseries/analysis/accuracy/cycle.h"
#include "odeseries/analysis/flow/radius.h"
#include "odeseries/analysis/flow/reference.h"
#include "odeseries/analysis/memory/memory_solution.h"
#include "odeseries/analysis/space/field_evaluation.h"
#include "odeseries/base/error.h"
#include "odeseries/base/limits.h"
#include "odeseries/model/classes/time_roots.h"

namespace odeseries {
namespace {

Column values_at(const Quotient& quotient, const std::vector<Coefficient>& elapsed, int digits) {
  const QuotientEvaluator evaluator(quotient, digits);
  Column column;
  for (const Coefficient& time : elapsed) column.push_back(evaluator(time));
  return column;
}

std::vector<Column> residuals_of(const Model& model, const Approximant& approximant,
                                 const std::vector<Coefficient>& elapsed, int digits) {
  const WorkingPrecision precision(bits_for(digits + 20));
  GiNaC::exvector inputs{model.variable()};
  std::vector<Column> leaves{
      values_at({Term(to_coefficient(model.start_point())) + monomial(1, 1)}, elapsed, digits)};
  for (const Access& access : accesses_of(model)) {
    const Quotient read = differentiated(approximant.unknowns[access.unknown], access.any_order());
    const Coefficient scale = to_coefficient(access.time_scale);
    inputs.push_back(access.expression);
    leaves.push_back(
        values_at({rescale_time(read.above, scale), rescale_time(read.below, scale)}, elapsed, digits));
  }
  std::vector<Column> residuals;
  for (const Equation& equation : model.equations()) {
    const TapeEvaluator<Ball> right_side(Tape({equation.right_side}, inputs));
    Column right(elapsed.size());
    for (std::size_t row = 0; row < elapsed.size(); ++row) {
      Balls values;
      for (const Column& leaf : leaves) {
        if (leaf[row]) values.push_back(*leaf[row]);
      }
      if (values.size() == leaves.size()) right[row] = right_side(values)[0];
      if (right[row] && right[row]->upper().log2() > limits::binary_exponent) right[row].reset();
    }
    residuals.push_back(distance(
        values_at(highest_derivative(model, residuals.size(), approximant.unknowns[residuals.size()]),
                  elapsed, digits),
        right));
  }
  return residuals;
}

TrustBound trust_bound(const Flow& flow, const Approximant& approximant, const Rational& tolerance,
                       int direction, double reach) {
  constexpr int samples_a_step = 8;
  constexpr int most_steps = 2000;
  constexpr int halvings = 40;
  const Ball bound(tolerance);
  const int digits = 10 + std::max(8, static_cast<int>(-bound.upper().log2() * std::log10(2.0)));
  std::vector<QuotientEvaluator> evaluators;
  for (const Quotient& unknown : approximant.unknowns) evaluators.emplace_back(unknown, digits);
  Stepper stepper(flow, {}, digits, direction);
  const Ball start = ball_of(flow.start_point);
  const auto is_within = [&](const Ball& offset) {
    for (std::size_t i = 0; i < evaluators.size(); ++i) {
      const auto value = evaluators[i](cln::rational((stepper.time() + offset - start).to_float()));
      if (!value || bound < (*value - stepper.value(flow.unknown_states[i], offset)).abs()) return false;
    }
    return true;
  };
  for (int step = 0; stepper.advance() && step < most_steps; ++step) {
    Ball stride = stepper.length() / samples_a_step;
    Ball good;
    for (int sample = 0; sample < samples_a_step; ++sample, good = good + stride) {
      if (std::abs((stepper.time() + good - start).to_double()) > reach)
        return {start.to_double() + direction * reach, false};
      if (is_within(good + stride)) continue;
      for (int halving = 0; halving < halvings; ++halving) {
        stride = stride / 2;
        if (is_within(good + stride)) good = good + stride;
      }
      return {(stepper.time() + good).to_double(), true};
    }
  }
  return {stepper.time().to_double(), false};
}

/// The columns of the true solution, given its states at each time.
std::vector<Column> true_columns(const Model& model, const Evaluation& evaluation,
                                 const std::vector<std::optional<Balls>>& states) {
  GiNaC::exvector inputs{model.variable()};
  for (const Equation& equation : model.equations()) {
    for (int k = 0; k < to_int(equation.order); ++k) inputs.push_back(derivative(equation.unknown, k));
  }
  std::vector<Column> columns;
  for (const auto& [unknown, order] : evaluation.quantities) {
    const Equation& equation = model.equations()[unknown];
    const TapeEvaluator<Ball> value_of(
        Tape({order < to_int(equation.order) ? derivative(equation.unknown, order) : equation.right_side},
             inputs));
    Column& column = columns.emplace_back(states.size());
    for (std::size_t row = 0; row < states.size(); ++row) {
      if (!states[row]) continue;
      Balls values = *states[row];
      values.insert(values.begin(), evaluation.times[row]);
      if (const Ball value = value_of(values)[0]; value.is_finite()) column[row] = value;
    }
  }
  return columns;
}

void add_boundary_truth(const Model& model, const std::vector<Approximant>& approximants,
                        const std::vector<Coefficient>& elapsed, int digits, Evaluation& evaluation) {
  double reach = 0;
  for (const Coefficient& time : elapsed) reach = std::max(reach, approximate(time));
  const BoundarySolutions solutions = solve_boundary_problem(model, digits, reach);
  evaluation.start = start_errors(model, solutions, approximants);
  if (solutions.found.empty()) return;
  std::vector<std::optional<Balls>> states;
  for (const Coefficient& time : elapsed)
    states.push_back(solutions.found[evaluation.start->chosen].states(tightly_enclosed(time, 40)));
  evaluation.reference = true_columns(model, evaluation, states);
}

void add_memory_truth(const Model& model, const std::vector<Coefficient>& times, Evaluation& evaluation) {
  std::vector<std::pair<std::size_t, int>> quantities;
  for (const auto& [unknown, order] : evaluation.quantities) quantities.emplace_back(unknown, order);
  try {
    MemorySolution solution = solve_with_memory(model, quantities, times);
    evaluation.reference = std::move(solution.values);
    evaluation.reference_steps = solution.steps;
    if (solution.end)
      evaluation.breakdowns.push_back(
          {Ball(*solution.end).widened(Magnitude(1e-5 * std::abs(*solution.end))), Breakdown::Cause::lost});
  } catch (const InputError& error) {
    evaluation.no_reference = error.message();
  }
}

bool components_grow(const Approximant& approximant, const std::vector<Coefficient>& elapsed) {
  constexpr std::size_t samples = 20;
  std::vector<Coefficient> some{elapsed.back()};
  for (std::size_t k = 0; k < elapsed.size(); k += 1 + elapsed.size() / samples) some.push_back(elapsed[k]);
  std::vector<double> sizes;
  for (const Terms& component : approximant.last_components) {
    double& size = sizes.emplace_back();
    for (const Term& term : component) {
      for (const std::optional<Ball>& value : values_at({term}, some, 12))
        size = std::max(size, value ? std::abs(value->to_double()) : 0);
    }
  }
  return !sizes.empty() && sizes[0] > 0 && sizes[1] >= sizes[0] * (1 - 1e-10);
}

}  // namespace

std::size_t Evaluation::rows_a_time() const {
  std::size_t rows = 1;
  for (const Balls& axis : axes) rows *= axis.size();
  return rows;
}

Balls Evaluation::place_of(std::size_t row) const {
  Balls place(axes.size());
  for (std::size_t k = axes.size(); k-- > 0; row /= axes[k].size()) place[k] = axes[k][row % axes[k].size()];
  return place;
}

std::vector<Quantity> all_unknowns(const Model& model) {
  std::vector<Quantity> quantities;
  while (quantities.size() < model.equations().size()) quantities.push_back({quantities.size()});
  return quantities;
}

std::vector<Quantity> drawn_unknowns(const Model& model) {
  std::vector<Quantity> quantities = all_unknowns(model);
  quantities.resize(std::min<std::size_t>(quantities.size(), 4));
  return quantities;
}

static Evaluation evaluate_from_start(const Model& model, const std::vector<Approximant>& approximants,
                                      const std::vector<Coefficient>& times,
                                      const EvaluationOptions& options) {
  require_values(model);
  if (has_space(model)) return evaluate_in_space(model, approximants, times, options);
  const int fine_digits = options.digits + 10;
  const WorkingPrecision precision(bits_for(2 * fine_digits));
  Evaluation evaluation{.quantities = options.quantities.empty() ? all_unknowns(model) : options.quantities};
  std::vector<Coefficient> elapsed;
  double farthest = 0;
  for (const Coefficient& time : times) {
    evaluation.times.push_back(tightly_enclosed(time, fine_digits));
    elapsed.push_back(time - to_coefficient(model.start_point()));
    farthest = std::max(farthest, std::abs(approximate(elapsed.back())));
    if (has_fractional_powers(model) && sign_of(elapsed.back()) < 0)
      throw InputError("a fractional model has no solution before its start", "ask for later times");
  }
  const std::optional<Flow> flow = flow_of(model);
  evaluation.radius_applies =
      flow && !flow->singular_model && std::ranges::any_of(approximants, &Approximant::bound_by_radius);
  const bool restarts = flow && flow->can_restart() && !options.exact;
  if (evaluation.radius_applies) evaluation.radius = radius_of_convergence(*flow);
  evaluation.past_radius = evaluation.radius && farthest > *evaluation.radius;
  if (restarts) {
    const Reference reference = reference_solution(*flow, times, options.digits, !options.only_curves);
    evaluation.reference_is_proved = reference.proved;
    evaluation.breakdowns = reference.breakdowns;
    evaluation.reference = true_columns(model, evaluation, reference.states);
  }
  if (options.exact) add_exact_values(model, *options.exact, times, {{}}, fine_digits, evaluation);
  if (is_boundary_value(model) && !has_memory(model) && !options.exact)
    add_boundary_truth(model, approximants, elapsed, options.digits, evaluation);

  if (!options.exact && (has_memory(model) || (has_fractional_powers(model) && !is_boundary_value(model))))
    add_memory_truth(model, times, evaluation);

  const bool with_residuals = !options.only_curves && !has_integrals(model);
  for (const Approximant& approximant : approximants) {
    Evaluation::Result result{approximant, {}, std::nullopt, components_grow(approximant, elapsed)};
    const std::vector<Column> residuals =
        with_residuals ? residuals_of(model, approximant, elapsed, 2 * fine_digits) : std::vector<Column>();
    for (const auto& [i, order] : evaluation.quantities) {
      Evaluation::Columns columns{
          values_at(differentiated(approximant.unknowns[i], order), elapsed, fine_digits),
          {},
          with_residuals ? residuals[i] : Column(),
          {}};
      if (!evaluation.reference.empty())
        columns.error = distance(columns.value, evaluation.reference[result.quantities.size()]);
      const bool error_tells_all = evaluation.start || options.exact
                                       ? !evaluation.reference.empty()
                                       : restarts && evaluation.radius_applies && approximant.bound_by_radius;
      if (approximant.previous && !error_tells_all)
        columns.change =
            distance(columns.value,
                     values_at(differentiated({(*approximant.previous)[i]}, order), elapsed, fine_digits));
      result.quantities.push_back(std::move(columns));
    }
    if (options.tolerance && restarts) {
      const double reach = std::max({farthest, 4 * evaluation.radius.value_or(0), 100.0});
      result.trusted = {trust_bound(*flow, approximant, *options.tolerance, -1, reach),
                        trust_bound(*flow, approximant, *options.tolerance, 1, reach)};
    }
    evaluation.results.push_back(std::move(result));
  }
  return evaluation;
}

Evaluation evaluate(const Model& model, const std::vector<Approximant>& approximants,
                    const std::vector<Coefficient>& times, const EvaluationOptions& options) {
  const auto periodic =
      std::ranges::find_if(approximants, [](const Approximant& one) { return one.period.has_value(); });
  if (periodic == approximants.end()) return evaluate_from_start(model, approximants, times, options);
  const TrueCycle cycle = true_cycle(model, *periodic);
  Evaluation evaluation = evaluate_from_start(cycle.model, approximants, times, options);
  evaluation.true_period = cycle.period;
  if (!model.periodic()) return evaluation;
  // The start value of a limit cycle is itself only known so well.
  evaluation.reference_is_proved = false;
  for (Column& column : evaluation.reference) {
    for (std::size_t row = 0; row < column.size(); ++row) {
      if (column[row])
        column[row] = column[row]->widened(Magnitude(
            1e-13 * (1 + std::abs(column[row]->to_double()) + std::abs(evaluation.times[row].to_double()))));
    }
  }
  return evaluation;
}

Evaluation evaluate_for_plot(const Model& model, const std::vector<Approximant>& approximants,
                             const Coefficient& until, bool sparing, EvaluationOptions options) {
  options.digits = 12;
  options.only_curves = true;
  constexpr double points_a_radius = 25;
  const Coefficient start = to_coefficient(model.start_point());
  if (vanishes(until - start))
    throw InputError("the end of the interval must differ from the start", "change --until");
  const auto sampled = [&](int intervals) {
    return evaluate(model, approximants, evenly_spaced(start, until, intervals), options);
  };
  const int fewest = sparing ? 150 : 600;
  Evaluation evaluation = sampled(fewest);
  // The radius is about the time in which the solution can change its course.
  const double wanted =
      points_a_radius * std::abs(approximate(until - start)) / evaluation.radius.value_or(1);
  return wanted > 2 * fewest && !is_boundary_value(model)
             ? sampled(static_cast<int>(std::min(wanted, 8.0 * fewest)))
             : evaluation;
}

std::vector<Coefficient> evenly_spaced(const Coefficient& first, const Coefficient& last, int intervals) {
  std::vector<Coefficient> times;
  for (int i = 0; i <= intervals; ++i)
    times.push_back(first + (last - first).scaled(Rational(i) / intervals));
  return times;
}

Column distance(const Column& a, const Column& b) {
  Column column(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] && b[i]) column[i] = (*a[i] - *b[i]).abs();
  }
  return column;
}

}  // namespace odeseries
