#include "odeseries/analysis/memory/memory_solution.h"

#include "odeseries/analysis/memory/open_panels.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// The two solutions differ in every choice that could limit their accuracy.
struct Effort {
  int nodes;
  int density;
  /// The first panel is made so short that the least power of the time is 2^-bits there.
  int bits;
  double tolerance;
  /// See OpenPanels.
  double jolt;
};
constexpr Effort coarse_effort{12, 2, 38, 1e-10, 2e-15};
constexpr Effort fine_effort{16, 3, 50, 1e-12, 0};

/// Very early panels matter only through their share of the later memory.
double tolerance_at(const MemorySystem& system, const Effort& effort, double time) {
  const double early_share = system.is_causal ? 1e-6 : 1e-2;
  return effort.tolerance * std::max(1.0, early_share * system.span / time);
}

/// Each width is a power of 2 times the span, and divides the time so far.
PanelSolution marched(const MemorySystem& system, const Effort& effort, double widest) {
  // Past this, a panel so narrow that its times are noise is a singularity.
  constexpr double most_noise = 1e-8;
  // Doubling a panel roughens it many times over, so it needs this much room.
  constexpr double room_to_double = 0.02;
  const bool is_graded = system.least_power < 1;
  // The depth stops short of the least double, and stays the less for the coarse effort, so that what is
  // missed shows.
  constexpr double least_power = 1.0 / 16;
  const int depth =
      is_graded ? static_cast<int>(effort.bits / std::max(system.least_power, least_power)) : 60;
  const bool is_quadratic = std::ranges::any_of(system.steps, [](const MemorySystem::Step& step) {
    return std::holds_alternative<MemorySystem::Memory>(step) && std::get<MemorySystem::Memory>(step).kernel;
  });
  const std::size_t most_panels = is_quadratic ? 700 + depth : 2'000'000 / system.signal_count();
  OpenPanels solver(system, effort.nodes, depth, effort.density, effort.jolt);
  std::size_t count = 0;
  double share = is_graded ? std::exp2(-depth) : widest;
  double done = 0;
  while (done < 1 && count < most_panels && share >= std::max(std::exp2(-depth), done * std::exp2(-40))) {
    solver.open({(done + share) * system.span});
    count == 0 ? solver.guess_plainly() : solver.guess_from(solver.solution());
    // A late time is itself rounded.
    const double noise = std::min(most_noise, 2 * time_rounding * done / share);
    const double roughness =
        solver.solve()
            ? solver.roughness()[0] / (tolerance_at(system, effort, (done + share) * system.span) + noise)
            : HUGE_VAL;
    if (roughness > 1 && !(is_graded && count == 0 && roughness < HUGE_VAL)) {
      share /= 2;
      continue;
    }
    solver.close();
    ++count;
    done += share;
    if (roughness < room_to_double && share < widest && std::fmod(done, 2 * share) == 0) share *= 2;
  }
  PanelSolution solution = std::move(solver).release();
  solution.panels.ends.resize(count + 1);
  if (count == 0) throw InputError("none was found at the start");
  return solution;
}

std::vector<double> first_mesh(const MemorySystem& system, const Effort& effort, double widest) {
  std::vector<double> ends = system.joints;
  for (int k = 1; k * widest <= 1; ++k) ends.push_back(k * widest * system.span);
  for (int k = 1; system.least_power < 1 && k <= 3 * effort.bits / 4; ++k)
    ends.push_back(std::ldexp(widest * system.span, -k));
  std::ranges::sort(ends);
  ends.erase(
      std::unique(ends.begin(), ends.end(), [](double a, double b) { return b - a <= time_rounding * b; }),
      ends.end());
  std::erase(ends, 0.0);
  return ends;
}

