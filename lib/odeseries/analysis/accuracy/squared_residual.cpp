#include "odeseries/analysis/accuracy/squared_residual.h"

#include <numeric>

#include "odeseries/analysis/numerics/features.h"
#include "odeseries/analysis/numerics/gauss_element.h"
#include "odeseries/kernel/numerics.h"
#include "odeseries/methods/preparation/option_checks.h"
#include "odeseries/methods/problem.h"
#include "odeseries/model/traits.h"
#include "odeseries/model/unspecified.h"

namespace odeseries {
namespace {

constexpr int nodes_a_panel = 16;
constexpr std::size_t most_halvings = 2000;
/// So near the start, the integrand is a power of the time to nine digits, even if that is a cube root.
constexpr double innermost = 0x1p-90;

Solution at_minus_one(const Model& model, SeriesOptions options) {
  require_values(model);
  if (traits(model).boundary && !meets_conditions(model, options))
    throw InputError("a residual can choose hbar only where each approximation meets the conditions",
                     traits(model).half_line ? "give --linear and --guess" : "use --boundary each");
  options = for_method(options, Method::ham);
  options.hbar = -1;
  Solution solution = solve_for_values(model, options);
  require_values(solution.parameters);
  return solution;
}

/// What each component at hbar = -1 counts for in the sum of this order.
template <class Number>
std::vector<Number> shares(int order, const Number& hbar) {
  std::vector<Number> total(order + 1, Number(0));
  total[0] = 1;
  std::vector<Number> component(order + 1, Number(0));
  for (int m = 1; m <= order; ++m) {
    for (int k = m; k >= 1; --k) {
      component[k] = (1 + hbar) * component[k] - hbar * (m == 1 ? Number(1) : component[k - 1]);
      total[k] = total[k] + component[k];
    }
  }
  return total;
}

/// On the half line they double in width, until the slowest exponential has outlasted the highest power. On
/// an interval they narrow towards the ends, until the fastest shows there.
Balls panel_ends(const Solution& solution, const std::optional<Ball>& length, double horizon) {
  double slowest = HUGE_VAL;
  double fastest = 0;
  double degree = 0;
  for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
    const Term sum = solution.sum(i);
    degree = std::max(degree, cln::double_approx(sum.degree()));
    for (const Term::Entry& entry : sum.entries()) {
      const double rate = std::abs(approximate(entry.basis.rate));
      fastest = std::max(fastest, rate);
      if (rate > 0) slowest = std::min(slowest, rate);
    }
  }
  Balls ends{0};
  if (length) {
    const int panels = 8 + solution.order();
    for (int k = 1; k <= panels; ++k) ends.push_back(*length * k / panels);
    for (Ball width = *length / panels; fastest * width.to_double() > nodes_a_panel;) {
      width = width / 4;
      ends.insert(ends.end(), {width, *length - width});
    }
    std::sort(ends.begin(), ends.end());
    return ends;
  }
  if (fastest == 0) slowest = fastest = 1;
  for (ends.emplace_back(std::min(4 / fastest, 0.5 / slowest));
       ends.back().to_double() < std::max((8 * degree + 80) / slowest, 8 * horizon);)
    ends.push_back(2 * ends.back());
  return ends;
}

}  // namespace

SquaredResidual::SquaredResidual(const Model& model, SeriesOptions options,
                                 const std::optional<Coefficient>& until)
    : base_(at_minus_one(model, std::move(options))),
      bits_(192 + 10L * base_.order()),
      to_infinity_(!until && traits(model).half_line) {
  const WorkingPrecision precision(bits_);
  if (!until && !traits(model).boundary)
    throw InputError("the squared residual needs an interval", "give its end with --until");
  const Ball start = ball_of(model.start_point());
  std::optional<Ball> length;
  if (!to_infinity_) length = ball_of(until ? to_ex(*until) : right_end(model)) - start;
  if (length && length->sign() <= 0)
    throw InputError("the end of the interval must be later than the start", "change --until");

  const Problem& problem = *base_.problem;
  const int digits = static_cast<int>(bits_ * 3 / 10);
  GiNaC::exvector inputs{model.variable()};
  GiNaC::exvector outputs;

  const auto add_input = [&](const ex& input, const auto& read) {
    inputs.push_back(input);
    for (int n = base_.order(); n >= 0; --n) table_.add(read(base_.steps[n]), digits);
  };
  for (const Access& access : problem.accesses())
    add_input(access.expression,
              [&](const Terms& step) { return problem.read(access, step[access.unknown].as_exact()); });
  for (std::size_t i = 0; i < base_.unknown_count(); ++i) {
    const SplitEquation& equation = problem.equations()[i];
    add_input(named_symbol("_image" + std::to_string(i)),
              [&](const Terms& step) { return equation.linear->apply(step[i].as_exact()); });
    outputs.push_back(inputs.back() - without_removables(equation.forcing));
  }
  residuals_.emplace(Tape(outputs, inputs));

  start_ = start;
  features_.emplace(outputs, inputs);
  const ex elapsed = named_symbol("_elapsed");
  const Features data(
      mapped<ex>(outputs,
                 [&](const ex& e) { return e.subs(model.variable() == model.start_point() + elapsed); }),
      {elapsed});
  Balls ends = panel_ends(base_, length, length ? 0 : data.horizon());
  // However small its factor, a power of the time shows there whether its square can be integrated.
  const double first = ends[1].to_double();
  while ((traits(model).fractional_powers() || problem.has_pole()) && ends[1].to_double() > innermost * first)
    ends.insert(ends.begin() + 1, ends[1] / 16);
  innermost_ = 2 * innermost * first;
  for (std::size_t k = 0; k + 1 < ends.size(); ++k) panels_.push_back(panel(ends[k], ends[k + 1]));
}

