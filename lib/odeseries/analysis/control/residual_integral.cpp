#include "odeseries/analysis/control/residual_integral.h"

#include <numeric>

#include <fmt/core.h>

#include "odeseries/algebra/integral_operator.h"
#include "odeseries/algebra/removable.h"
#include "odeseries/analysis/space/field.h"
#include "odeseries/kernel/gauss_element.h"
#include "odeseries/methods/problem.h"
#include "odeseries/model/classes/conditions.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

constexpr int nodes_a_panel = 16;
constexpr std::size_t most_halvings = 2000;
/// So near the start, the integrand is a power of the time to nine digits, even if that is a cube root.
constexpr double innermost = 0x1p-90;

/// On the half line they double in width, until the slowest exponential has outlasted the highest power. On
/// an interval they narrow towards the ends, until the fastest shows there.
Balls panel_ends(const std::vector<Terms>& functions, const std::optional<Ball>& length, double horizon) {
  double slowest = HUGE_VAL;
  double fastest = 0;
  double degree = 0;
  for (const Term& sum : std::accumulate(functions.begin() + 1, functions.end(), functions[0],
                                         [](const Terms&a, const Terms&b) { return a + b; })) {
    degree = std::max(degree, cln::double_approx(sum.degree()));
    for (const Term::Entry& entry : sum.entries()) {
      const double rate = entry.basis.rate.is_constant() ? std::abs(approximate(entry.basis.rate)) : 0;
      fastest = std::max(fastest, rate);
      if (rate > 0) slowest = std::min(slowest, rate);
    }
  }
  Balls ends{0};
  if (length) {
    const int panels =
        8 + std::max(static_cast<int>(functions.size()) - 1, static_cast<int>(std::min(degree, 400.0)) / 8);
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

/// What the residuals read of one function: each access, each L and each integral.
std::vector<std::pair<ex, Term>> readings_of(const Problem& problem, const Terms& function) {
  const Model& model = problem.model();
  std::vector<std::pair<ex, Term>> readings;
  GiNaC::exvector inputs{model.variable()};
  Terms values{Term(to_coefficient(model.start_point())) + monomial(1, 1)};
  for (const Access& access : problem.accesses())
    readings.emplace_back(inputs.emplace_back(access.expression),
                          values.emplace_back(problem.read(access, function[access.unknown].as_exact())));
  const GiNaC::exvector integrals = integrals_in(model);
  try {
    const Tape tape(integrals, inputs);
    const Terms exact =
        Expansion(tape, with_integrals(TermArithmetic(std::nullopt, true), model.start_point()))
            .extend(values);
    for (std::size_t k = 0; k < integrals.size(); ++k) readings.emplace_back(integrals[k], exact[k]);
  } catch (const std::domain_error&) {
    throw InputError("an integral in the residual has no closed form, so the squared residual is not known",
                     "choose hbar from `plot --kind hbar`");
  }
  for (std::size_t i = 0; i < function.size(); ++i)
    readings.emplace_back(named_symbol("_image" + std::to_string(i)),
                          problem.equations()[i].linear->apply(function[i].as_exact()));
  return readings;
}

}  // namespace

ex end_of(const Model& model, const ResidualDomain& domain) {
  if (domain.until) return to_ex(*domain.until);
  if (traits(model).boundary) return right_end(model);
  for (const ex& e : integrals_in(model)) {
    if (ex upper = Integral(e).upper; symbols_of({upper}).empty() && !upper.is_equal(model.start_point()))
      return upper;
  }
  throw InputError("the squared residual needs an interval", "give its end with --until");
}

ResidualIntegral::ResidualIntegral(const Problem& problem, const std::vector<Terms>& functions,
                                   const ResidualDomain& domain)
    : function_count_(functions.size()),
      equation_count_(problem.equations().size()),
      bits_(192 + 10L * problem.options().order),
      to_infinity_(is_infinite(end_of(problem.model(), domain))) {
  constexpr std::size_t most_places = 200;
  const WorkingPrecision precision(bits_);
  const Model& model = problem.model();
  expect(functions.size() == 1 || !traits(model).integrals, "an integral is not linear in the weights");
  start_ = ball_of(model.start_point());
  std::optional<Ball> length;
  if (!to_infinity_) length = ball_of(end_of(model, domain)) - start_;
  if (length && length->sign() <= 0)
    throw InputError("the end of the interval must be later than the start", "change --until");
  const std::vector<GiNaC::exmap> places = places_of(model, domain.axes);
  if (places.size() > most_places)
    throw LimitError("a squared residual is averaged over up to 200 places", "give fewer with --space");

  const auto readings = mapped<std::vector<std::pair<ex, Term>>>(
      functions, [&](const Terms& one) { return readings_of(problem, one); });
  for (const Terms& one : functions)
    has_balls_ =
        has_balls_ || std::ranges::any_of(one, [](const Term& term) { return term.bits().has_value(); });
  const ex elapsed = named_symbol("_elapsed");
  GiNaC::exvector inputs{elapsed};
  GiNaC::exvector outputs;
  for (const GiNaC::exmap& place : places) {
    GiNaC::exmap stand_ins = place;
    stand_ins[model.variable()] = model.start_point() + elapsed;
    for (std::size_t k = 0; k < readings[0].size(); ++k) {
      stand_ins[readings[0][k].first] =
          inputs.emplace_back(named_symbol(fmt::format("_read{:05}", inputs.size())));
      for (auto one = readings.rbegin(); one != readings.rend(); ++one)
        table_.add(at_place((*one)[k].second, place), static_cast<int>(bits_ * 3 / 10));
    }
    for (std::size_t i = 0; i < equation_count_; ++i) {
      const ex image = readings[0][readings[0].size() - equation_count_ + i].first;
      outputs.push_back(substituted(image - without_removables(problem.equations()[i].forcing), stand_ins) /
                        GiNaC::sqrt(ex(places.size())));
    }
  }
  residuals_.emplace(Tape(outputs, inputs));
  features_.emplace(outputs, inputs);

  Balls ends = panel_ends(functions, length, length ? 0 : Features(outputs, {elapsed}).horizon());
  // However small its factor, a power of the time shows there whether its square can be integrated.
  const double first = ends[1].to_double();
  while ((traits(model).fractional_powers() || problem.has_pole()) && ends[1].to_double() > innermost * first)
    ends.insert(ends.begin() + 1, ends[1] / 16);
  innermost_ = 2 * innermost * first;
  for (std::size_t k = 0; k + 1 < ends.size(); ++k) panels_.push_back({ends[k], ends[k + 1]});
}

ResidualIntegral::Node ResidualIntegral::node_at(const Ball& elapsed) const {
  poll_cancellation();
  Node node{elapsed, {}};
  const Balls values = table_.at(elapsed);
  const auto count = static_cast<std::ptrdiff_t>(function_count_);
  for (auto first = values.begin(); first != values.end(); first += count)
    node.values.emplace_back(first, first + count);
  return node;
}

Balls ResidualIntegral::inputs_at(const Node& node, const Balls& weights) {
  Balls inputs{node.time};
  for (const Balls& values : node.values)
    inputs.push_back(Ball::convolution(weights.data(), &values.back(), weights.size()));
  return inputs;
}

ResidualIntegral::Piece ResidualIntegral::integrated(const Panel& panel, const Balls& weights,
                                                     std::optional<std::size_t> only_equation) const {
  const auto& rule = GaussElement<Ball>::of(nodes_a_panel, false);
  if (panel.nodes.empty())
    panel.nodes = mapped<Node>(rule.nodes, [&](const Ball& share) {
      return node_at((panel.low + (panel.high - panel.low) * share).midpoint());
    });
  Balls squares;
  Features::Samples samples;
  for (const Node& node : panel.nodes) {
    Balls inputs = inputs_at(node, weights);
    samples.push_back(from_balls<double>(inputs));
    const Balls residuals = (*residuals_)(std::move(inputs));
    Ball& square = squares.emplace_back();
    for (std::size_t k = only_equation.value_or(0); k < residuals.size();
         k += only_equation ? equation_count_ : 1)
      square = square + residuals[k] * residuals[k];
  }
  samples.insert(samples.begin(), samples.front())->front() = panel.low.to_double();
  samples.emplace_back(samples.back()).front() = panel.high.to_double();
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
double ResidualIntegral::operator()(const Balls& weights, double ceiling,
                                    std::optional<std::size_t> only_equation) const {
  // Beside a singularity, a Legendre tail is about the error; elsewhere it is far above it.
  const Magnitude tolerance(1e-7);
  poll_cancellation();
  const WorkingPrecision precision(bits_);

  // A rough value overstates an integral so far only beside a pole.
  constexpr double far_past = 1e3;
  std::vector<Piece> pieces;
  for (const Panel& panel : panels_) {
    if (pieces.emplace_back(integrated(panel, weights, only_equation)).integral.to_double() >
        far_past * ceiling)
      return HUGE_VAL;
  }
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
      constexpr int least_digits = 7;
      if (has_balls_ && total.certain_digits() < least_digits) ask_for_more_digits();
      return total.contains_zero() ? 0 : total.to_double();
    }
    Piece& worst =
        *std::ranges::max_element(pieces, [](const Piece& a, const Piece& b) { return a.error < b.error; });
    const Panel& whole = *worst.panel;
    const Ball middle = (whole.low + whole.high) / 2;
    if (whole.halves.empty()) whole.halves = {{whole.low, middle}, {middle, whole.high}};
    const Ball before = worst.integral;
    worst = integrated(whole.halves[0], weights, only_equation);
    Piece right = integrated(whole.halves[1], weights, only_equation);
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

ResidualIntegral::Rule ResidualIntegral::rule() const {
  const WorkingPrecision precision(bits_);
  const auto& element = GaussElement<Ball>::of(nodes_a_panel, false);
  Rule all;
  const std::function<void(const Panel&)> add = [&](const Panel& panel) {
    std::ranges::for_each(panel.halves, add);
    const Ball width = panel.high - panel.low;
    for (int j = 0; panel.halves.empty() && j < nodes_a_panel; ++j)
      all.emplace_back((panel.low + width * element.nodes[j]).midpoint(),
                       (width * element.weights[j]).pow(Ball(0.5)));
  };
  std::ranges::for_each(panels_, add);
  return all;
}

std::vector<double> ResidualIntegral::samples(const Balls& weights, const Rule& rule) const {
  const WorkingPrecision precision(bits_);
  if (sampled_.empty())
    sampled_ = mapped<Node>(rule, [&](const auto& point) { return node_at(point.first); });
  std::vector<double> all;
  for (std::size_t k = 0; k < rule.size(); ++k) {
    for (const Ball& residual : (*residuals_)(inputs_at(sampled_[k], weights)))
      all.push_back(residual.is_finite() ? (rule[k].second * residual).to_double() : NAN);
  }
  return all;
}

}  // namespace odeseries
