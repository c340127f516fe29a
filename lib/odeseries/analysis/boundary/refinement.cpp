#include "odeseries/analysis/boundary/refinement.h"

#include "odeseries/base/limits.h"

namespace odeseries {
namespace {

double scaled_size(const std::vector<double>& values, const std::vector<double>& scales) {
  double largest = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!std::isfinite(values[k])) return HUGE_VAL;
    largest = std::max(largest, std::abs(values[k]) / scales[k % scales.size()]);
  }
  return largest;
}

Spline<double> moved(Spline<double> u, double share, const std::vector<double>& correction) {
  for (std::size_t k = 0; k < correction.size(); ++k) u.values[k] -= share * correction[k];
  return u;
}

/// Newton's method only ever approaches the zero function, by steps as large as what is left.
bool settles_on_zero(const Collocation& equations, Spline<double>& u,
                     const std::vector<double>& first_scales) {
  if (scaled_size(u.values, first_scales) > 1e-11) return false;
  const Spline<double> zero = moved(u, 1, u.values);
  if (scaled_size(equations.residual(zero), first_scales) > 0) return false;
  u = zero;
  return true;
}

/// Halves the intervals that are rougher than `bound` and among the roughest. Where a layer is not resolved,
/// it roughens all the others.
std::vector<double> divided(const std::vector<double>& mesh, const std::vector<double>& roughness,
                            double bound) {
  const double worst = std::ranges::max(roughness);
  const double least = std::max(bound, worst > 1e-6 ? worst / 100 : 0);
  std::vector<double> finer{mesh[0]};
  for (std::size_t i = 0; i < roughness.size(); ++i) {
    const double middle = (mesh[i] + mesh[i + 1]) / 2;
    if (roughness[i] > least && mesh[i + 1] - mesh[i] > 1e-13 * mesh[i + 1]) finer.push_back(middle);
    finer.push_back(mesh[i + 1]);
  }
  return finer;
}

/// The Jacobian in doubles gains some digits at each pass. False if the corrections stop falling while they
/// are above `tolerance`.
bool converge(const Collocation& equations, Spline<Ball>& u, double tolerance) {
  constexpr int most_passes = 40;
  const std::vector<double> scales = equations.scales(u.sizes());
  std::optional<Linearisation> jacobian;
  double previous = HUGE_VAL;
  bool is_slow = true;
  for (int pass = 0, stalls = 0; pass < most_passes; ++pass) {
    if (is_slow) jacobian.emplace(equations, in_doubles(u));
    const std::vector<double> correction = jacobian->correction(equations.residual(u));
    const double size = scaled_size(correction, scales);
    stalls += size > previous / 2 ? 1 : 0;
    if (size == HUGE_VAL || stalls > (previous < tolerance ? 0 : 6)) break;
    for (std::size_t k = 0; k < correction.size(); ++k)
      u.values[k] = (u.values[k] - Ball(correction[k])).midpoint();
    if (size < 1e-5 * tolerance) return true;
    is_slow = size > std::min(1e-10, previous / 100);
    previous = size;
  }
  return previous < tolerance;
}

}  // namespace

bool converge(const Collocation& equations, Spline<double>& u) {
  constexpr int most_steps = 80;
  constexpr double converged = 1e-10;
  constexpr double rounding_noise = 1e-6;
  constexpr double shortest_step = 1e-4;
  const std::vector<double> first_scales = equations.scales(u.sizes());
  std::vector<double> residual = equations.residual(u);
  double share = 1;
  for (int step = 0; step<most_steps&& * equations.allowance> 0; ++step) {
    *equations.allowance -= static_cast<long>(u.intervals());
    const Linearisation jacobian(equations, u);
    const std::vector<double> correction = jacobian.correction(residual);
    if (scaled_size(correction, first_scales) == HUGE_VAL) return false;
    std::vector<double> scales = u.sizes();
    std::ranges::transform(scales, moved(u, 1, correction).sizes(), scales.begin(),
                           [](double a, double b) { return std::max(a, b); });
    scales = equations.scales(scales);
    const double size = scaled_size(correction, scales);
    // Deuflhard's test: the next correction, by the same Jacobian, must be the smaller.
    for (share = std::min(1.0, 4 * share);; share /= 2) {
      Spline<double> trial = moved(u, share, correction);
      residual = equations.residual(trial);
      const double next = scaled_size(jacobian.correction(residual), scales);
      if (next <= (1 - share / 4) * size) {
        u = std::move(trial);
        if (settles_on_zero(equations, u, first_scales) || (next < converged && size < 1e-3)) return true;
        break;
      }
      if (size < rounding_noise) return true;
      if (share < shortest_step) return false;
    }
  }
  return false;
}

