#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "odeseries/emit/documents/text.h"

namespace odeseries {

/// A picture, before it is drawn by gnuplot or PGFPlots: panels one above the other, with one legend.
struct Figure {
  struct Point {
    double x;
    double y;
    double z = 0;
  };
  struct Range {
    double low;
    double high;
  };
  struct Curve {
    Text label;
    /// 0 is the solid line of the true solution; each other has a dash pattern and a colour of its own.
    std::size_t style;
    /// Stretches without gaps.
    std::vector<std::vector<Point>> stretches;
    /// A numerical solution has circles along its line.
    bool is_marked = false;
  };
  /// A value for each point of an even grid, shown as a colour.
  struct Map {
    std::vector<double> xs;
    std::vector<double> ys;
    /// A row of xs for each of ys.
    std::vector<double> values;
    Range range;
    Text label;
  };
  struct Axis {
    Text label;
    Range range;
  };
  struct Size {
    double width;
    double height;
  };
  struct Panel {
    Text x_label;
    Text y_label;
    Range x;
    Range y;
    bool logarithmic = false;
    std::vector<Curve> curves{};
    /// Where the radius of convergence is reached.
    std::vector<double> marks{};
    /// In place of curves.
    std::optional<Map> map{};
    /// With this, the curves run through space, or the map is a surface.
    std::optional<Axis> z{};
  };

  std::vector<std::string> names;
  std::vector<Panel> panels{};
  std::string title{};
  /// Of the whole, in points.
  std::optional<Size> size{};
};

/// Points far outside the panel are dropped, and those just outside pulled in: TeX's lengths are short.
Figure::Curve clipped(const Figure::Panel& panel, const Figure::Curve& curve);
/// Where a clipped curve has its circles: at even distances along it.
std::vector<Figure::Point> markers_of(const Figure::Panel& panel, const Figure::Curve& curve);

/// Dash and gap lengths in points, and a colour that stays distinct in grey and for colour-blind readers.
struct LineStyle {
  std::vector<double> dashes;
  const char* colour;
  double width;
};

inline LineStyle line_style(std::size_t index, bool is_marked = false) {
  static const std::vector<LineStyle> approximations{{{6, 3}, "0072B2", 1.1},
                                                     {{1.2, 2}, "D55E00", 1.3},
                                                     {{7, 2, 1.2, 2}, "009E73", 1.1},
                                                     {{3, 2}, "CC79A7", 1.1},
                                                     {{7, 2, 1.2, 2, 1.2, 2}, "8C6D00", 1.1},
                                                     {{12, 4}, "56B4E9", 1.1}};
  if (index == 0) return {{}, "000000", is_marked ? 0.5 : 0.9};
  LineStyle style = approximations[(index - 1) % approximations.size()];
  if (index > approximations.size()) style.width *= 1.8;
  return style;
}

/// A legend has two columns, where there is room for them.
inline std::size_t legend_columns(const Figure& figure) {
  return figure.size && figure.size->width < 280 ? 1 : 2;
}
inline std::size_t legend_rows(const Figure& figure) {
  const std::size_t entries = figure.panels[0].curves.size() + (figure.panels[0].marks.empty() ? 0 : 1);
  return (entries + legend_columns(figure) - 1) / legend_columns(figure);
}

inline LineStyle radius_style() { return {{}, "A0A0A0", 0.6}; }

/// From low to high. They grow lighter evenly, so a map reads in grey too.
inline constexpr std::array map_colours{"3A1C5C", "34568B", "24908C", "6CC467", "F5E63D"};

}  // namespace odeseries
