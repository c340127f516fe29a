#include "odeseries/emit/documents/figures/panels.h"

namespace odeseries {

Values doubles(const Column& column) {
  Values values;
  for (const auto& value : column)
    values.push_back(value ? std::clamp(value->certain_digits() > 0 ? value->to_double() : 0.0, -1e300, 1e300)
                           : NAN);
  return values;
}

Values doubles(const Balls& balls) { return doubles(Column(balls.begin(), balls.end())); }

Figure::Range range_of(Values values, bool robust, double margin) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return {0, 1};
  std::ranges::sort(values, {}, [&, first = values[0]](double value) { return std::abs(value - first); });
  if (robust) values.resize(values.size() - values.size() / 10);
  const auto [low, high] = std::ranges::minmax(values);
  const double pad = high - low > 1e-9 * std::abs(high)
                         ? margin * (high - low)
                         : std::max(0.1 * std::abs(high), high == 0 ? 1.0 : 0.0);
  return {low - pad, high + pad};
}

Figure::Curve curve_of(std::string label, std::size_t style, const Values& xs, const Values& ys,
                       const Values& zs) {
  Figure::Curve curve{{std::move(label)}, style, {{}}};
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const Figure::Point point{xs[i], ys[i], zs.empty() ? 0 : zs[i]};
    if (!std::isnan(point.x) && !std::isnan(point.y) && !std::isnan(point.z)) {
      curve.stretches.back().push_back(point);
    } else if (!curve.stretches.back().empty()) {
      curve.stretches.emplace_back();
    }
  }
  if (curve.stretches.back().empty()) curve.stretches.pop_back();
  return curve;
}

std::optional<Figure::Range> decades_of(const Values& errors) {
  Values exponents;
  for (const double error : errors) {
    if (error > 0) exponents.push_back(std::clamp(std::log10(error), -18.0, 100.0));
  }
  if (exponents.empty()) return std::nullopt;
  const Figure::Range decades = range_of(exponents, false, 0);
  const double low = std::floor(decades.low);
  return Figure::Range{std::pow(10, low),
                       std::pow(10, std::clamp(std::ceil(decades.high), low + 2, low + 24))};
}

}  // namespace odeseries
