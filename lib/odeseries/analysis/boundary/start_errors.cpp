#include "odeseries/analysis/boundary/start_errors.h"

#include <fmt/core.h>

#include "odeseries/methods/preparation/option_checks.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

constexpr int start_digits = 25;

/// A later solution must be clearly the nearer, as a diverging series is nearest to whichever is largest.
std::size_t followed_by(const Approximant& approximant, std::size_t unknowns,
                        const std::vector<BoundarySolution>& found) {
  constexpr int samples = 7;
  std::vector<double> distances(found.size());
  if (found.size() < 2) return 0;
  std::vector<Coefficient> times;
  for (int sample = 0; sample < samples; ++sample)
    times.emplace_back(cln::rational(cln::cl_DF(found[0].extent())) * sample / samples);
  for (std::size_t i = 0; i < unknowns; ++i) {
    const Column values = approximant.values(i, 0, times, 6);
    for (int sample = 0; sample < samples; ++sample) {
      const Rational time = times[sample].scale();
      const std::optional<Ball>& value = values[sample];
      for (std::size_t k = 0; value && k < found.size(); ++k) {
        const std::optional<Balls> states = found[k].states(Ball(time));
        distances[k] =
            std::max(distances[k],
                     states ? std::abs((*value - (*states)[found[k].state_of(i)]).to_double()) : HUGE_VAL);
      }
    }
  }
  const auto nearest = std::ranges::min_element(distances);
  return *nearest < distances[0] / 2 ? nearest - distances.begin() : 0;
}

}  // namespace

std::optional<Ball> StartErrors::error(const Row& row, std::size_t k) const {
  if (!truth || !row.values[k]) return std::nullopt;
  const WorkingPrecision precision(spline_bits);
  return ((*row.values[k] - (*truth)[k]) / (is_relative(k) ? (*truth)[k] : 1)).abs();
}

StartErrors start_errors(const Model& model, const BoundarySolutions& solutions,
                         const std::vector<Approximant>& approximants) {
  const WorkingPrecision precision(spline_bits);
  StartErrors errors{
      missing_values(model),
      {},
      solutions.found.size(),
      approximants.empty() ? 0 : followed_by(approximants[0], model.equations().size(), solutions.found),
      {},
      {}};
  for (const Approximant& approximant : approximants) {
    errors.rows.push_back({approximant.key, approximant.label, {}});
    for (const PointValue& value : errors.missing)
      errors.rows.back().values.push_back(
          approximant.values(value.unknown, value.order, {0}, start_digits)[0]);
  }
  if (solutions.found.empty()) return errors;
  const BoundarySolution& chosen = solutions.found[errors.chosen];
  errors.truth.emplace();
  for (const PointValue& value : errors.missing) errors.truth->push_back(chosen.value(value));
  errors.cut = chosen.cut(approximate(to_coefficient(model.start_point())));
  return errors;
}

const BoundarySolutions& SeriesFitter::truth() {
  if (!truth_)
    truth_ = !traits(model_).memory() ? solve_boundary_problem(model_) : BoundarySolutions{{}, false};
  return *truth_;
}

std::optional<ConstantFit> SeriesFitter::fit(const SeriesOptions& options) {
  require_values(model_);
  const Solution solution = solve(model_, options);
  std::vector<GiNaC::symbol> unset = solution.parameters;
  for (const GiNaC::symbol& missing : model_.missing_start_values())
    std::erase_if(unset, [&](const ex& symbol) { return symbol.is_equal(missing); });
  require_values(unset);
  return fit_constants(solution, truth().found.empty() ? nullptr : truth().found.data());
}

std::pair<Model, SeriesOptions> SeriesFitter::with_values(SeriesOptions options) {
  if (!traits(model_).boundary || meets_conditions(model_, options)) return {model_, options};
  const std::optional<ConstantFit> found = fit(options);
  if (!found) {
    throw InputError(
        fmt::format("at order {}, no start values were found with which the series meets the far conditions",
                    options.order),
        traits(model_).half_line ? "raise --order, or give HAM a --linear and a --guess that decay"
                                 : "raise --order, or use --boundary each");
  }
  const GiNaC::exmap values = fitted_values(model_, *found);
  options.boundary.reset();
  for (GiNaC::exmap* given : {&options.guesses, &options.modified}) {
    for (auto& entry : *given) entry.second = substituted(entry.second, values);
  }
  return {with_start_values(model_, values), options};
}

Approximant SeriesFitter::approximant(const SeriesOptions& options, int digits, bool uncut) {
  const auto [model, own] = with_values(options);
  Approximant found = approximant_of(model, own, digits, uncut);
  if (found.uncut && traits(model_).boundary && !traits(model).boundary)
    throw InputError("the missing start values can be fitted only to terms that have a formula",
                     "give --degree a number, or use --boundary each");
  return found;
}

Coefficient SeriesFitter::natural_end() {
  require_values(model_);
  if (!traits(model_).half_line) return to_coefficient(right_end(model_));
  constexpr int rough_digits = 6;
  const BoundarySolutions rough =
      truth_ || traits(model_).memory() ? truth() : solve_boundary_problem(model_, rough_digits);
  const double extent = rough.found.empty() ? 5 : rough.found[0].extent();
  const Rational decade = cln::expt(Rational(10), static_cast<int>(std::floor(std::log10(extent))));
  int multiple = 20;
  for (const int round : {15, 10, 8, 6, 5, 4, 3, 2})
    multiple = cln::double_approx(decade * round) >= 1.2 * extent ? round : multiple;
  return to_coefficient(model_.start_point()) + decade * multiple;
}

}  // namespace odeseries
