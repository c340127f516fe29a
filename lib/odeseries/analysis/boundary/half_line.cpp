#include "odeseries/analysis/boundary/half_line.h"

#include "odeseries/base/limits.h"

namespace odeseries {
namespace {

/// Past its end, each unknown goes on as the polynomial whose derivative in the condition at infinity is
/// constant.
std::function<std::vector<double>(double)> continued(const BoundarySystem& system, const Spline<double>& u) {
  const double end = u.mesh.back();
  std::vector<double> last = u.states(u.intervals());
  for (std::size_t a = 0; a < last.size(); ++a) {
    const auto follows = [&](std::size_t limit) {
      return limit >= a && limit - system.orders[limit] == a - system.orders[a];
    };
    if (system.orders[a] > 0 && std::ranges::none_of(system.limit_states, follows)) last[a] = 0;
  }
  return [&system, &u, end, last](double s) {
    if (s <= end) return u(s);
    std::vector<double> states(last.size());
    for (std::size_t a = 0; a < last.size(); ++a) {
      double factor = 1;
      for (std::size_t b = a; b < last.size() && (b == a || system.orders[b] > 0); ++b) {
        states[a] += factor * last[b];
        factor *= (system.elapsed(s) - system.elapsed(end)) / static_cast<double>(b - a + 1);
      }
    }
    return states;
  };
}

Spline<double> doubled(const BoundarySystem& system, const Spline<double>& u) {
  std::vector<double> mesh = u.mesh;
  for (const double share : {1.25, 1.5, 2.0}) mesh.push_back(share * u.mesh.back());
  return Spline<double>::of(continued(system, u), mesh, u.stages, {});
}

/// The last place past the cut at which the equations would disturb the continued solution and then leave it
/// in peace again, as a far source does; or 0.
double far_disturbance(const Collocation& equations, const Spline<double>& u) {
  constexpr int octaves = 50;
  constexpr std::size_t most_pieces = 200;
  constexpr double unseen = 1e-30;  // Past the last digit that is ever given.
  constexpr double peace = 0.01;
  const BoundarySystem& system = equations.system;
  const auto states = continued(system, u);
  const std::vector<double> scales = equations.scales(u.sizes());
  const auto samples = [&](double a, double b) {
    return mapped<std::vector<double>>(Features::points_between(a, b), [&](double s) {
      std::vector<double> inputs = states(s);
      inputs.insert(inputs.begin(), s);
      return inputs;
    });
  };
  double found = 0;
  double summit = 0;
  double summit_mass = unseen;
  double before = HUGE_VAL;
  for (int octave = -1; octave < octaves; ++octave) {
    const double low = std::ldexp(u.mesh.back(), octave);
    const std::vector<double> ends = bisected(low, 2 * low, most_pieces, [&](double a, double b) {
      return system.features.may_hide(samples(a, b));
    });
    double mass = 0;
    for (std::size_t k = 0; k + 1 < ends.size(); ++k) {
      for (const std::vector<double>& inputs : samples(ends[k], ends[k + 1])) {
        const std::vector<double> rates = system.in<double>().rates(inputs);
        for (std::size_t a = 0; a < rates.size(); ++a) {
          if (a + 1 == rates.size() || system.orders[a + 1] == 0)
            mass += std::abs(rates[a]) * (ends[k + 1] - ends[k]) / scales[a];
        }
      }
    }
    if (!std::isfinite(mass)) break;
    if (mass > std::max(before, summit_mass)) std::tie(summit, summit_mass) = std::pair(2 * low, mass);
    if (mass < peace * summit_mass) std::tie(found, summit_mass) = std::pair(summit, unseen);
    before = mass;
  }
  return found;
}

/// For each mesh point, how far the conditions at infinity are from holding there, as a share of the most
/// that they are anywhere.
std::vector<double> limit_gaps(const Collocation& equations, const Spline<double>& u) {
  constexpr double least_gap =
      1e-8;  // So that a condition that holds everywhere is not measured in its rounding.
  const BoundarySystem& system = equations.system;
  const std::vector<double> scales = equations.scales(u.sizes());
  std::vector<double> values = equations.point_values(u);
  std::vector<std::vector<double>> gaps;
  std::vector<double> largest(u.size);
  for (const std::size_t state : system.limit_states) {
    for (const std::size_t c : system.limit_conditions)
      largest[c] = std::max(largest[c], least_gap * scales[state]);
  }
  for (std::size_t i = 0; i <= u.intervals(); ++i) {
    std::ranges::copy(u.states(i), values.end() - static_cast<std::ptrdiff_t>(u.size));
    gaps.push_back(system.in<double>().conditions(values));
    for (const std::size_t c : system.limit_conditions)
      largest[c] = std::max(largest[c], std::abs(gaps.back()[c]));
  }
  std::vector<double> shares(gaps.size());
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    for (const std::size_t c : system.limit_conditions)
      shares[i] = std::max(shares[i], std::abs(gaps[i][c]) / largest[c]);
  }
  return shares;
}

/// The mesh point from which on the gaps are below `bound`.
double settled_from(const Spline<double>& u, const std::vector<double>& gaps, double bound) {
  std::size_t first = gaps.size() - 1;
  while (first > 1 && gaps[first - 1] < bound) --first;
  return u.mesh[first];
}

}  // namespace

