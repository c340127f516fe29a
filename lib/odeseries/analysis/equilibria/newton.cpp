#include "odeseries/analysis/equilibria/newton.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "odeseries/base/guard.h"

namespace odeseries {
namespace {

constexpr double polished_tolerance = 1e-120;

// The few operations in which doubles and balls differ.

double size_of(double x) { return std::abs(x); }
double size_of(const Ball& x) { return x.is_finite() ? std::abs(x.to_double()) : NAN; }
double times(double factor, double x) { return factor * x; }
Ball times(double factor, const Ball& x) { return (Ball(factor) * x).midpoint(); }

GiNaC::exvector with_slopes(const GiNaC::exvector& rates, const GiNaC::exvector& unknowns) {
  GiNaC::exvector outputs = rates;
  for (const ex& rate : rates) {
    for (const ex& unknown : unknowns) outputs.push_back(rate.diff(ex_to<GiNaC::symbol>(unknown)));
  }
  return outputs;
}

template <class Number>
struct Step {
  std::vector<Number> change;
  /// For each equation, the factor that brings its row of the Jacobian to size 1.
  std::vector<double> weights;
  bool singular = false;
};

/// Solves J*change = -rates by elimination with full pivoting. A pivot below `least`, in the scaled matrix,
/// counts as zero, and its unknown stays.
template <class Number>
Step<Number> newton_step(const std::vector<Number>& values, std::size_t n, double least) {
  Step<Number> step{std::vector<Number>(n, times(0, values[0])), std::vector<double>(n, 1)};
  std::vector<std::vector<Number>> rows(n);
  std::vector<double> column_sizes(n);
  for (std::size_t i = 0; i < n; ++i) {
    double largest = 0;
    for (std::size_t j = 0; j < n; ++j)
      largest = std::max(largest, size_of(rows[i].emplace_back(values[n + i * n + j])));
    rows[i].push_back(-values[i]);
    if (std::isnormal(largest)) step.weights[i] = 1 / largest;
    for (std::size_t j = 0; j < n; ++j)
      column_sizes[j] = std::max(column_sizes[j], step.weights[i] * size_of(rows[i][j]));
  }
  std::vector<std::pair<std::size_t, std::size_t>> pivots;
  std::vector<bool> used(n);
  while (pivots.size() < n && !step.singular) {
    std::tuple<double, std::size_t, std::size_t> best{0, 0, 0};
    for (std::size_t k = 0; k < n * n; ++k) {
      const std::size_t i = k / n;
      const std::size_t j = k % n;
      if (!used[i] && column_sizes[j] > 0)
        best = std::max(best, {step.weights[i] * size_of(rows[i][j]) / column_sizes[j], i, j});
    }
    const auto [size, row, column] = best;
    step.singular = size < least;
    if (step.singular) break;
    for (std::size_t i = 0; i < n; ++i) {
      if (i == row) continue;
      const Number factor = times(1, rows[i][column] / rows[row][column]);
      for (std::size_t j = 0; j <= n; ++j) rows[i][j] = rows[i][j] - factor * rows[row][j];
    }
    used[row] = true;
    column_sizes[column] = 0;
    pivots.emplace_back(row, column);
  }
  for (const auto& [row, column] : pivots) step.change[column] = times(1, rows[row][n] / rows[row][column]);
  return step;
}

template <class Number>
double residual(const std::vector<Number>& values, const std::vector<double>& weights) {
  double sum = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) sum += weights[i] * size_of(values[i]);
  return sum;
}

/// Relative, except close to zero.
template <class Number>
double relative_size(const std::vector<Number>& change, const std::vector<Number>& point) {
  constexpr double near_zero = 1e-3;
  double largest = 0;
  for (std::size_t j = 0; j < point.size(); ++j)
    largest = std::max(largest, size_of(change[j]) / (size_of(point[j]) + near_zero));
  return largest;
}

}  // namespace

