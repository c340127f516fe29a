#include "odeseries/analysis/boundary/true_solution.h"

#include "odeseries/analysis/accuracy/regularity.h"
#include "odeseries/analysis/boundary/first_guesses.h"
#include "odeseries/analysis/boundary/folds.h"
#include "odeseries/analysis/boundary/half_line.h"
#include "odeseries/base/limits.h"
#include "odeseries/model/structure.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

constexpr std::size_t most_solutions = 8;
/// See Collocation::allowance.
constexpr long generous = 40'000;
// Relative distances within which two solutions are one: as the search has them, and once they are polished.
constexpr double same_roughly = 1e-4;
constexpr double same_finely = 1e-8;
/// A solution on the half line is polished again at each longer cut, so the first need show only that it is
/// isolated.
constexpr double first_cut_tolerance = 1e-12;
/// The share of its largest value by which a radicand that touches zero may round below it.
constexpr double radicand_rounding = 1e-12;

/// Of a linear problem: its coefficients are regular on the closed interval, but for the k/x of y'' + k y'/x
/// with k > 0 and y'(0) = 0, whose second solution has an infinite slope.
bool has_only_smooth_solutions(const Model& model) {
  const GiNaC::symbol& t = model.variable();
  const std::vector<Access> accesses = accesses_of(model);
  GiNaC::exvector coefficients;
  for (const Equation& equation : model.equations()) {
    for (const Access& access : accesses) {
      const GiNaC::symbol stand_in;
      GiNaC::exmap values;
      for (const Access& other : accesses) values[other.expression] = 0;
      values[access.expression] = stand_in;
      ex coefficient = substituted(equation.right_side, values).diff(stand_in);
      if (equation.order.is_equal(2) && access.expression.is_equal(derivative(equation.unknown, 1)) &&
          equation.start_values[1].is_zero()) {
        const Coefficient strength = to_coefficient(-coefficient * elapsed_time(model));
        if (strength.is_constant() && sign_of(strength) > 0) coefficient = 0;
      }
      coefficients.push_back(coefficient);
    }
  }
  const GuardWatch watch(guards_of_continuity(coefficients), t);
  const Ball left = ball_of(model.start_point());
  const Ball right = ball_of(right_end(model));
  // The way ends at a rounded distance, so the right end is tested as a start.
  return !watch.first_zero(left, right, {}, true) && !watch.first_zero(right, right, {}, true);
}

class SolutionSearch {
 public:
  SolutionSearch(const Model& model, int digits, double reach)
      : model_(model),
        system_(std::make_shared<const BoundarySystem>(BoundarySystem::of(model))),
        tolerance_(std::pow(10.0, -std::clamp(digits, 13, 28) - 2)),
        reach_(std::pow(reach, 1.0 / system_->root)) {}

  BoundarySolutions run(const GiNaC::exmap& guesses) && {
    const double last_point = system_->points.back().to_double();
    if (!guesses.empty()) follow(guesses);
    const std::size_t guessed = found_.size();
    if (!system_->half_line) search(last_point, last_point);
    // The scale of a solution on the half line is not known beforehand.
    for (const double scale : {1.0, 0.125, 8.0, 1.0 / 64, 1.0 / 4096}) {
      if (!system_->half_line || (!found_.empty() && scale != 1)) break;
      const double end = last_point + scale * std::pow(8, 1.0 / system_->root);
      search(scale, end);
      if (found_.empty() || system_->is_linear) continue;
      search(0.4 * scale, last_point + 0.8 * (end - last_point));
      search(2.5 * scale, last_point + 1.5 * (end - last_point));
    }
    if (!system_->is_linear) search_beyond_folds();
    using Others = Evidence::Others;
    const Others others = !system_->is_linear || system_->half_line || found_.empty() ? Others::unfound
                          : has_only_smooth_solutions(model_)                         ? Others::none
                                                                                      : Others::not_smooth;
    return {std::move(found_),
            system_->is_linear,
            {.means = Evidence::Means::collocation, .others = others},
            !guesses.empty() && guessed == 0};
  }

 private:
  Collocation usual_equations() const {
    return {*system_, system_->half_line ? 1 : system_->points.back().to_double()};
  }

  void follow(const GiNaC::exmap& guesses) {
    const Collocation equations = usual_equations();
    for (const double cut : system_->half_line ? std::vector{8.0, 16.0, 4.0} : std::vector{0.0}) {
      const double end = system_->points.back().to_double() + std::pow(cut, 1.0 / system_->root);
      const Spline<double> guess = from_formulas(model_, *system_, guesses, first_guesses(equations, end)[0]);
      *equations.allowance = generous;
      if (const auto u = resolved(equations, guess, limits::mesh_intervals)) keep(equations, *u, true);
      if (!found_.empty()) return;
    }
  }

