#include "odeseries/analysis/boundary/boundary_crossings.h"

#include "odeseries/model/structure.h"

namespace odeseries {

CrossingList crossings_along(const Model& model, const BoundarySolution& solution, const ex& left,
                             const ex& right, const Coefficient& until) {
  constexpr int halvings = 64;
  // A gap with more is constant, but for rounding.
  constexpr std::size_t most_turns = 100;
  const WorkingPrecision precision(spline_bits);
  GiNaC::exvector inputs{model.variable()};
  GiNaC::exmap tops;
  for (const Equation& equation : model.equations()) {
    for (int k = 0; k < to_int(equation.order); ++k) inputs.push_back(derivative(equation.unknown, k));
    tops[derivative(equation.unknown, equation.order)] = equation.right_side;
  }
  const TapeEvaluator<Ball> gap_of(Tape({substituted(left - right, tops)}, inputs));
  const Ball start = ball_of(model.start_point());
  const auto gap_at = [&](const Ball& elapsed) {
    std::optional<Balls> states = solution.states(elapsed);
    if (!states) return 1 / Ball();
    states->insert(states->begin(), start + elapsed);
    return gap_of(*states)[0];
  };
  CrossingList list;
  const auto add = [&](const Ball& low, const Ball& high, bool is_certain) {
    Crossing& crossing = list.crossings.emplace_back(Crossing{start + Ball::hull(low, high), {}, is_certain});
    for (std::size_t i = 0; i < model.equations().size(); ++i)
      crossing.values.push_back(Ball::hull(solution.states(low).value()[solution.state_of(i)],
                                           solution.states(high).value()[solution.state_of(i)]));
  };
  // The last time from `inside` towards `outside` at which the sign is certainly that of `inside`.
  const auto edge = [&](Ball inside, Ball outside) {
    const int sign = gap_at(inside).sign();
    for (int k = 0; k < halvings; ++k) {
      const Ball middle = ((inside + outside) / 2).midpoint();
      (gap_at(middle).sign() == sign ? inside : outside) = middle;
    }
    return inside;
  };

  const Ball end = (ball_of(to_ex(until)) - start).midpoint();
  Balls times;
  for (const double time : solution.telling_times()) {
    if (Ball(time) < end) times.emplace_back(time);
  }
  times.push_back(end);
  // Two crossings between neighbours have a turning point between them, which a ternary search finds.
  const auto sizes = mapped<Ball>(times, [&](const Ball& time) { return gap_at(time).abs(); });
  Balls turns;
  for (std::size_t k = 0; k < times.size() && turns.size() < most_turns; ++k) {
    const std::size_t before = k - (k > 0 ? 1 : 0);
    const std::size_t after = std::min(k + 1, times.size() - 1);
    const int sign = gap_at(times[k]).sign();
    if (sizes[before] < sizes[k] || sizes[after] < sizes[k] || sign == 0 ||
        sign != gap_at(times[before]).sign() || sign != gap_at(times[after]).sign())
      continue;
    Ball low = times[before];
    Ball high = times[after];
    for (int step = 0; step < 2 * halvings; ++step) {
      const Ball third = ((high - low) / 3).midpoint();
      sign* gap_at(low + third) < sign* gap_at(high - third) ? high = (high - third).midpoint()
                                                             : low = (low + third).midpoint();
    }
    turns.push_back(low);
  }
  times.insert(times.end(), turns.begin(), turns.end());
  std::sort(times.begin(), times.end());

  std::optional<Ball> last_signed;
  for (const Ball& time : times) {
    const Ball gap = gap_at(time);
    if (!solution.states(time)) {
      list.breakdown = Breakdown{start + last_signed.value_or(0), Breakdown::Cause::lost};
      break;
    }
    if (gap.is_finite() && gap.contains_zero() &&
        (&time == &times.front() || &time == &times.back() ||
         std::ranges::any_of(turns, [&](const Ball& turn) { return (turn - time).is_zero(); })))
      add(time, time, false);
    if (gap.contains_zero()) continue;
    if (last_signed && gap_at(*last_signed).sign() != gap.sign())
      add(edge(*last_signed, time), edge(time, *last_signed), true);
    last_signed = time;
  }
  if (!last_signed && !list.breakdown) list = {{}, std::nullopt, true};
  return list;
}

}  // namespace odeseries