std::optional<Uncut> followed_to_infinity(const Collocation& equations, Spline<double> u, double reach,
                                          double tolerance, bool patient,
                                          const std::vector<Spline<double>>& known) {
  constexpr int most_doublings = 80;
  // A solution that moves less when the cut is doubled is worth polishing.
  constexpr double settled = 1e-5;
  // Changes that fall by this factor add up to a few times the last.
  constexpr double falling = 0.8;
  constexpr double shape_shown = 0.01;  // See Uncut::extent.
  const double last_point = equations.system.points.back().to_double();
  double horizon = 0;
  int patience = patient ? 24 : 4;
  double previous_change = HUGE_VAL;
  std::optional<Polished> earlier;
  std::optional<Uncut> best;
  for (int doubling = 0; doubling < most_doublings && patience > 0; ++doubling) {
    std::optional<Spline<double>> longer =
        resolved(equations, doubled(equations.system, u), limits::mesh_intervals / (patient ? 4 : 16));
    if (!longer) break;
    const double cut = longer->mesh.back();
    horizon = std::max(horizon, far_disturbance(equations, *longer));
    const std::vector<double> gaps = limit_gaps(equations, *longer);
    const double extent = std::max({settled_from(*longer, gaps, shape_shown), last_point, horizon});
    const double compared = std::max(extent, reach);
    double change = distance(equations, u, *longer, std::min(compared, cut / 2));
    u = std::move(*longer);
    if (change < settled && compared <= cut / 2 && settled_from(u, gaps, settled) <= cut / 2) {
      // Polishing is most of the work, and a solution this near to a known one is that one.
      if (std::ranges::any_of(known, [&](const Spline<double>& other) {
            return distance(equations, u, other, std::min(extent, other.mesh.back())) < settled;
          }))
        return std::nullopt;
      std::optional<Polished> later = polished(equations, u, tolerance);
      if (!later) break;
      if (earlier) {
        change = distance(equations, earlier->fine, later->fine, compared);
        // The estimate of what is left needs changes that fall.
        if (change < falling * previous_change || change < tolerance)
          best = Uncut{*later, earlier->fine, extent};
        if (change < tolerance || (best && change > previous_change)) break;
      }
      earlier = std::move(later);
    } else {
      earlier.reset();
    }
    if (change > settled && change > falling * previous_change && cut > 2 * horizon) --patience;
    previous_change = change;
  }
  return best;
}

}  // namespace odeseries