std::optional<Spline<double>> resolved(const Collocation& equations, Spline<double> u,
                                       std::size_t most_intervals) {
  constexpr double tolerance = 1e-6;
  constexpr int most_rounds = 60;
  for (int round = 0; round < most_rounds && converge(equations, u); ++round) {
    // Collocation can step over a zero of a divisor, where the equations have no solution.
    if (std::ranges::any_of(Collocation::ranges(equations.system.divisors, u),
                            [](const std::pair<double, double>& range) {
                              return range.first < -1e-9 * range.second && range.second > -1e-9 * range.first;
                            }))
      break;
    const std::vector<double> mesh = divided(u.mesh, u.roughness(equations.scales(u.sizes())), tolerance);
    if (mesh.size() == u.mesh.size()) return u;
    if (mesh.size() > most_intervals) break;
    u = Spline<double>::of(std::cref(u), mesh, u.stages, {});
  }
  return std::nullopt;
}

std::optional<Polished> polished(const Collocation& equations, const Spline<double>& u, double tolerance) {
  constexpr int stages = 18;
  constexpr int most_rounds = 40;
  const Balls& points = equations.system.points;
  const auto in_balls = [&](const Ball& s) {
    const std::vector<double> states = u(s.to_double());
    return Balls(states.begin(), states.end());
  };
  Spline<Ball> coarse = Spline<Ball>::of(in_balls, u.mesh, stages, points);
  for (int round = 0;; ++round) {
    if (!converge(equations, coarse, tolerance)) return std::nullopt;
    const std::vector<double> mesh =
        divided(coarse.mesh, coarse.roughness(equations.scales(coarse.sizes())), 10 * tolerance);
    if (mesh.size() == coarse.mesh.size() || mesh.size() > limits::mesh_intervals || round == most_rounds)
      break;
    coarse = Spline<Ball>::of(std::cref(coarse), mesh, stages, points);
  }
  Spline<Ball> fine = Spline<Ball>::of(
      std::cref(coarse), divided(coarse.mesh, std::vector<double>(coarse.intervals(), 1), 0), stages, points);
  if (!converge(equations, fine, tolerance)) return std::nullopt;
  return Polished{std::move(coarse), std::move(fine)};
}

bool is_isolated(const Collocation& equations, const Spline<double>& coarse, const Spline<double>& fine) {
  const std::vector<double> scales = equations.scales(coarse.sizes());
  const auto response = [&](Spline<double> u) {
    std::vector<double> change(u.values.size());
    for (std::size_t i = 0; i < u.intervals(); ++i) {
      for (std::size_t j = 1; j < u.nodes_an_interval(); ++j) {
        for (std::size_t a = 0; a < u.size; ++a)
          change[u.index(i, j) + a] =
              u.width(i) * scales[a] *
              std::exp(-std::sqrt(static_cast<double>(a + 2)) * u.place(i, j) / equations.length);
      }
    }
    u.values = Linearisation(equations, u).correction(change);
    return u;
  };
  return distance(equations, response(coarse), response(fine)) < 0.02;
}

template <class Number>
double distance(const Collocation& equations, const Spline<Number>& a, const Spline<Number>& b,
                double reach) {
  const std::vector<double> scales = equations.scales(b.sizes(reach));
  std::vector<double> differences;
  for (std::size_t i = 0; i < a.intervals() && a.mesh[i] <= reach; ++i) {
    for (const std::size_t node : {std::size_t{0}, a.nodes_an_interval() / 3}) {
      if (as_double(a.place(i, node)) > reach) continue;
      const std::vector<Number> other = b(a.place(i, node));
      for (std::size_t state = 0; state < a.size; ++state)
        differences.push_back(as_double(a.values[a.index(i, node) + state] - other[state]));
    }
  }
  return scaled_size(differences, scales);
}

template double distance(const Collocation&, const Spline<double>&, const Spline<double>&, double);
template double distance(const Collocation&, const Spline<Ball>&, const Spline<Ball>&, double);

}  // namespace odeseries