SquaredResidual::Panel SquaredResidual::panel(const Ball& low, const Ball& high) const {
  poll_cancellation();
  Panel made{low, high, {}};
  for (const Ball& share : GaussElement<Ball>::of(nodes_a_panel, false).nodes) {
    const Ball elapsed = (low + (high - low) * share).midpoint();
    Node& node = made.nodes.emplace_back(Node{start_ + elapsed, {}});
    const Balls values = table_.at(elapsed);
    for (auto first = values.begin(); first != values.end(); first += base_.order() + 1)
      node.values.emplace_back(first, first + base_.order() + 1);
  }
  return made;
}

SquaredResidual::Piece SquaredResidual::integrated(const Panel& panel, const Balls& weights) const {
  const auto& rule = GaussElement<Ball>::of(nodes_a_panel, false);
  Balls squares;
  Features::Samples samples;
  for (const Node& node : panel.nodes) {
    Balls inputs{node.time};
    for (const Balls& components : node.values)
      inputs.push_back(Ball::convolution(weights.data(), &components.back(), weights.size()));
    samples.push_back(from_balls<double>(inputs));
    Ball& square = squares.emplace_back();
    for (const Ball& residual : (*residuals_)(std::move(inputs))) square = square + residual * residual;
  }
  samples.insert(samples.begin(), samples.front())->front() = (start_ + panel.low).to_double();
  samples.emplace_back(samples.back()).front() = (start_ + panel.high).to_double();
  const auto weighted = [&](const Balls& by) {
    return (panel.high - panel.low) * std::inner_product(by.begin(), by.end(), squares.begin(), Ball());
  };
  const bool is_in_doubt =
      features_->may_hide(samples) || (panel.low.is_zero() && panel.high.to_double() < innermost_);
  return {&panel, weighted(rule.weights),
          is_in_doubt ? Magnitude::infinite()
                      : std::max(weighted(rule.tails[0]).lower(), weighted(rule.tails[1]).lower())};
}

/// The piece with the largest error is halved first, as in Piessens and others, "QUADPACK".
double SquaredResidual::operator()(int order, const Ball& hbar, double ceiling) const {
  // Beside a singularity, a Legendre tail is about the error; elsewhere it is far above it.
  const Magnitude tolerance(1e-7);
  poll_cancellation();
  const WorkingPrecision precision(bits_);
  const Balls weights = shares(order, hbar);
  auto pieces = mapped<Piece>(panels_, [&](const Panel& one) { return integrated(one, weights); });
  const Ball last = pieces.back().integral;
  for (std::size_t halvings = 0; halvings < most_halvings; ++halvings) {
    Ball total;
    Magnitude error;
    Ball settled;
    for (const Piece& piece : pieces) {
      total = total + piece.integral;
      error += piece.error;
      if (piece.error * Magnitude(100) < piece.integral.lower()) settled = settled + piece.integral;
    }
    if (!total.is_finite() || settled.to_double() > 2 * ceiling) break;
    if (error <= tolerance * total.upper()) {
      // On the half line, a last panel with more than this share means that the residual does not decay.
      constexpr double decayed = 1e-6;
      if (to_infinity_ && (last - Ball(decayed) * total).sign() > 0) break;
      return total.contains_zero() ? 0 : total.to_double();
    }
    Piece& worst =
        *std::ranges::max_element(pieces, [](const Piece& a, const Piece& b) { return a.error < b.error; });
    const Panel& whole = *worst.panel;
    const Ball middle = (whole.low + whole.high) / 2;
    if (whole.halves.empty()) whole.halves = {panel(whole.low, middle), panel(middle, whole.high)};
    const Ball before = worst.integral;
    worst = integrated(whole.halves[0], weights);
    Piece right = integrated(whole.halves[1], weights);
    if (!whole.low.is_zero() && (whole.high - whole.low).to_double() < innermost * whole.high.to_double())
      break;
    if (whole.low.is_zero() && whole.high.to_double() < innermost_) {
      // Each half towards the start then holds the same share of the one before.
      const Ball ratio = before.contains_zero() ? 0 : worst.integral / before;
      if ((Ball(1 - 1e-6) - ratio).sign() <= 0) break;
      worst = {worst.panel, right.integral * ratio / (1 - ratio), {}};
    }
    pieces.push_back(std::move(right));
  }
  return HUGE_VAL;
}

