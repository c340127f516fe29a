#include "odeseries/analysis/accuracy/evaluation.h"

#include <array>

#include "odeseries/algebra/calculus.h"
#include "odeseries/analysis/accuracy/observation.h"
#include "odeseries/analysis/flow/radius.h"
#include "odeseries/analysis/flow/stepper.h"
#include "odeseries/analysis/space/field.h"
#include "odeseries/analysis/uncut/uncut_series.h"
#include "odeseries/base/limits.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

std::vector<Column> residuals_of(const Model& model, const Approximant& approximant,
                                 const std::vector<Coefficient>& elapsed, const Grid& grid) {
  const int digits = 2 * grid.fine_digits();
  const WorkingPrecision precision(bits_for(digits + 20));
  const bool has_balls = std::ranges::any_of(
      approximant.unknowns, [](const Quotient& one) { return one.above.bits().has_value(); });
  GiNaC::exvector inputs{model.variable()};
  std::vector<Column> leaves{
      values_at({Term(to_coefficient(model.start_point())) + monomial(1, 1)}, elapsed, digits)};
  for (const Access& access : accesses_of(model)) {
    const Quotient read = differentiated(approximant.unknowns[access.unknown], access.any_order());
    const Coefficient scale = to_coefficient(access.time_scale);
    inputs.push_back(access.expression);
    leaves.push_back(
        values_at({rescale_time(read.above, scale), rescale_time(read.below, scale)}, elapsed, digits, 1));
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
    const Column left =
        values_at(highest_derivative(model, residuals.size(), approximant.unknowns[residuals.size()]),
                  elapsed, digits, 1);
    const Column& own = residuals.emplace_back(distance(left, right));
    for (std::size_t row = 0; has_balls && row < own.size(); ++row) {
      if (own[row] && own[row]->certain_digits() < grid.digits &&
          std::min(left[row]->certain_digits(), right[row]->certain_digits()) < digits &&
          own[row]->radius().log2() > -static_cast<double>(bits_for(digits)))
        ask_for_more_digits();
    }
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

bool components_grow(const Model& model, const Approximant& approximant,
                     const std::vector<Coefficient>& elapsed) {
  constexpr std::size_t samples = 20;
  constexpr double rounding = 1e-10;  // Of sizes with 12 digits, so that equal ones count.
  const UncutSeries* uncut = approximant.uncut.get();
  if (uncut != nullptr ? uncut->order() < 2 : approximant.last_components.empty()) return false;
  std::vector<Coefficient> some{elapsed.back()};
  for (std::size_t k = 0; k < elapsed.size(); k += 1 + elapsed.size() / samples) some.push_back(elapsed[k]);
  std::array<double, 2> sizes{};
  for (int k = 0; k < 2; ++k) {
    for (std::size_t i = 0; i < model.equations().size(); ++i) {
      for (const std::optional<Ball>& value : uncut != nullptr
                                                  ? uncut->component(uncut->order() - 1 + k, i, 0, some)
                                                  : values_at({approximant.last_components[k][i]}, some, 12))
        sizes.at(k) =
            std::max(sizes.at(k), value && !value->contains_zero() ? std::abs(value->to_double()) : 0);
    }
  }
  return sizes[0] > 0 && sizes[1] >= sizes[0] * (1 - rounding);
}

Evaluation::Result uncut_result(const Model& model, const Approximant& approximant, const Grid& grid,
                                const std::vector<Coefficient>& elapsed, const Reference& reference) {
  const UncutSeries& series = *approximant.uncut;
  Evaluation::Result result{approximant, {}, std::nullopt};
  for (const auto& [i, order] : grid.quantities) {
    Evaluation::Columns columns{series.approximation(series.order(), i, order, elapsed), {}, {}, {}};
    if (!reference.empty()) columns.error = distance(columns.value, reference[result.quantities.size()]);
    if (!grid.only_curves && !traits(model).integrals) columns.residual = series.residual(i, elapsed);
    if (series.order() > 0 && (!reference.start || reference.empty()))
      columns.change = distance(columns.value, series.approximation(series.order() - 1, i, order, elapsed));
    result.quantities.push_back(std::move(columns));
  }
  result.grows = components_grow(model, approximant, elapsed);
  return result;
}

}  // namespace

Magnitude Evaluation::Result::widest() const {
  Magnitude found;
  for (const Columns& columns : quantities) {
    for (const std::optional<Ball>& value : columns.value)
      found = std::max(found, value ? value->radius() : Magnitude());
  }
  return found;
}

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

Evaluation evaluate(const Model& model, const std::vector<Approximant>& approximants,
                    const std::vector<Coefficient>& times, const EvaluationOptions& options) {
  const Traits& kind = traits(model);
  const Grid grid{options.quantities.empty() ? all_unknowns(model) : options.quantities, times, options.axes,
                  options.digits, options.only_curves};
  const int digits = grid.fine_digits();
  const WorkingPrecision precision(bits_for(2 * digits));
  const std::unique_ptr<ReferenceSolution> truth = reference_for(model, approximants, options.exact);
  const Field field(model, grid);

  Evaluation evaluation{.quantities = grid.quantities};
  for (const std::vector<Coefficient>& axis : grid.axes) {
    evaluation.axes.emplace_back();
    for (const Coefficient& value : axis) evaluation.axes.back().push_back(tightly_enclosed(value, digits));
  }
  std::vector<Coefficient> elapsed;
  double farthest = 0;
  for (const Coefficient& time : times) {
    evaluation.times.insert(evaluation.times.end(), evaluation.rows_a_time(), tightly_enclosed(time, digits));
    elapsed.push_back(time - to_coefficient(model.start_point()));
    farthest = std::max(farthest, std::abs(approximate(elapsed.back())));
    if (kind.fractional_powers() && sign_of(elapsed.back()) < 0)
      throw InputError("a solution in fractional powers does not exist before its start",
                       "ask for later times");
  }
  if (std::ranges::any_of(approximants, &Approximant::bound_by_radius)) {
    const std::optional<Flow> flow = truth->flow() != nullptr ? *truth->flow() : flow_of(model);
    evaluation.radius_applies = flow && !flow->singular_model;
    if (evaluation.radius_applies) evaluation.radius = radius_of_convergence(*flow);
    evaluation.past_radius = evaluation.radius && farthest > *evaluation.radius;
  }
  const Reference& reference = evaluation.reference = truth->at(grid);

  const auto values_of = [&](const Quotient& function, int order) {
    return kind.space ? field.values(differentiated(function, order))
                      : values_at(differentiated(function, order), elapsed, digits);
  };
  const bool with_residuals = !options.only_curves && !kind.integrals;
  for (const Approximant& approximant : approximants) {
    if (approximant.uncut) {
      evaluation.results.push_back(uncut_result(model, approximant, grid, elapsed, reference));
      continue;
    }
    Evaluation::Result result{
        approximant, {}, std::nullopt, !kind.space && components_grow(model, approximant, elapsed)};
    // A fractional derivative of a quotient has no closed form.
    const bool has_derivatives =
        !kind.fractional || std::ranges::all_of(approximant.unknowns, &Term::is_constant, &Quotient::below);
    const std::vector<Column> residuals = with_residuals && !kind.space && has_derivatives
                                              ? residuals_of(model, approximant, elapsed, grid)
                                              : std::vector<Column>(model.equations().size());
    const bool error_tells_all =
        reference.start || reference.exact
            ? !reference.empty()
            : truth->flow() != nullptr && evaluation.radius_applies && approximant.bound_by_radius;
    for (const auto& [i, order] : grid.quantities) {
      Evaluation::Columns columns{
          values_of(approximant.unknowns[i], order),
          {},
          with_residuals && kind.space ? field.residual(approximant, i) : residuals[i],
          {}};
      if (!reference.empty()) columns.error = distance(columns.value, reference[result.quantities.size()]);
      if (approximant.previous && !error_tells_all)
        columns.change = distance(columns.value, values_of({(*approximant.previous)[i]}, order));
      result.quantities.push_back(std::move(columns));
    }
    if (options.tolerance && truth->flow() != nullptr) {
      const double reach = std::max({farthest, 4 * evaluation.radius.value_or(0), 100.0});
      result.trusted = {trust_bound(*truth->flow(), approximant, *options.tolerance, -1, reach),
                        trust_bound(*truth->flow(), approximant, *options.tolerance, 1, reach)};
    }
    evaluation.results.push_back(std::move(result));
  }
  if (!options.observables.empty()) observe(model, approximants, times, options, evaluation);
  return evaluation;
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
