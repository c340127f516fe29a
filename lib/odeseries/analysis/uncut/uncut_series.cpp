#include "odeseries/analysis/uncut/uncut_series.h"

#include <limits>

#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// A hundred times the rounding of an 80-bit float, which a Legendre coefficient still clears.
constexpr long double resolved_share = 2e-17;

/// On the first mesh.
long double gap_on_panel(const Mesh& mesh, const Values& values, std::size_t panel, const Mesh& other_mesh,
                         const Values& others) {
  Values gaps = values[mesh.on(panel)];
  for (std::size_t k = 0; k < gaps.size(); ++k)
    gaps[k] -= other_mesh.value_at(others, mesh.times()[panel * mesh.nodes() + k]);
  return peak_of(gaps);
}

}  // namespace

UncutSeries::Curve UncutSeries::curve_of(const MeshSearch::Found& found, const Sampleds& u,
                                         std::size_t unknown, int order) {
  Curve curve{found.problem->derivative(u, unknown, order), {}};
  curve.scale =
      std::abs(curve.values) + std::abs(found.problem->derivative(found.run.steps[0], unknown, order));
  if (order < std::ssize(found.problem->model().equations()[unknown].start_values))
    curve.at_start = u[unknown].states.size() > 0 ? u[unknown].states[order] : 0;
  return curve;
}

UncutSeries::Side UncutSeries::solved(long double nearest, long double reach) const {
  constexpr int most_doublings = 5;
  constexpr long double settled = 1e-14;
  const SeriesOptions& options = search_.problem().options();
  MeshSearch::Ends ends = search_.first_ends(reach);
  const bool has_cut = search_.problem().meets_conditions() && traits(search_.problem().model()).half_line;
  for (int doubling = 0;; ++doubling) {
    MeshSearch::Found coarse = search_.resolved(ends, options, nearest, resolved_share);
    ends = coarse.mesh().ends();
    if (has_cut) ends.insert(ends.end(), {ends.back() * 3 / 2, ends.back() * 2});
    // The two must also differ in how closely they approach a singular start.
    MeshSearch::Ends finer = ends;
    if (traits(search_.problem().model()).fractional_powers())
      finer.insert(finer.begin() + 1, {ends[1] / 9, ends[1] / 3});
    Side side{nearest, reach, std::move(coarse),
              search_.run_on(finer, MeshSearch::finer_nodes, options, nearest)};
    const auto is_settled = [&](std::size_t i) {
      const Curve fine = curve_of(side.fine, side.fine.run.approximation(order()), i, 0);
      const Curve rough = curve_of(side.coarse, side.coarse.run.approximation(order()), i, 0);
      const std::size_t panel = side.fine.mesh().panel_of(reach);
      return !(gap_on_panel(side.fine.mesh(), fine.values, panel, side.coarse.mesh(), rough.values) >
               settled * peak_of(fine.scale));
    };
    std::size_t unknown = 0;
    while (has_cut && unknown < side.fine.run.steps[0].size() && is_settled(unknown)) ++unknown;
    if (!has_cut || unknown == side.fine.run.steps[0].size() || doubling == most_doublings) return side;
  }
}

std::vector<long double> UncutSeries::radii(const Side& side, const Curve& fine, const Curve& coarse) const {
  constexpr long double safety = 4;
  constexpr long double rounding = 32 * std::numeric_limits<long double>::epsilon();
  constexpr long double fewest_digits = 1e-3;
  const Mesh& mesh = side.fine.mesh();
  const std::vector<long double>& roughness = side.coarse.run.roughness;
  std::vector<long double> all;
  long double scale = 0;
  for (std::size_t panel = 0; search_.looks_ahead() && panel <= mesh.panel_of(side.reach); ++panel)
    scale = std::max(scale, peak_of(fine.scale[mesh.on(panel)]));
  for (std::size_t panel = 0; panel < mesh.panels(); ++panel) {
    const long double own_scale = peak_of(fine.scale[mesh.on(panel)]);
    scale = panel == 0 && traits(search_.problem().model()).fractional_powers() ? scale
                                                                                : std::max(scale, own_scale);
    const std::size_t last = search_.looks_ahead()
                                 ? roughness.size() - 1
                                 : side.coarse.mesh().panel_of(mesh.times()[panel * mesh.nodes()]);
    long double unresolved = 0;
    for (std::size_t k = 0; k <= last; ++k) unresolved += roughness[k] <= resolved_share ? 0 : roughness[k];
    const long double radius =
        safety * (gap_on_panel(mesh, fine.values, panel, side.coarse.mesh(), coarse.values) +
                  mesh.tail(fine.values[mesh.on(panel)])) +
        (rounding + unresolved) * own_scale + unresolved * scale;
    all.push_back(radius <= fewest_digits * std::max(scale, own_scale) ? radius : NAN);
  }
  return all;
}

