#include "odeseries/analysis/boundary/first_guesses.h"

#include "odeseries/analysis/requirements.h"
#include "odeseries/model/structure.h"

namespace odeseries {
namespace {

using Doubles = std::vector<double>;

constexpr int guess_stages = 8;
// Of shapes of height 1: less than the first is what rounding leaves when the conditions take all, and two
// within the second would lead to the same solution.
constexpr double no_height = 1e-7;
constexpr double alike_height = 0.1;
/// The thinnest layer that doubles can place, as a share of its distance from the start.
constexpr double thinnest_layer = 1e-11;

/// Combinations of a few shapes for each unknown: powers on an interval, and on the half line 1, x and
/// decaying exponentials.
class Shapes {
 public:
  Shapes(const Collocation& equations, double end)
      : system_(equations.system), unit_(system_.elapsed(equations.length)) {
    for (const Ball& point : system_.points) points_.push_back(point.to_double());
    if (system_.half_line) points_.push_back(end);
    for (std::size_t i = 0; i < system_.unknown_states.size(); ++i) {
      const std::size_t first = system_.unknown_states[i];
      const auto order = static_cast<int>(
          (i + 1 < system_.unknown_states.size() ? system_.unknown_states[i + 1] : system_.size()) - first);
      for (int j = 0; j <= order + 1; ++j) {
        const bool decaying = system_.half_line && j > 1;
        shapes_.push_back({first, order, decaying ? 0 : j, decaying ? j - 1.0 : 0});
        // The plainest shapes are the cheapest to use, and on the half line growth is the dearest.
        freedoms_.push_back(!system_.half_line ? std::pow(0.03, j)
                            : j == 1           ? 1e-4
                                               : std::pow(0.01, std::max(j - 2, 0)));
      }
    }
  }

  std::size_t count() const { return shapes_.size(); }

  Doubles states(const Doubles& weights, double s) const {
    Doubles values(system_.size());
    const double x = system_.elapsed(s) / unit_;
    for (std::size_t k = 0; k < shapes_.size(); ++k) {
      const auto& [first, order, power, rate] = shapes_[k];
      double factor = weights[k] * std::exp(-rate * x);
      for (int j = 0; j < order && factor != 0; ++j) {
        values[first + j] += factor * (rate > 0 ? 1 : std::pow(x, power - j));
        factor *= (rate > 0 ? -rate : power - j) / unit_;
      }
    }
    return values;
  }

  /// The nearest weights that meet the conditions.
  Doubles fitted(Doubles weights) const {
    constexpr int passes = 6;
    for (int pass = 0; pass < passes; ++pass) {
      const Doubles values = at_points(weights);
      const Doubles slopes = system_.condition_slopes.values(values);
      std::vector<Doubles> rows(system_.size(), Doubles(count()));
      for (std::size_t k = 0; k < count(); ++k) {
        Doubles unit(count());
        unit[k] = 1;
        const Doubles own = at_points(unit);
        for (std::size_t entry = 0; entry < slopes.size(); ++entry) {
          const auto [row, column] = system_.condition_slopes.places[entry];
          rows[row][k] += slopes[entry] * own[column];
        }
      }
      const Doubles step = smallest_solution(rows, system_.in<double>().conditions(values), freedoms_);
      if (!std::ranges::all_of(step, [](double part) { return std::isfinite(part); })) break;
      std::ranges::transform(weights, step, weights.begin(), std::minus{});
    }
    return weights;
  }

  /// The largest value of any unknown.
  double height(const Doubles& weights) const {
    constexpr int samples = 12;
    const double end = system_.half_line ? std::pow(3 * unit_, 1.0 / system_.root) : points_.back();
    double largest = 0;
    for (int k = 0; k <= samples; ++k) {
      const Doubles values = states(weights, end * k / samples);
      for (const std::size_t state : system_.unknown_states)
        largest = std::max(largest, std::abs(values[state]));
    }
    return largest;
  }

  const Doubles& points() const { return points_; }

 private:
  struct Shape {
    std::size_t first_state;
    int order;
    int power;
    double rate;
  };

  Doubles at_points(const Doubles& weights) const {
    Doubles values;
    for (const double point : points_) std::ranges::copy(states(weights, point), std::back_inserter(values));
    return values;
  }

