#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <chrono>
#include <cmath>
#include <functional>
#include <iostream>
#include <utility>
#include <vector>

#include "benchmarks.h"
#include "henon.h"
#include "heyoka_peer.h"
#include "kepler.h"
#include "lorenz.h"
#include "lv.h"
#include "pendulum.h"
#include "ratio.h"

namespace odeseries::bench {
namespace {

using Numbers = std::vector<double>;

struct Exported {
  decltype(&lv_solve) solve;
  decltype(&lv_solve_batch) solve_batch;
};

/// Lowers `best` to the least of a few runs.
void take_time(double& best, const std::function<void()>& work) {
  for (int run = 0; run < 5; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(
        best, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
}

/// `rates` gets the parameters at run time too. `error_of` judges the unknowns at the end, which come first
/// in a state.
template <std::size_t Size, class Rates>
void compare(const std::string& title, const Exported& ours, const Numbers& parameters,
             const std::array<double, Size>& start, double end, const std::string& in_python, Rates rates,
             const std::function<double(const double*)>& error_of) {
  namespace odeint = boost::numeric::odeint;
  using State = std::array<double, Size>;
  constexpr std::size_t sets = 16;
  Numbers sweep;
  for (std::size_t set = 0; set < sets; ++set) {
    for (const double parameter : parameters)
      sweep.push_back(parameter * (1 + 1e-3 * static_cast<double>(set)));
  }
  for (const double tolerance : {1e-15, 1e-8}) {
    State theirs{};
    State single{};
    Numbers batch(sets * Size);
    int status = 0;
    double their_time = HUGE_VAL;
    double our_time = HUGE_VAL;
    double batch_time = HUGE_VAL;
    std::optional<HeyokaRun> heyoka;
    // A shared machine is slow for a second at a time, so the solvers take turns.
    for (int round = 0; round < 8; ++round) {
      take_time(their_time, [&] {
        theirs = start;
        odeint::integrate_adaptive(
            odeint::make_controlled<odeint::runge_kutta_fehlberg78<State>>(tolerance, tolerance),
            [&](const State& x, State& slope, double /*t*/) { slope = rates(parameters.data(), x); }, theirs,
            0.0, end, 0.1);
      });
      take_time(our_time,
                [&] { status |= ours.solve(parameters.data(), tolerance, 1, &end, single.data()); });
      take_time(batch_time, [&] {
        status |= ours.solve_batch(sets, sweep.data(), tolerance, 1, &end, batch.data(), nullptr);
      });
      const std::optional<HeyokaRun> before = std::exchange(
          heyoka, run_heyoka(in_python, parameters, {start.begin(), start.end()}, end, tolerance));
      if (!before || !heyoka) continue;
      heyoka->milliseconds = std::min(heyoka->milliseconds, before->milliseconds);
      heyoka->batch_milliseconds = std::min(heyoka->batch_milliseconds, before->batch_milliseconds);
    }
    batch_time /= sets;
    if (status != 0) throw std::runtime_error("the solver failed on " + title);
    const auto error = [&](const double* state) {
      return error_of ? fmt::format("{:.0e}", error_of(state)) : "-";
    };

    const std::string beside = heyoka ? fmt::format("{:.1f}x | {:.1f}x", heyoka->milliseconds / our_time,
                                                    heyoka->batch_milliseconds / batch_time)
                                      : "- | -";
    std::cout << fmt::format(
                     "| {} | {:.0e} | {:.1f} ms | {:.2f} ms | {:.1f}x | {:.1f}x | {} | {} | {} | {} | {} |",
                     title, tolerance, our_time, batch_time, their_time / our_time, their_time / batch_time,
                     beside, error(single.data()), error(batch.data()), error(theirs.data()),
                     heyoka ? error(heyoka->state.data()) : "-")
              << std::endl;
  }
}

}  // namespace

void benchmark_solver() {
  using Pair = std::array<double, 2>;
  using Triple = std::array<double, 3>;
  std::cout << "\n| model | tolerance | one trajectory | one in a batch | RKF78 over one | over batch | "
               "heyoka over one | its batch over ours | error: one | batch | RKF78 | heyoka "
               "|\n|---|---|---|---|---|---|---|---|---|---|---|---|\n";
  const auto invariant = [](const double* x) {
    return 0.5L * x[0] - 0.2 * std::log(1.0L * x[0]) + 0.8L * x[1] - 0.4 * std::log(1.0L * x[1]);
  };
  const Pair lv_start{0.5, 0.3};
  compare(
      "Lotka-Volterra to 1e5", {lv_solve, lv_solve_batch}, {0.4, 0.8, 0.5, 0.2, 0.5, 0.3}, lv_start, 1e5,
      "[p[0]*x[0] - p[1]*x[0]*x[1], p[2]*x[0]*x[1] - p[3]*x[1]]",
      [](const double* p, const Pair& x) {
        return Pair{p[0] * x[0] - p[1] * x[0] * x[1], p[2] * x[0] * x[1] - p[3] * x[1]};
      },
      [&](const double* x) {
        return static_cast<double>(std::abs(invariant(x) - invariant(lv_start.data())));
      });
  // Case 4 of predator-harvesting settles at (0.96, 0.24).
  compare(
      "ratio-dependent to 1e5", {ratio_solve, ratio_solve_batch}, {0.2, 0.5, 0.2, 0.2, 0.3, 0.6},
      Pair{0.3, 0.6}, 1e5,
      "[x[0]*(1 - x[0]) - p[0]*(eaten := x[0]*x[1]/(x[0] + x[1])), p[1]*eaten - (p[2] + p[3])*x[1]]",
      [](const double* p, const Pair& x) {
        const double eaten = x[0] * x[1] / (x[0] + x[1]);
        return Pair{x[0] * (1 - x[0]) - p[0] * eaten, p[1] * eaten - (p[2] + p[3]) * x[1]};
      },
      [](const double* x) { return std::hypot(x[0] - 0.96, x[1] - 0.24); });
  compare(
      "Lorenz to 1e3", {lorenz_solve, lorenz_solve_batch}, {8.0 / 3, 28, 10}, Triple{1, 1, 1}, 1e3,
      "[p[2]*(x[1] - x[0]), x[0]*(p[1] - x[2]) - x[1], x[0]*x[1] - p[0]*x[2]]",
      [](const double* p, const Triple& x) {
        return Triple{p[2] * (x[1] - x[0]), x[0] * (p[1] - x[2]) - x[1], x[0] * x[1] - p[0] * x[2]};
      },
      nullptr);
  using Four = std::array<double, 4>;
  compare(
      "Hénon-Heiles to 1e4", {henon_solve, henon_solve_batch}, {0.4}, Four{0, 0.1, 0.4, 0}, 1e4,
      "[x[2], x[3], -x[0] - 2*x[0]*x[1], -x[1] - x[0]**2 + x[1]**2]",
      [](const double* /*p*/, const Four& x) {
        return Four{x[2], x[3], -x[0] - 2 * x[0] * x[1], -x[1] - x[0] * x[0] + x[1] * x[1]};
      },
      nullptr);
  compare(
      "Kepler, e = 0.5, 1000 turns", {kepler_solve, kepler_solve_batch}, {0.5},
      Four{0.5, 0, 0, std::sqrt(3.0)}, 2000 * M_PI,
      "[x[2], x[3], (pull := -(x[0]**2 + x[1]**2)**-1.5)*x[0], pull*x[1]]",
      [](const double* /*p*/, const Four& x) {
        const double square = x[0] * x[0] + x[1] * x[1];
        const double pull = -1 / (square * std::sqrt(square));
        return Four{x[2], x[3], pull * x[0], pull * x[1]};
      },
      [](const double* x) { return std::hypot(x[0] - 0.5, x[1]); });
  // A quarter of the period is the elliptic integral K(sin(a/2)).
  compare(
      "pendulum, 1000.25 swings", {pendulum_solve, pendulum_solve_batch}, {1, 1}, Pair{1, 0},
      4001 * std::comp_ellint_1(std::sin(0.5)), "[x[1], -p[1]*sin(x[0])]",
      [](const double* p, const Pair& x) {
        return Pair{x[1], -p[1] * std::sin(x[0])};
      },
      [](const double* x) { return std::abs(x[0]); });
}

}  // namespace odeseries::bench
