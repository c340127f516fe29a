#include "odeseries/analysis/numerics/features.h"

#include <algorithm>
#include <deque>
#include <numbers>
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/unspecified.h"

namespace odeseries {
namespace {

/// Past this argument, exp, tanh and erf have settled to 30 digits.
constexpr double active_zone = 70;
/// An argument that changes by no more over a panel changes by under 3 between two of eight Gauss points.
constexpr double most_change = 12;
/// A polynomial of low degree passes the range of its values at eight such points by less than this share of
/// it. See Ehlich and Zeller, "Schwankung von Polynomen zwischen Gitterpunkten".
constexpr double overshoot = 0.125;

struct Range {
  void add(double value) {
    if (!std::isfinite(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  Range widened() const { return {low - overshoot * (high - low), high + overshoot * (high - low)}; }
  /// Of the absolute values.
  double least() const { return std::max({low, -high, 0.0}); }

  double low = HUGE_VAL;
  double high = -HUGE_VAL;
};

Features::Samples samples_between(double low, double high, const std::vector<double>& others) {
  return mapped<std::vector<double>>(Features::points_between(low, high), [&](double point) {
    std::vector<double> inputs = others;
    inputs.insert(inputs.begin(), point);
    return inputs;
  });
}

std::vector<Interval> box_around(const Features::Samples& samples) {
  std::vector<Interval> box;
  for (std::size_t input = 0; input < samples[0].size(); ++input) {
    Range range;
    for (const std::vector<double>& sample : samples) range.add(sample[input]);
    if (input > 0) range = range.widened();
    box.push_back(Interval::hull(Interval(Ball(range.low)), Interval(Ball(range.high))));
  }
  return box;
}

}  // namespace

Features::Features(const GiNaC::exvector& expressions, const GiNaC::exvector& inputs) {
  const GiNaC::exset known(inputs.begin(), inputs.end());
  const auto lacks_value = [&](const ex& part) {
    return (is_symbol(part) && !known.contains(part)) || is_unspecified(part) || is_integral(part);
  };
  std::map<double, GiNaC::exset> by_exponent;
  for (const ex& call : parts_of(expressions, builtin_of)) {
    const Builtin& function = *builtin_of(call);
    if (function.domain == Builtin::Domain::real && function.family != Builtin::Family::circular)
      by_exponent[0].insert(call.op(0));
  }
  for (const ex& power : parts_of(expressions, is_a_power)) {
    if (!symbols_of({power.op(1)}).empty())
      by_exponent[0].insert(power.op(1) * GiNaC::log(power.op(0)));
    else if (const double exponent = ball_of(power.op(1)).to_double(); exponent < 0)
      by_exponent[exponent].insert(power.op(0));
  }
  for (const auto& [exponent, operands] : by_exponent) {
    for (const ex& operand : in_text_order(operands)) {
      if (!contains_any(operand, known) || contains(operand, lacks_value)) continue;
      const Tape tape({operand}, inputs);
      parts_.push_back({TapeEvaluator<double>(tape), TapeEvaluator<Interval>(tape), exponent});
    }
  }
}

std::vector<double> Features::points_between(double low, double high) {
  constexpr int gaps = 8;
  std::vector<double> points(gaps + 1, high);
  for (int k = 0; k < gaps; ++k)
    points[k] = low + (high - low) * (1 - std::cos(std::numbers::pi * k / gaps)) / 2;
  return points;
}

bool Features::Part::may_hide(const Samples& samples) const {
  Range seen;
  for (const std::vector<double>& sample : samples) seen.add(value(sample)[0]);
  if (seen.low >= seen.high) return false;
  const auto is_steep = [&](const Range& all) {
    // A divisor that stays above half of what was seen has shown its peak.
    if (exponent < 0) return all.least() < seen.least() * std::exp2(-1 / std::max(1.0, -exponent / 4));
    return std::min(all.high, active_zone) - std::max(all.low, -active_zone) > most_change;
  };
  // Each of the two ranges is too wide in its own way, and the first is much the cheaper.
  Range all = seen.widened();
  if (!is_steep(all)) return false;
  const Interval bound = range(box_around(samples))[0];
  if (exponent < 0 ? !bound.is_finite() || bound.lower().is_zero() : !bound.is_finite() && !is_steep(seen))
    return false;
  if (bound.is_finite())
    all = {std::max(all.low, bound.low().to_double()), std::min(all.high, bound.high().to_double())};
  return is_steep(all);
}

bool Features::may_hide(const Samples& samples) const {
  return std::ranges::any_of(parts_, [&](const Part& part) { return part.may_hide(samples); });
}

bool Features::may_hide(double low, double high, const std::vector<double>& others) const {
  return !empty() && may_hide(samples_between(low, high, others));
}

double Features::Part::horizon() const {
  constexpr int octaves = 50;
  // An octave that needs more has features without end, which any stretch of the half line shows.
  constexpr std::size_t most_pieces = 2000;
  const auto nearness = [&](double place) {
    const double size = std::abs(value({place})[0]);
    return exponent == 0 ? -size : exponent * std::log(size);
  };
  // It climbs from the far end to the first summit.
  double summit = std::ldexp(1, octaves);
  const double far = nearness(summit);
  for (int octave = octaves; octave > 0; --octave) {
    const std::vector<double> ends =
        bisected(std::ldexp(1, octave - 1), std::ldexp(1, octave), most_pieces,
                 [&](double a, double b) { return may_hide(samples_between(a, b, {})); });
    if (ends.size() > most_pieces) return 0;
    for (auto place = ends.rbegin(); place != ends.rend(); summit = *place++) {
      if (nearness(*place) < nearness(summit))
        return nearness(summit) > std::max(far + most_change, exponent == 0 ? -active_zone : -HUGE_VAL)
                   ? summit
                   : 0;
    }
  }
  return 0;
}

double Features::horizon() const {
  double last = 0;
  for (const Part& part : parts_) last = std::max(last, part.horizon());
  return last;
}

std::vector<double> bisected(double low, double high, std::size_t most,
                             const std::function<bool(double, double)>& is_rough) {
  constexpr double narrowest = 1e-13;  // Doubles could not tell the nodes of a narrower piece apart.
  std::vector<double> ends{low, high};
  for (std::deque<std::pair<double, double>> open{{low, high}}; !open.empty() && ends.size() <= most;
       open.pop_front()) {
    const auto [a, b] = open.front();
    if (b - a <= narrowest * std::max(-a, b) || !is_rough(a, b)) continue;
    const double middle = ends.emplace_back((a + b) / 2);
    open.insert(open.end(), {{a, middle}, {middle, b}});
  }
  std::ranges::sort(ends);
  return ends;
}

}  // namespace odeseries