  /// From each solution, those that this finds too, as long as the allowance lasts.
  void search_beyond_folds() {
    constexpr int intervals = 16;
    constexpr int stages = 6;
    const Collocation equations = usual_equations();
    const Collocation curves = usual_equations();
    *curves.allowance = generous / 2;
    for (std::size_t k = 0; k < kept_.size() && found_.size() < most_solutions && *curves.allowance > 0;
         ++k) {
      const Spline<double> known = kept_[k];
      *equations.allowance = generous / 10;
      // A second solution often reaches much further out than the first.
      const double end =
          system_->half_line ? 4 * std::pow(found_[k].extent(), 1.0 / system_->root) : known.mesh.back();
      const std::vector<double> points = from_balls<double>(system_->points);
      const auto on_the_way =
          resolved(equations,
                   Spline<double>::of([&](double s) { return known(std::min(s, known.mesh.back())); },
                                      with_even_steps(points, end, intervals), stages, {}),
                   limits::mesh_intervals / 20);
      for (std::size_t c = 0; on_the_way && c < system_->size(); ++c) {
        if (std::ranges::count(system_->limit_conditions, c) > 0) continue;
        for (const Spline<double>& guess : beyond_folds(curves, *on_the_way, c)) {
          *equations.allowance = generous / 10;
          const std::optional<Spline<double>> u =
              found_.size() < most_solutions ? resolved(equations, guess, limits::mesh_intervals / 10)
                                             : std::nullopt;
          const auto is_it = [&](const Spline<double>& other) {
            return distance(equations, *u, other, std::min(end / 2, other.mesh.back())) < same_roughly;
          };
          if (u && std::ranges::none_of(kept_, is_it)) keep(equations, *u, false);
        }
      }
    }
  }

  void search(double length, double end) {
    const Collocation equations{*system_, length};
    std::vector<Spline<double>> guesses = first_guesses(equations, end);
    std::vector<Spline<double>> seen;
    const auto is_new = [&](const Spline<double>& u) {
      if (std::ranges::any_of(seen, [&](const Spline<double>& other) {
            return distance(equations, other, u) < same_roughly;
          }))
        return false;
      seen.push_back(u);
      return true;
    };
    *equations.allowance = generous;
    std::optional<Spline<double>> plain = resolved(equations, guesses[0], limits::mesh_intervals);
    *equations.allowance = generous;
    if (!plain) plain = by_continuation(equations, guesses[0]);
    *equations.allowance = generous;
    if (plain && is_new(*plain)) keep(equations, *plain, true);
    for (std::size_t k = 1; k < guesses.size() && found_.size() < most_solutions; ++k) {
      *equations.allowance = generous / 10;
      if (!converge(equations, guesses[k]) || !is_new(guesses[k])) continue;
      seen.pop_back();
      const std::optional<Spline<double>> u = resolved(equations, guesses[k], limits::mesh_intervals / 10);
      if (u && is_new(*u)) keep(equations, *u, false);
      seen.push_back(guesses[k]);
    }
  }

  /// Raises the right sides from almost nothing to their full strength.
  static std::optional<Spline<double>> by_continuation(Collocation equations, Spline<double> u) {
    constexpr int most_steps = 60;
    // Steps that must be shorter mean a fold, and a weaker problem is the same in doubles.
    constexpr double least_factor = 1.05;
    constexpr double weakest = 1e-16;
    double reached = 0;
    double factor = 10;
    equations.strength = 1e-3;
    for (int step = 0; step < most_steps && factor > least_factor && equations.strength > weakest; ++step) {
      if (std::optional<Spline<double>> next = resolved(equations, u, limits::mesh_intervals / 4)) {
        if (equations.strength == 1) return next;
        u = std::move(*next);
        reached = equations.strength;
        factor = std::min(10.0, factor * std::sqrt(factor));
      } else if (reached > 0) {
        factor = std::sqrt(equations.strength / reached);
      }
      equations.strength = reached > 0 ? std::min(1.0, reached * factor) : equations.strength / 1000;
    }
    return std::nullopt;
  }

  /// Whether no root was taken of a negative number, which the iteration allows.
  bool is_real(const Spline<double>& u, double reach) const {
    return std::ranges::all_of(Collocation::ranges(system_->radicands, u, reach), [](const auto& range) {
      return -range.first <= radicand_rounding * range.second;
    });
  }

