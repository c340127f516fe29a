#pragma once

#include <optional>
#include <string>
#include <vector>

#include "odeseries/analysis/accuracy/hbar_curve.h"
#include "odeseries/analysis/accuracy/squared_residual.h"
#include "odeseries/emit/documents/text.h"

namespace odeseries {

/// A picture, before it is drawn by gnuplot or PGFPlots: panels one above the other, with one legend.
struct Figure {
  struct Point {
    double x;
    double y;
  };
  struct Range {
    double low;
    double high;
  };
  struct Curve {
    Text label;
    /// 0 is the solid line of the true solution; each other has a dash pattern and a colour of its own.
    std::size_t style;
    /// Stretches without gaps, which stay near the panel.
    std::vector<std::vector<Point>> stretches;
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
  };

  std::vector<std::string> names;
  std::vector<Panel> panels{};
  std::string title{};
};

/// Dash and gap lengths in points, and a colour that stays distinct in grey and for colour-blind readers.
struct LineStyle {
  std::vector<double> dashes;
  const char* colour;
  double width;
};
LineStyle line_style(std::size_t index);
LineStyle radius_style();
/// From low to high. They grow lighter evenly, so a map reads in grey too.
inline constexpr std::array map_colours{"3A1C5C", "34568B", "24908C", "6CC467", "F5E63D"};

/// The axes follow the true solution, so that a diverging series leaves the picture and does not flatten it.
Figure time_figure(const Model& model, const Evaluation& evaluation);
Figure phase_figure(const Model& model, const Evaluation& evaluation);
/// Without a true solution, this shows the difference between successive orders. An unknown whose error is
/// zero throughout gets no panel.
Figure error_figure(const Model& model, const Evaluation& evaluation);
Figure hbar_figure(const Model& model, const std::vector<std::pair<std::string, HbarCurve>>& curves,
                   const std::vector<std::size_t>& unknowns);

Figure residual_figure(const Model& model, const ResidualTable& table);

}  // namespace odeseries
