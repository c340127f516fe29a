#include "odeseries/analysis/accuracy/smooth_curves.h"

#include <algorithm>
#include <cmath>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

std::vector<double> heights_of(const Column& column) {
  return mapped<double>(column,
                        [](const std::optional<Ball>& value) { return value ? value->to_double() : NAN; });
}

/// Raises `misses` to how far each chord is from a curve of this quantity, as a share of the panel's height.
void measure_chords(const Evaluation& evaluation, std::size_t quantity, std::vector<double>& misses) {
  std::vector<std::vector<double>> curves;
  if (evaluation.reference.has(quantity)) curves.push_back(heights_of(evaluation.reference[quantity]));
  for (const Evaluation::Result& result : evaluation.results)
    curves.push_back(heights_of(result.quantities[quantity].value));
  std::vector<double> guide = curves[0];
  std::erase_if(guide, [](double value) { return !std::isfinite(value); });
  if (guide.empty()) return;
  const auto [low, high] = std::ranges::minmax(guide);
  if (!(high - low > 1e-9 * std::abs(high))) return;
  const auto times = mapped<double>(evaluation.times, [](const Ball& time) { return time.to_double(); });
  for (const std::vector<double>& y : curves) {
    for (std::size_t i = 1; i + 1 < y.size(); ++i) {
      const double before = times[i] - times[i - 1];
      const double after = times[i + 1] - times[i];
      // A parabola leaves a chord of length h by h^2/4 times its second divided difference.
      const double bend =
          std::abs(((y[i + 1] - y[i]) / after - (y[i] - y[i - 1]) / before) / (before + after)) / 4 /
          (high - low);
      if (!(y[i] >= low && y[i] <= high) || !std::isfinite(bend)) continue;
      misses[i - 1] = std::max(misses[i - 1], bend * before * before);
      misses[i] = std::max(misses[i], bend * after * after);
    }
  }
}

/// With more between those whose chord can be told from a curve. The same times if there are none, or if
/// that would make more than `most`.
std::vector<Coefficient> refined(const std::vector<Coefficient>& times, const Evaluation& evaluation,
                                 std::size_t most) {
  // A fifth of a line's width, in a panel 200 points high.
  constexpr double invisible = 1e-3;
  std::vector<double> misses(times.size() - 1);
  for (std::size_t quantity = 0; quantity < evaluation.quantities.size(); ++quantity)
    measure_chords(evaluation, quantity, misses);
  for (const double most_parts : {8, 4, 2}) {
    std::vector<Coefficient> finer{times[0]};
    for (std::size_t i = 0; i < misses.size(); ++i) {
      const double parts = std::clamp(std::ceil(std::sqrt(misses[i] / invisible)), 1.0, most_parts);
      const std::vector<Coefficient> between = evenly_spaced(times[i], times[i + 1], static_cast<int>(parts));
      finer.insert(finer.end(), between.begin() + 1, between.end());
    }
    if (finer.size() <= most) return finer;
  }
  return times;
}

}  // namespace

Evaluation evaluate_for_plot(const Model& model, const std::vector<Approximant>& approximants,
                             const Coefficient& until, bool sparing, EvaluationOptions options) {
  options.digits = 12;
  options.only_curves = true;
  constexpr double points_a_radius = 25;
  constexpr int most_rounds = 2;
  const Coefficient start = to_coefficient(model.start_point());
  if (vanishes(until - start))
    throw InputError("the end of the interval must differ from the start", "change --until");
  const int fewest = sparing ? 150 : 600;
  std::vector<Coefficient> times;
  const auto sampled = [&](int intervals) {
    times = evenly_spaced(start, until, intervals);
    // A fractional power is steep at every scale near the start.
    for (int k = 0; traits(model).fractional_powers() && k < 24; ++k)
      times.insert(times.begin() + 1, start + (times[1] - start) * (Rational(2) / 3));
    return evaluate(model, approximants, times, options);
  };
  Evaluation evaluation = sampled(fewest);
  // The radius is about the time in which the solution can change its course.
  const double wanted =
      points_a_radius * std::abs(approximate(until - start)) / evaluation.radius.value_or(1);
  if (wanted > 2 * fewest && !traits(model).boundary)
    evaluation = sampled(static_cast<int>(std::min(wanted, 8.0 * fewest)));
  for (int round = 0; round < most_rounds; ++round) {
    const std::size_t before = times.size();
    times = refined(times, evaluation, 9 * static_cast<std::size_t>(fewest));
    if (times.size() == before) break;
    evaluation = evaluate(model, approximants, times, options);
  }
  return evaluation;
}

}  // namespace odeseries