Column UncutSeries::column(const CurveOf& curve, const std::vector<Coefficient>& elapsed) const {
  const auto times =
      mapped<long double>(elapsed, [](const Coefficient& time) { return as_long_double(time); });
  Column values(times.size());
  for (const int direction : {1, -1}) {
    const auto is_here = [&](long double time) { return (time < 0) == (direction < 0); };
    if (std::ranges::none_of(times, is_here)) continue;
    if (direction < 0 && search_.looks_ahead())
      throw InputError(
          "with conditions at a second point or a Fredholm integral, --degree none gives no values before "
          "the start",
          "ask for later ones");
    long double reach = 0;
    long double nearest = HUGE_VAL;
    for (const long double time : times) {
      reach = std::max(reach, direction * time);
      if (direction * time > 0) nearest = std::min(nearest, direction * time);
    }
    std::optional<Side>& side = sides_.at(direction > 0 ? 0 : 1);
    if (!side || std::abs(side->reach) < reach ||
        (!search_.looks_ahead() && std::abs(side->nearest) > nearest))
      side = solved(direction * nearest, direction * reach);
    const Curve fine = curve(side->fine);
    const Curve coarse = curve(side->coarse);
    const std::vector<long double> bounds = radii(*side, fine, coarse);
    for (std::size_t k = 0; k < times.size(); ++k) {
      if (!is_here(times[k])) continue;
      const bool is_given = times[k] == 0 && fine.at_start && !search_.looks_ahead();
      const long double value =
          times[k] == 0 && fine.at_start ? *fine.at_start : side->fine.mesh().value_at(fine.values, times[k]);
      const long double radius = is_given ? std::abs(value) * std::numeric_limits<long double>::epsilon()
                                          : bounds[side->fine.mesh().panel_of(times[k])];
      if (std::isfinite(value + radius)) values[k] = Ball(value).widened(Ball(radius).upper());
    }
  }
  return values;
}

Column UncutSeries::approximation(int n, std::size_t unknown, int order,
                                  const std::vector<Coefficient>& elapsed) const {
  return column(
      [&](const MeshSearch::Found& found) {
        return curve_of(found, found.run.approximation(n), unknown, order);
      },
      elapsed);
}

Column UncutSeries::component(int n, std::size_t unknown, int order,
                              const std::vector<Coefficient>& elapsed) const {
  return column(
      [&](const MeshSearch::Found& found) {
        const Sampleds sum = found.run.approximation(n);
        Curve curve = curve_of(found, n > 0 ? sum - found.run.approximation(n - 1) : sum, unknown, order);
        curve.scale += curve_of(found, sum, unknown, order).scale;
        return curve;
      },
      elapsed);
}

Column UncutSeries::residual(std::size_t unknown, const std::vector<Coefficient>& elapsed) const {
  const Problem& problem = search_.problem();
  const Equation& equation = problem.model().equations()[unknown];
  GiNaC::exvector inputs{problem.model().variable()};
  for (const Access& access : problem.accesses()) inputs.push_back(access.expression);
  const Tape right_side({equation.right_side}, inputs);
  Column values = column(
      [&](const MeshSearch::Found& found) {
        const Sampleds u = found.run.approximation(order());
        const Values left = found.problem->derivative(u, unknown, equation.order);
        const Values right =
            Expansion(right_side, SampledArithmetic{left.size()}).extend(found.problem->inputs_for(u))[0];
        return Curve{left - right, std::abs(left) + std::abs(right)};
      },
      elapsed);
  for (std::optional<Ball>& value : values) value = value ? std::optional(value->abs()) : std::nullopt;
  return values;
}

}  // namespace odeseries