  const BoundarySystem& system_;
  double unit_;
  Doubles points_;
  std::vector<Shape> shapes_;
  Doubles freedoms_;
};

/// Roughly the fastest rate at which solutions near these states grow or decay.
double stiffness(const BoundarySystem& system, double s, Doubles states) {
  states.insert(states.begin(), s);
  const Doubles slopes = system.rate_slopes.values(states);
  double fastest = 0;
  for (std::size_t k = 0; k < slopes.size(); ++k) {
    const auto [row, column] = system.rate_slopes.places[k];
    const int gap = system.orders[row] - system.orders[column];
    if (gap >= 0 && std::isfinite(slopes[k]))
      fastest = std::max(fastest, std::pow(std::abs(slopes[k]), 1.0 / (gap + 1)));
  }
  return fastest;
}

Doubles graded_mesh(const BoundarySystem& system, const Shapes& shapes, const Doubles& weights) {
  constexpr int intervals = 8;
  constexpr double ratio = 3;
  Doubles mesh = shapes.points();
  for (std::size_t p = 0; p + 1 < shapes.points().size(); ++p) {
    const double left = shapes.points()[p];
    const double right = shapes.points()[p + 1];
    const double width = (right - left) / intervals;
    double fastest = 0;
    for (int k = 1; k < intervals; ++k) {
      mesh.push_back(left + k * width);
      fastest = std::max(fastest, stiffness(system, mesh.back(), shapes.states(weights, mesh.back())));
    }
    for (int level = 1;
         std::pow(ratio, 1 - level) * width * std::min(fastest, 1 / (thinnest_layer * right)) > 1; ++level) {
      mesh.push_back(left + width / std::pow(ratio, level));
      if (!system.half_line) mesh.push_back(right - width / std::pow(ratio, level));
    }
  }
  std::ranges::sort(mesh);
  return mesh;
}

}  // namespace

std::vector<Spline<double>> first_guesses(const Collocation& equations, double end) {
  constexpr std::size_t most_directions = 8;
  const Shapes shapes(equations, end);
  Doubles plain = shapes.fitted(Doubles(shapes.count()));
  const Doubles mesh = graded_mesh(equations.system, shapes, plain);
  const auto spline_of = [&](const Doubles& weights) {
    return Spline<double>::of([&](double s) { return shapes.states(weights, s); }, mesh, guess_stages, {});
  };
  std::vector<Spline<double>> guesses{spline_of(plain)};
  if (equations.system.is_linear) return guesses;

  std::vector<Doubles> directions;
  for (std::size_t k = 0; k < shapes.count() && directions.size() < most_directions; ++k) {
    Doubles direction = plain;
    direction[k] += 1;
    std::ranges::transform(shapes.fitted(direction), plain, direction.begin(), std::minus{});
    const double height = shapes.height(direction);
    const auto is_alike = [&](const Doubles& other) {
      return std::ranges::any_of(std::array{1, -1}, [&](int sign) {
        Doubles gap = other;
        for (std::size_t j = 0; j < gap.size(); ++j) gap[j] -= sign * direction[j] / height;
        return shapes.height(gap) < alike_height;
      });
    };
    if (!(height > no_height) || std::ranges::any_of(directions, is_alike)) continue;
    for (double& weight : direction) weight /= height;
    directions.push_back(direction);
  }
  // What is left of one bulge beside another has a node more.
  for (std::size_t k = 1, plain_ones = directions.size(); k < plain_ones; ++k) {
    Doubles direction = directions[k];
    Doubles sum = directions[k];
    std::ranges::transform(direction, directions[k - 1], direction.begin(), std::minus{});
    std::ranges::transform(sum, directions[k - 1], sum.begin(), std::plus{});
    if (shapes.height(sum) < shapes.height(direction)) direction = sum;
    const double height = shapes.height(direction);
    for (double& weight : direction) weight /= height;
    if (height < 1 - alike_height) directions.push_back(direction);
  }
  const double size = shapes.height(plain) > 0 ? shapes.height(plain) : 1;
  for (const double amount : {0.3, -0.3, 1.0, -1.0, 3.0, -3.0, 9.0, -9.0, 27.0, -27.0}) {
    for (const Doubles& direction : directions) {
      Doubles weights = plain;
      for (std::size_t j = 0; j < weights.size(); ++j) weights[j] += amount * size * direction[j];
      guesses.push_back(spline_of(weights));
    }
  }
  return guesses;
}

std::vector<double> with_even_steps(std::vector<double> mesh, double end, int count) {
  std::erase_if(mesh, [&](double point) { return point >= end; });
  const std::vector<double> given = mesh;
  for (int k = 1; k < count; ++k) {
    const double point = end * k / count;
    if (std::ranges::none_of(given, [&](double other) { return std::abs(other - point) < end / count / 4; }))
      mesh.push_back(point);
  }
  mesh.push_back(end);
  std::ranges::sort(mesh);
  return mesh;
}

Spline<double> from_formulas(const Model& model, const BoundarySystem& system, const GiNaC::exmap& guesses,
                             const Spline<double>& plain) {
  constexpr int intervals = 48;
  std::map<std::size_t, TapeEvaluator<double>> formulas;
  for (const auto& [unknown, formula] : guesses) {
    if (!is_symbol(unknown))
      throw InputError("a guess has an unknown on the left and a function of " + model.variable().get_name() +
                       " on the right");
    const std::size_t i = index_of(ex_to<GiNaC::symbol>(unknown), model);
    std::vector<GiNaC::symbol> unset = symbols_of({formula});
    std::erase_if(unset, [&](const ex& symbol) { return symbol.is_equal(model.variable()); });
    require_values(unset);
    for (int k = 0; k < to_int(model.equations()[i].order); ++k)
      formulas.emplace(system.unknown_states[i] + k,
                       Tape({formula.diff(model.variable(), k)}, {model.variable()}));
  }
  const double start = ball_of(model.start_point()).to_double();
  const auto states_at = [&](double s) {
    Doubles states = plain(s);
    for (const auto& [state, formula] : formulas) {
      if (const double value = formula({start + system.elapsed(s)})[0]; std::isfinite(value))
        states[state] = value;
    }
    return states;
  };
  return Spline<double>::of(states_at, with_even_steps(plain.mesh, plain.mesh.back(), intervals),
                            guess_stages, {});
}

}  // namespace odeseries
