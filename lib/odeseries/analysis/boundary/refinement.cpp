#include "odeseries/analysis/boundary/refinement.h"

#include "odeseries/base/limits.h"

namespace odeseries {
namespace {

/// A solution whose Legendre tails are this small has shown all its features.
constexpr double resolution = 1e-6;

/// The collocation equations on the mesh of one spline, whose values are the unknowns. The Jacobian is in
/// doubles even where the residual is in balls, and each correction then gains some digits.
template <class Number>
class SplineNewton : public NewtonSystem<Number> {
 public:
  using Vector = std::vector<Number>;

  SplineNewton(const Collocation& equations, const Spline<Number>& u)
      : equations_(equations), u_(u), first_scales_(equations.scales(u.sizes())) {}

  /// Newton's method only ever approaches the zero function, by steps as large as what is left.
  bool found_zero = false;

 private:
  Vector residual(const Vector& values) override {
    u_.values = values;
    const std::vector<double> gaps = equations_.residual(u_);
    return Vector(gaps.begin(), gaps.end());
  }
  bool linearise(const Vector& values, const Vector& /*residual*/) override {
    if constexpr (std::is_same_v<Number, Ball>) {
      jacobian_.emplace(equations_, in_doubles(u_));
      return true;
    } else {
      if (*equations_.allowance <= 0) return false;
      *equations_.allowance -= static_cast<long>(u_.intervals());
      jacobian_.emplace(equations_, u_);
      constexpr double all_but_gone = 1e-11;
      found_zero = scaled_size(values, first_scales_) <= all_but_gone &&
                   scaled_size(residual(Vector(values.size())), first_scales_) == 0;
      return !found_zero;
    }
  }
  Vector correction(const Vector& gaps) override {
    auto step = mapped<double>(gaps, [](const Number& gap) { return as_double(gap); });
    step = jacobian_->correction(std::move(step));
    return Vector(step.begin(), step.end());
  }
  /// A rough guess says nothing of the solution's size, so the point after a full step counts too.
  std::vector<double> units(const Vector& values, const Vector& /*residual*/, const Vector& step) override {
    std::vector<double> sizes(u_.size);
    for (std::size_t k = 0; k < values.size(); ++k)
      sizes[k % u_.size] = std::max({sizes[k % u_.size], std::abs(as_double(values[k])),
                                     std::abs(as_double(values[k]) - as_double(step[k]))});
    return equations_.scales(sizes);
  }

  const Collocation& equations_;
  Spline<Number> u_;
  std::vector<double> first_scales_;
  std::optional<Linearisation> jacobian_;
};

/// Halves the intervals that are rougher than `bound` and among the roughest. Where a layer is not resolved,
/// it roughens all the others.
std::vector<double> divided(const std::vector<double>& mesh, const std::vector<double>& roughness,
                            double bound) {
  constexpr double narrowest = 1e-13;  // Doubles could not tell the nodes of a narrower one apart.
  const double worst = std::ranges::max(roughness);
  const double least = std::max(bound, worst > resolution ? worst / 100 : 0);
  std::vector<double> finer{mesh[0]};
  for (std::size_t i = 0; i < roughness.size(); ++i) {
    const double middle = (mesh[i] + mesh[i + 1]) / 2;
    if (roughness[i] > least && mesh[i + 1] - mesh[i] > narrowest * mesh[i + 1]) finer.push_back(middle);
    finer.push_back(mesh[i + 1]);
  }
  return finer;
}

/// An interval that may hide something of the equations is as rough as can be.
std::vector<double> roughness_of(const Collocation& equations, const Spline<double>& u) {
  std::vector<double> roughness = u.roughness(equations.scales(u.sizes()));
  const double worst = std::max(1.0, std::ranges::max(roughness));
  for (std::size_t i = 0; i < u.intervals() && !equations.system.features.empty(); ++i) {
    Features::Samples samples;
    for (std::size_t j = 0; j <= u.nodes_an_interval(); ++j) {
      std::vector<double>& inputs = samples.emplace_back(u.states(i, j));
      inputs.insert(inputs.begin(), j < u.nodes_an_interval() ? u.place(i, j) : u.mesh[i + 1]);
    }
    if (equations.system.features.may_hide(samples)) roughness[i] = worst;
  }
  return roughness;
}

/// False if the corrections stop falling while they are above `tolerance`. Five more digits leave the mesh as
/// the only error.
bool converge(const Collocation& equations, Spline<Ball>& u, double tolerance) {
  return SplineNewton(equations, u)
             .converge(u.values, {.converged = 1e-5 * tolerance,
                                  .noise = tolerance,
                                  .most_jacobians = 40,
                                  .shortest_step = 1.0 / 4,
                                  .keeps_jacobian = 0.01,
                                  .relapses = 6})
             .size < tolerance;
}

}  // namespace

bool converge(const Collocation& equations, Spline<double>& u) {
  // Doubles give 10 digits of an ordinary problem, and 6 of one with a thin layer; polishing gives the rest.
  SplineNewton newton(equations, u);
  const bool converged = newton
                             .converge(u.values, {.converged = 1e-10,
                                                  .noise = resolution,
                                                  .most_jacobians = 80,
                                                  .shortest_step = 5e-5,
                                                  .keeps_jacobian = 1e-6})
                             .converged;
  if (newton.found_zero) u.values.assign(u.values.size(), 0);
  return converged || newton.found_zero;
}

std::optional<Spline<double>> resolved(const Collocation& equations, Spline<double> u,
                                       std::size_t most_intervals) {
  // A divisor that only touches zero may round to this much of its size on the other side.
  constexpr double rounding = 1e-9;
  constexpr int most_rounds = 60;
  for (int round = 0; round < most_rounds && converge(equations, u); ++round) {
    // Collocation can step over a zero of a divisor, where the equations have no solution.
    if (std::ranges::any_of(
            Collocation::ranges(equations.system.divisors, u), [](const std::pair<double, double>& range) {
              return range.first < -rounding * range.second && range.second > -rounding * range.first;
            }))
      break;
    const std::vector<double> mesh = divided(u.mesh, roughness_of(equations, u), resolution);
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
  // Where the Jacobian is singular the responses are rounding, and differ wholly.
  constexpr double alike = 0.02;
  return distance(equations, response(coarse), response(fine)) < alike;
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
