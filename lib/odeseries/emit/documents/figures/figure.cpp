#include "odeseries/emit/documents/figures/figure.h"

#include <algorithm>
#include <cmath>

namespace odeseries {
namespace {

using Point = Figure::Point;

bool holds(const Figure::Range& range, double value) { return value >= range.low && value <= range.high; }

bool holds(const Figure::Panel& panel, const Point& point) {
  return holds(panel.x, point.x) && holds(panel.y, point.y) && (!panel.z || holds(panel.z->range, point.z));
}

Point pulled_in(const Figure::Panel& panel, const Point& point) {
  const auto near = [](double value, const Figure::Range& range) {
    return std::clamp(value, 4 * range.low - 3 * range.high, 4 * range.high - 3 * range.low);
  };
  return {
      near(point.x, panel.x),
      panel.logarithmic ? std::clamp(point.y, panel.y.low / 100, panel.y.high * 100) : near(point.y, panel.y),
      point.z};
}

/// With the panel's width as the unit.
double distance(const Figure::Panel& panel, const Point& a, const Point& b) {
  constexpr double usual_height = 0.5;
  const auto share = [](double change, const Figure::Range& range) {
    return change / (range.high - range.low);
  };
  return std::hypot(share(a.x - b.x, panel.x), usual_height * share(a.y - b.y, panel.y),
                    panel.z ? usual_height * share(a.z - b.z, panel.z->range) : 0);
}

}  // namespace

Figure::Curve clipped(const Figure::Panel& panel, const Figure::Curve& curve) {
  Figure::Curve part{curve.label, curve.style, {}, curve.is_marked};
  for (const std::vector<Point>& stretch : curve.stretches) {
    const auto inside = [&](std::size_t i) { return i < stretch.size() && holds(panel, stretch[i]); };
    bool is_open = false;
    for (std::size_t i = 0; i < stretch.size(); ++i) {
      // In space, neither program cuts a line at the sides of the box.
      const bool is_drawn = (!panel.logarithmic || stretch[i].y > 0) &&
                            (inside(i) || (!panel.z && (inside(i - 1) || inside(i + 1))));
      if (is_drawn && !is_open) part.stretches.emplace_back();
      if (is_drawn) part.stretches.back().push_back(pulled_in(panel, stretch[i]));
      is_open = is_drawn;
    }
  }
  return part;
}

std::vector<Point> markers_of(const Figure::Panel& panel, const Figure::Curve& curve) {
  constexpr double least_gap = 0.07;
  constexpr double most_markers = 80;
  double length = 0;
  for (const std::vector<Point>& stretch : curve.stretches) {
    for (std::size_t i = 1; i < stretch.size(); ++i) length += distance(panel, stretch[i - 1], stretch[i]);
  }
  const double gap = std::max(least_gap, length / most_markers);
  std::vector<Point> markers;
  for (const std::vector<Point>& stretch : curve.stretches) {
    for (const Point& point : stretch) {
      // A closed orbit comes past its earlier markers.
      const auto is_near = [&](const Point& marker) {
        return distance(panel, marker, point) < (&marker == &markers.back() ? gap : gap / 2);
      };
      if (curve.is_marked && holds(panel, point) && std::ranges::none_of(markers, is_near))
        markers.push_back(point);
    }
  }
  return markers;
}

}  // namespace odeseries
