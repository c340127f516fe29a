#include "odeseries/emit/latex/pgfplots.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "odeseries/emit/latex/latex_formula.h"

namespace odeseries {
namespace {

std::string plot_options(const LineStyle& style) {
  const auto channel = [&](std::size_t i) {
    return std::stoi(std::string(style.colour).substr(2 * i, 2), nullptr, 16);
  };
  std::string options =
      fmt::format("no markers, line width={:g}pt, color={{rgb,255:red,{};green,{};blue,{}}}", style.width,
                  channel(0), channel(1), channel(2));
  for (std::size_t i = 0; i < style.dashes.size(); ++i) {
    options += fmt::format("{} {} {:g}pt", i == 0 ? ", dash pattern=" : "", i % 2 == 0 ? "on" : "off",
                           style.dashes[i]);
  }
  return options;
}

std::string map_options(const Figure::Panel& panel, const SymbolTable& symbols) {
  std::string colours;
  for (const std::string colour : map_colours)
    colours +=
        fmt::format("rgb255=({},{},{}) ", std::stoi(colour.substr(0, 2), nullptr, 16),
                    std::stoi(colour.substr(2, 2), nullptr, 16), std::stoi(colour.substr(4), nullptr, 16));
  return fmt::format(",\n  colormap={{odeseries}}{{{}}}, point meta min={:.6g}, point meta max={:.6g}",
                     colours, panel.map->range.low, panel.map->range.high) +
         (panel.z ? ""
                  : fmt::format(",\n  axis on top, colorbar, colorbar style={{width=8pt, ylabel={{{}}}}}",
                                typeset(panel.map->label, symbols).code));
}

/// The grid must be whole, so a point without a value takes the lowest colour, or leaves a hole in a surface.
std::string map_plot(const Figure::Map& map, bool is_surface) {
  std::string text = fmt::format(
      "\\addplot{}, mesh/cols={}] coordinates {{",
      is_surface ? "3[surf, line width=0.1pt, unbounded coords=jump" : "[matrix plot*, point meta=explicit",
      map.xs.size());
  for (std::size_t k = 0; k < map.values.size(); ++k) {
    const double value = map.values[k];
    text += fmt::format("{}({:.6g},{:.6g}", k % 3 == 0 ? "\n  " : " ", map.xs[k % map.xs.size()],
                        map.ys[k / map.xs.size()]);
    text +=
        is_surface
            ? fmt::format(",{:.6g})", value >= map.range.low && value <= map.range.high ? value : NAN)
            : fmt::format(") [{:.6g}]", std::isnan(value) ? map.range.low
                                                          : std::clamp(value, map.range.low, map.range.high));
  }
  return text + "};\n";
}

std::string plot_of(const std::vector<Figure::Point>& points, const std::string& options, bool in_space) {
  std::string text = fmt::format("\\addplot{}[forget plot, {}] coordinates {{", in_space ? "3" : "", options);
  for (std::size_t i = 0; i < points.size(); ++i)
    text += fmt::format("{}({:.8g},{:.8g}{})", i % 4 == 0 ? "\n  " : " ", points[i].x, points[i].y,
                        in_space ? fmt::format(",{:.8g}", points[i].z) : "");
  return text + "};\n";
}

std::string plots_of(const Figure::Panel& panel, bool with_legend, const SymbolTable& symbols) {
  const std::string circles = "mark=o, mark size=1.8pt, line width=0.5pt, color=black";
  std::string text;
  const auto add = [&](const Figure::Curve& curve, const LineStyle& style) {
    if (with_legend && !plain(curve.label).empty())
      text +=
          fmt::format("\\addlegendimage{{{}}}\\addlegendentry{{{}}}\n",
                      curve.is_marked ? circles : plot_options(style), typeset(curve.label, symbols).code);
    for (const auto& stretch : curve.stretches)
      text += plot_of(stretch, plot_options(style), panel.z.has_value());
    if (const auto markers = markers_of(panel, curve); !markers.empty())
      text += plot_of(markers, "only marks, " + circles, panel.z.has_value());
  };
  for (const Figure::Curve& curve : panel.curves)
    add(clipped(panel, curve), line_style(curve.style, curve.is_marked));
  for (const double mark : panel.marks)
    add({{mark == panel.marks[0] ? "radius of convergence" : ""},
         0,
         {{{mark, panel.y.low}, {mark, panel.y.high}}}},
        radius_style());
  return text;
}

/// Decimals where they are short enough, and not a power of ten beside the axis.
std::string tick_options(char axis, const Figure::Range& range) {
  const double size = std::max(std::abs(range.low), std::abs(range.high));
  if (size <= 1e-3 || size >= 1e4) return "";
  return fmt::format(
      "scaled {0} ticks=false, {0}ticklabel style={{/pgf/number format/.cd, fixed, precision=5}}, ", axis);
}

/// Of each panel, without its labels.
Figure::Size panel_size(const Figure& figure, double line_width) {
  const Figure::Panel& first = figure.panels[0];
  const auto count = static_cast<double>(figure.panels.size());
  const double width = (figure.size ? figure.size->width : line_width) - (first.map && !first.z ? 135 : 70);
  if (!figure.size)
    return {width, std::min(width * (first.z ? 0.72 : count == 1 ? 0.62 : 0.36), 380 / count)};
  const double around =
      25 + 10 * count + 12 * static_cast<double>(legend_rows(figure)) + (figure.title.empty() ? 0 : 16);
  return {std::max(width, 40.0), std::max((figure.size->height - around) / count, 30.0)};
}

}  // namespace

std::string pgfplots_source(const Figure& figure, const OutputOptions& options) {
  const SymbolTable symbols(figure.names, options.symbols);
  const auto [width, height] = panel_size(figure, options.width);
  std::string text = "\\begin{tikzpicture}\n";
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    const Figure::Panel& panel = figure.panels[i];
    text += fmt::format(
        "\\begin{{axis}}[name=panel{}, scale only axis, width={:.0f}pt, height={:.0f}pt, font=\\small,\n"
        "  xmin={:.8g}, xmax={:.8g}, ymin={:.8g}, ymax={:.8g}, ylabel={{{}}}, {}\n  {}",
        i, width, height, panel.x.low, panel.x.high, panel.y.low, panel.y.high,
        typeset(panel.y_label, symbols).code, panel.z ? "" : "ylabel near ticks, xlabel near ticks,",
        panel.logarithmic ? "ymode=log, " : "");
    text +=
        "/pgf/number format/1000 sep={}, max space between ticks=45, xticklabel style={/pgf/number "
        "format/precision=4},\n  ";
    if (!panel.logarithmic) text += tick_options('y', panel.y);
    if (panel.z)
      text += tick_options('x', panel.x) + tick_options('z', panel.z->range) +
              fmt::format("\n  view={{-40}}{{30}}, zmin={:.8g}, zmax={:.8g}, zlabel={{{}}},  ",
                          panel.z->range.low, panel.z->range.high, typeset(panel.z->label, symbols).code);
    text += i + 1 == figure.panels.size() || panel.z ? "xlabel={" + typeset(panel.x_label, symbols).code + "}"
                                                     : "xticklabels={}, scaled x ticks=false";
    if (i > 0)
      text += fmt::format(",\n  at={{(panel{}.south west)}}, anchor=north west, yshift=-{}pt", i - 1,
                          panel.z ? 30 : 10);
    if (i == 0)
      text += ",\n  legend columns=" + std::to_string(legend_columns(figure)) +
              ", legend cell align=left, legend style={draw=none, font=\\footnotesize, "
              "at={(1,1.03)}, anchor=south east, /tikz/every even column/.append style={column sep=6pt}}";
    if (panel.map) text += map_options(panel, symbols);
    text += "]\n" +
            (panel.map ? map_plot(*panel.map, panel.z.has_value()) : plots_of(panel, i == 0, symbols)) +
            "\\end{axis}\n";
  }
  if (!figure.title.empty()) {
    text += fmt::format(
        "\\node[above, align=center, text width={:.0f}pt] at (current bounding box.north) {{{}}};\n", width,
        escaped_text(figure.title).code);
  }
  text += "\\end{tikzpicture}\n";
  if (!options.standalone) return text;
  return fmt::format(
      "\\documentclass{{article}}\n\\usepackage{{amsmath}}\n\\usepackage{{pgfplots}}\n\\pgfplotsset{{compat="
      "1.16}}\n\\pagestyle{{empty}}\n"
      "\\setlength{{\\textwidth}}{{{:g}pt}}\n\\begin{{document}}\n\\noindent\n{}\\end{{document}}\n",
      options.width, text);
}

}  // namespace odeseries