Newton::Newton(const GiNaC::exvector& rates, const GiNaC::exvector& unknowns)
    : evaluators_(Tape(with_slopes(rates, unknowns), unknowns),
                  Tape(with_slopes(rates, unknowns), unknowns)) {}

template <class Number>
std::optional<Newton::End<Number>> Newton::iterate(std::vector<Number> point, double tolerance) const {
  constexpr int most_steps = 120;
  constexpr int most_halvings = 30;
  constexpr double small_step = 1e-4;
  const auto finite = [](const std::vector<Number>& all) {
    return std::ranges::all_of(all, [](const Number& value) { return std::isfinite(size_of(value)); });
  };
  const auto& values = std::get<TapeEvaluator<Number>>(evaluators_);
  std::vector<Number> here = values(point);
  if (!finite(here)) return std::nullopt;
  for (int count = 1;; ++count) {
    poll_cancellation();
    const Step<Number> step = newton_step(here, point.size(), tolerance);
    const double length = relative_size(step.change, point);
    const double before = residual(here, step.weights);
    bool moved = false;
    for (int halvings = 0; !moved && halvings < (length < tolerance ? 1 : most_halvings); ++halvings) {
      std::vector<Number> next;
      for (std::size_t j = 0; j < point.size(); ++j)
        next.push_back(times(1, point[j] + times(std::ldexp(1, -halvings), step.change[j])));
      std::vector<Number> there = values(next);
      moved = finite(there) && residual(there, step.weights) < before;
      if (moved) std::tie(point, here) = std::pair(std::move(next), std::move(there));
    }
    if (moved && length >= tolerance && count < most_steps) continue;
    // Where the Jacobian is singular a step may be short although some equation is far from met.
    const double scale = std::accumulate(point.begin(), point.end(), 1.0,
                                         [](double sum, const Number& x) { return sum + size_of(x); });
    if (length > small_step || before > (step.singular ? tolerance : small_step) * scale) return std::nullopt;
    return End<Number>{point, length < tolerance, step.singular};
  }
}

std::optional<Newton::End<double>> Newton::from(const std::vector<double>& start) const {
  return iterate(start, 1e-10);
}

std::optional<Newton::End<Ball>> Newton::polished(const std::vector<double>& start) const {
  return iterate(Balls(start.begin(), start.end()), polished_tolerance);
}

/// With Y near the Jacobian's inverse, x - Y f(x) maps the box into itself and contracts it.
std::optional<Balls> Newton::certified(const Balls& point) const {
  const std::size_t n = point.size();
  const auto& values = std::get<TapeEvaluator<Ball>>(evaluators_);
  const Balls at_point = values(point);
  std::vector<Balls> inverse_columns;
  Balls step(n);
  Magnitude largest;
  for (std::size_t k = 0; k < n; ++k) {
    Balls system = at_point;
    for (std::size_t i = 0; i < n; ++i) system[i] = i == k ? -1 : 0;
    inverse_columns.push_back(newton_step(system, n, polished_tolerance).change);
    for (std::size_t i = 0; i < n; ++i) step[i] = step[i] - inverse_columns[k][i] * at_point[k];
    largest = std::max(largest, point[k].upper());
  }
  Balls box;
  for (std::size_t i = 0; i < n; ++i)
    box.push_back(
        point[i].widened(Magnitude(16) * step[i].upper() + largest * Magnitude(polished_tolerance)));
  const Balls in_box = values(box);
  Balls image;
  for (std::size_t i = 0; i < n; ++i) {
    Ball moved = step[i];
    for (std::size_t j = 0; j < n; ++j) {
      Ball entry = i == j ? 1 : 0;
      for (std::size_t k = 0; k < n; ++k) entry = entry - inverse_columns[k][i] * in_box[n + k * n + j];
      moved = moved + entry * Ball().widened(box[j].radius());
    }
    if (box[i].radius() <= moved.upper()) return std::nullopt;
    image.push_back(point[i] + moved);
  }
  return image;
}

}  // namespace odeseries