  void keep(const Collocation& equations, const Spline<double>& u, bool patient) {
    std::optional<Polished> solution =
        polished(equations, u, system_->half_line ? first_cut_tolerance : tolerance_);
    if (!solution || !is_isolated(equations, u, in_doubles(solution->coarse))) return;
    std::optional<Spline<Ball>> shorter;
    double extent = u.mesh.back();
    if (system_->half_line) {
      std::optional<Uncut> uncut = followed_to_infinity(equations, u, reach_, tolerance_, patient, kept_);
      if (!uncut && reach_ > 0) uncut = followed_to_infinity(equations, u, 0, tolerance_, patient, kept_);
      if (!uncut) return;
      solution = std::move(uncut->solution);
      shorter = std::move(uncut->shorter);
      extent = uncut->extent;
    }
    const Spline<double> own = in_doubles(solution->fine);
    const auto is_same = [&](const Spline<double>& other) {
      return distance(equations, own, other, std::min(extent, other.mesh.back())) < same_finely;
    };
    if (distance(equations, solution->coarse, solution->fine, extent) > same_roughly ||
        !is_real(own, std::max(extent, reach_)) || std::ranges::any_of(kept_, is_same))
      return;
    kept_.push_back(own);
    found_.emplace_back(system_, std::move(*solution), std::move(shorter), extent);
  }

  const Model& model_;
  std::shared_ptr<const BoundarySystem> system_;
  double tolerance_;
  double reach_;

  std::vector<Spline<double>> kept_;
  std::vector<BoundarySolution> found_;
};

}  // namespace

BoundarySolution::BoundarySolution(std::shared_ptr<const BoundarySystem> system, Polished solution,
                                   std::optional<Spline<Ball>> shorter, double extent)
    : system_(std::move(system)),
      solution_(std::move(solution)),
      shorter_(std::move(shorter)),
      extent_(extent),
      sizes_(solution_.fine.sizes(extent)) {}

std::optional<Balls> BoundarySolution::states(const Ball& elapsed) const {
  // The cuts' changes fall by a fifth at least, so all that remain add up to four times the last.
  constexpr double safety = 4;
  constexpr double rounding = 1e-31;  // What is left of 128 bits after the sums of an element.
  const WorkingPrecision precision(spline_bits);
  const Spline<Ball>& coarse = solution_.coarse;
  const Ball end = (shorter_ ? *shorter_ : coarse).ends.back();
  if (elapsed.sign() < 0) return std::nullopt;
  const Ball s = elapsed.contains_zero() ? Ball() : elapsed.pow(Ball(1) / system_->root).midpoint();
  if (Ball(rounding) * end < s - end) return std::nullopt;
  // Two solutions may agree at one point by chance, so its neighbourhood is looked at too.
  const std::size_t i = coarse.interval_of(s.to_double());
  std::vector<double> errors(coarse.size);
  for (const Ball& sample :
       {s, coarse.place(i, 2).midpoint(), coarse.place(i, coarse.nodes_an_interval() / 2).midpoint()}) {
    const Balls best = solution_.fine(sample);
    for (const Spline<Ball>* other : {&coarse, shorter_ ? &*shorter_ : nullptr}) {
      const Balls values = other != nullptr ? (*other)(sample) : best;
      for (std::size_t a = 0; a < errors.size(); ++a)
        errors[a] = std::max(errors[a], std::abs((best[a] - values[a]).to_double()));
    }
  }
  Balls result = solution_.fine(s);
  for (std::size_t a = 0; a < errors.size(); ++a)
    result[a] = result[a].widened(Magnitude(safety * errors[a] + rounding * sizes_[a]));
  return result;
}

std::vector<double> BoundarySolution::telling_times() const {
  const Spline<Ball>& u = solution_.fine;
  std::vector<double> times;
  for (std::size_t i = 0; i < u.intervals(); ++i) {
    for (std::size_t j = 0; j < u.nodes_an_interval(); j += 2)
      times.push_back(system_->elapsed(u.place(i, j).to_double()));
  }
  return times;
}

std::optional<BoundarySolution::Cut> BoundarySolution::cut(double start) const {
  if (!shorter_) return std::nullopt;
  const WorkingPrecision precision(spline_bits);
  Cut cut{start + system_->elapsed(solution_.fine.mesh.back()),
          start + system_->elapsed(shorter_->mesh.back()), 0};
  for (std::size_t a = 0; a < shorter_->size; ++a)
    cut.change = std::max(cut.change, std::abs((solution_.fine.values[a] - shorter_->values[a]).to_double()));
  return cut;
}

BoundarySolutions solve_boundary_problem(const Model& model, int digits, double reach,
                                         const GiNaC::exmap& guesses) {
  expect(!traits(model).memory(), "collocation is for equations without a memory");
  const WorkingPrecision precision(spline_bits);
  return SolutionSearch(model, digits, reach).run(guesses);
}

}  // namespace odeseries