/// Follows the solution as the right sides are switched on. A linear equation may have to jump over a pole on
/// the way.
bool switch_on(OpenPanels& solver) {
  constexpr double shortest_step = 0.01;  // A fold or a pole is then at hand.
  solver.guess_plainly();
  double share = 0;
  for (double step = 0.25; share < 1 && step > shortest_step;) {
    if (solver.solve(std::min(1.0, share + step)))
      share += step;
    else
      step /= 2;
  }
  if (share >= 1) return true;
  solver.guess_plainly();
  return solver.solve();
}

PanelSolution all_at_once(const MemorySystem& system, const Effort& effort, double widest,
                          std::optional<PanelSolution> earlier) {
  constexpr std::size_t most_values = 1200;
  constexpr double narrowest = 1e-9;  // The nodes of a narrower panel would be mostly rounding.
  // Past this, even the size of what is missed is in doubt.
  constexpr double most_unresolved = 1e-3;
  for (std::vector<double> ends = first_mesh(system, effort, widest);;) {
    OpenPanels solver(system, effort.nodes);
    solver.open(ends);
    if (earlier) solver.guess_from(*earlier);
    if (!(earlier ? solver.solve() : switch_on(solver)) || !solver.is_isolated())
      throw InputError("none was found: the equations may have none, or infinitely many");
    const std::vector<double> roughness = solver.roughness();
    const std::vector<double> integrands = solver.integrand_roughness();
    solver.close();
    earlier = std::move(solver).release();
    earlier->unresolved = std::ranges::max(integrands);
    const Panels& panels = earlier->panels;
    for (std::size_t k = system.least_power < 1 ? 1 : 0; k < roughness.size(); ++k) {
      if (std::max(roughness[k], integrands[k]) <= tolerance_at(system, effort, panels.ends[k + 1]) ||
          panels.width(k) < narrowest * panels.ends[k + 1])
        continue;
      ends.push_back(panels.ends[k] + panels.width(k) / 2);
      // A narrow panel at an end that is still rough means a singularity, so it is graded at once.
      for (int level = 2;
           (k == 0 || k + 1 == roughness.size()) && panels.width(k) < system.span / 64 && level <= 6; ++level)
        ends.push_back(k == 0 ? std::ldexp(panels.width(k), -level)
                              : panels.ends[k + 1] - std::ldexp(panels.width(k), -level));
    }
    if (ends.size() == panels.count() || ends.size() * effort.nodes * system.unknowns.size() > most_values) {
      if (std::ranges::max(roughness) >= 1 || earlier->unresolved > most_unresolved)
        throw InputError(
            "its kernel or its source is too sharp or too singular for the finest mesh to follow");
      return std::move(*earlier);
    }
    std::ranges::sort(ends);
  }
}

struct TwoSolutions {
  PanelSolution coarse;
  PanelSolution fine;

  double end() const { return std::min(coarse.panels.ends.back(), fine.panels.ends.back()); }

  /// Over the whole panel, as the two may happen to cross at one time.
  Ball value_at(std::size_t signal, double time) const {
    constexpr double rounding = 1e-13;  // What both share, from sums of some hundreds of doubles.
    const std::size_t panel = fine.panels.panel_at(time);
    double error = 0;
    double size = 0;
    for (const double share : {0.1, 0.5, 0.9, (time - fine.panels.ends[panel]) / fine.panels.width(panel)}) {
      const double place = std::min(end(), fine.panels.ends[panel] + share * fine.panels.width(panel));
      const double value = fine.panels.value_at(fine.signals[signal], place);
      error = std::max(error, std::abs(value - coarse.panels.value_at(coarse.signals[signal], place)));
      size = std::max(size, std::abs(value));
    }

    return Ball(fine.panels.value_at(fine.signals[signal], time))
        .widened(Magnitude(2 * error + (rounding + 10 * fine.unresolved) * size));
  }

  /// Whether the error has outgrown all that the solution has been, so that not even 0 would say anything.
  bool is_swamped(std::size_t signal, double time) const {
    const Ball value = value_at(signal, time);
    const auto so_far =
        as_column(fine.signals[signal]).head(fine.panels.nodes_before(fine.panels.panel_at(time) + 1));
    return value.contains_zero() && Magnitude(std::max(1e-9, so_far.cwiseAbs().maxCoeff())) < value.radius();
  }