BestHbar SquaredResidual::best(int order) const {
  // The golden section of Kiefer, "Sequential Minimax Search for a Maximum", to six digits of the grid's
  // step.
  constexpr int golden_steps = 28;
  constexpr double golden_share = 0.382;
  const double plain = (*this)(order, -1);
  double ceiling = plain;
  const auto at = [&](double hbar) {
    const double value = (*this)(order, Ball(hbar), ceiling);
    ceiling = std::min(ceiling, value);
    return value;
  };
  // Even steps from -2 to 0, where papers find their hbar, and eight to a decade elsewhere.
  std::vector<double> grid;
  for (int k = 1; k <= 40; ++k) grid.push_back(-0.05 * k);
  for (int k = -40; k <= 16; ++k) {
    const double size = std::pow(10, k / 8.0);
    grid.push_back(size);
    if (size < 0.045 || size > 2.05) grid.push_back(-size);
  }
  std::ranges::sort(grid);
  std::vector<double> values;
  std::ranges::transform(grid, std::back_inserter(values), at);
  const auto least = static_cast<std::size_t>(std::ranges::min_element(values) - values.begin());
  if (values[least] == HUGE_VAL)
    throw InputError("the squared residual is not finite for any hbar",
                     "take it over a shorter interval with --until, or choose another --guess");
  if (plain <= values[least] && (order == 0 || plain == 0)) return {order, -1, plain};

  double low = grid[least - (least > 0 ? 1 : 0)];
  double high = grid[std::min(least + 1, grid.size() - 1)];
  double hbar = grid[least];
  double value = values[least];
  for (int step = 0; step < golden_steps; ++step) {
    const bool upwards = high - hbar > hbar - low;
    const double trial = hbar + golden_share * ((upwards ? high : low) - hbar);
    const double tried = at(trial);
    (upwards == (tried < value) ? low : high) = tried < value ? hbar : trial;
    if (tried < value) std::tie(hbar, value) = std::pair(trial, tried);
  }
  const Rational unit = cln::expt(Rational(10), static_cast<int>(std::floor(std::log10(std::abs(hbar)))) - 3);
  const Rational rounded = unit * cln::round1(cln::rational(cln::cl_DF(hbar)) / unit);
  const WorkingPrecision precision(bits_);
  return {order, rounded, (*this)(order, Ball(rounded))};
}

Approximant SquaredResidual::approximant(int order, const Rational& hbar) const {
  Approximant result{
      "ham" + std::to_string(order), "HAM order " + std::to_string(order), {}, std::nullopt, false};
  const std::vector<Rational> weights = shares(order, hbar);
  for (std::size_t i = 0; i < base_.unknown_count(); ++i) {
    std::vector<Term> parts;
    for (int k = 0; k <= order; ++k) parts.push_back(Coefficient(weights[k]) * base_.steps[k][i].as_exact());
    result.unknowns.push_back({Term::sum(parts)});
  }
  return result;
}

ResidualTable residual_table(const Model& model, SeriesOptions options, const std::vector<int>& orders,
                             const std::vector<Coefficient>& hbars, const std::optional<Coefficient>& until) {
  options.order = std::ranges::max(orders);
  const SquaredResidual residual(model, options, until);
  ResidualTable table{{}, {}, {}, until ? to_ex(*until) : right_end(model), {}};
  for (const Coefficient& hbar : hbars) table.hbars.push_back(tightly_enclosed(hbar, 100));
  std::vector<Approximant> approximants;
  for (const int order : orders) {
    table.best.push_back(residual.best(order));
    approximants.push_back(residual.approximant(order, table.best.back().hbar));
    table.values.emplace_back();
    for (const Ball& hbar : table.hbars) table.values.back().push_back(residual(order, hbar));
  }
  if (traits(model).boundary) table.start = start_errors(model, SeriesFitter(model).truth(), approximants);
  return table;
}

}  // namespace odeseries