  /// To 30 bits, which is just short of the coarse tolerance.
  bool agree(const MemorySystem& system) const {
    return std::ranges::all_of(system.unknowns, [&](const MemorySystem::Unknown& unknown) {
      Magnitude size;
      Magnitude error;
      for (const double share : {0.3, 0.6, 1.0}) {
        size = std::max(size, value_at(unknown.derivatives[0], share * end()).upper());
        error = std::max(error, value_at(unknown.derivatives[0], share * end()).radius());
      }
      return error.is_zero() || error.log2() < size.log2() - 30;
    });
  }
};

TwoSolutions solved_twice(const MemorySystem& system) {
  const double narrowest = system.is_causal ? 1.0 / 256 : 1.0 / 32;
  // A mesh follows the solution, so a kernel that is sharper than that shows only in the difference.
  for (double widest = system.is_causal ? 1.0 / 16 : 1.0 / 2;; widest /= 4) {
    PanelSolution coarse = system.is_causal ? marched(system, coarse_effort, widest)
                                            : all_at_once(system, coarse_effort, widest, std::nullopt);
    PanelSolution fine = system.is_causal ? marched(system, fine_effort, widest)
                                          : all_at_once(system, fine_effort, widest, coarse);
    TwoSolutions both{std::move(coarse), std::move(fine)};
    if (both.agree(system) || both.end() < system.span || widest == narrowest ||
        both.fine.panels.count() > 1000)
      return both;
  }
}

}  // namespace

Reference solve_with_memory(const Model& model, const Grid& grid) {
  // The march stops where its steps have shrunk to nothing, which is a little short of the singularity.
  constexpr double end_accuracy = 1e-5;
  const WorkingPrecision precision(spline_bits);
  const MemorySystem system(model, grid.times);
  const TwoSolutions both = solved_twice(system);
  Reference result{
      .evidence = {.means = Evidence::Means::memory,
                   .others = traits(model).fredholm || traits(model).boundary ? Evidence::Others::unsought
                                                                              : Evidence::Others::none},
      .steps = both.fine.panels.count()};
  for (const auto& [unknown, order] : grid.quantities) {
    const Equation& equation = model.equations()[unknown];
    const std::vector<std::size_t>& derivatives = system.unknowns[unknown].derivatives;
    // Past the start values, a fractional equation's signal is its own derivative, and not a whole one.
    const bool is_whole = order < std::ssize(equation.start_values) || is_integer(equation.order) ||
                          model.derivative_kind() == api::Derivative::conformable;
    const bool is_given = system.is_causal && order + 1 < std::ssize(derivatives);
    Column& column = result.values.emplace_back();
    for (const Coefficient& time : grid.times) {
      const double elapsed = system.clock(approximate(time - system.origin));
      // The highest derivative is by the system's own time.
      const Ball pace(order + 1 < std::ssize(derivatives) ? 1
                                                          : system.root * std::pow(elapsed, system.root - 1));
      const bool is_past = elapsed > both.end() * (1 + time_rounding);
      if (const double end = approximate(system.origin) + std::pow(both.end(), system.root); is_past)
        result.evidence.breakdowns = {
            {Ball(end).widened(Magnitude(end_accuracy * std::abs(end))), Breakdown::Cause::lost}};
      std::optional<Ball>& value = column.emplace_back();
      if (is_past || !is_whole || pace.is_zero()) continue;
      value = elapsed == 0 && is_given ? ball_of(equation.start_values[order])
                                       : both.value_at(derivatives.at(order), elapsed) / pace;
      if (!both.is_swamped(derivatives.at(order), elapsed)) continue;
      value.reset();
      if (result.evidence.breakdowns.empty())
        result.evidence.breakdowns = {{enclose(time), Breakdown::Cause::lost}};
    }
  }
  return result;
}

}  // namespace odeseries
