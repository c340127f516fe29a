#include "odeseries/emit/image/gnuplot.h"

#include <fmt/core.h>

#include <cmath>

#include <algorithm>
#include "odeseries/base/lists.h"
#include "odeseries/base/names.h"
#include "odeseries/base/source.h"
#include "odeseries/emit/filter.h"
#include "odeseries/formula/plain_text.h"

namespace odeseries {
namespace {

/// Every sign is given by its code, so gnuplot finds no quote, backquote or macro in it. After a leading 0 it
/// reads four digits.
std::string literal(const std::string& text) {
  std::string result = "\"";
  for (const char c : plain(Text{to_utf8(decode_source(text, "text")->text)})) {
    const auto code = static_cast<unsigned char>(c);
    result +=
        is_name_character(c) || c == ' ' || code > 127 ? std::string(1, c) : fmt::format("\\{:04o}", code);
  }
  return result + '"';
}

/// gnuplot copies "&#x" into an SVG as it stands, so a character for private use stands in for the ampersand.
constexpr std::string_view ampersand_mark = "\uE026";

std::string replaced(std::string text, std::string_view part, std::string_view by) {
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; at += by.size())
    text.replace(at, part.size(), by);
  return text;
}

std::string letter_markup(const std::string& word) {
  for (char32_t letter = U'Α'; is_greek(word) && letter <= U'ω'; ++letter) {
    if (greek_name(letter) == word && letter != U'ς') return to_utf8({&letter, 1});
  }
  if (word == "hbar") return "ħ";
  return word.size() == 1 && is_letter(word[0]) ? "{/:Italic " + word + '}' : word;
}

std::string without_markup(const std::string& words) {
  std::string result;
  for (const char c : words) {
    if (std::string_view("^_@&~{}\\").find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

std::string markup(const Formula& formula) {
  if (formula.is(Formula::Kind::call)) {
    const auto parts =
        mapped<std::string>(formula.operands(), [](const Formula& part) { return markup(part); });
    return parts[0] + '(' + joined(std::vector(parts.begin() + 1, parts.end()), ", ") + ')';
  }
  if (formula.is(Formula::Kind::partial))
    return markup(formula.operand(0)) + "_{" + plain(formula).substr(plain(formula.operand(0)).size() + 1) +
           '}';
  if (formula.is(Formula::Kind::derivative)) {
    // Without the thin space, a prime runs into an italic f.
    std::string text = markup(formula.operand(0)) + "\u2009";
    for (int primes = std::stoi(formula.operand(1).text()); primes > 0; --primes) text += "′";
    return text;
  }
  if (formula.is(Formula::Kind::phrase)) {
    std::vector<std::string> parts;
    std::ranges::transform(formula.operands(), std::back_inserter(parts), markup);
    return joined(parts, " ");
  }
  if (!formula.is(Formula::Kind::symbol)) return without_markup(plain(formula));
  NameParts parts = split_name(formula.text());
  for (std::string& subscript : parts.subscripts) subscript = letter_markup(subscript);
  return letter_markup(parts.stem) +
         (parts.subscripts.empty() ? "" : fmt::format("_{{{}}}", joined(parts.subscripts, ",")));
}

std::string label(const Text& text) {
  std::string result;
  for (const Span& span : text) result += span.math ? markup(*span.math) : without_markup(span.words);
  return literal(result);
}

std::string line_options(const LineStyle& style, ImageFormat format) {
  // Each terminal has its own idea of a dash's unit of length.
  const double unit = format == ImageFormat::svg ? 1.5 : format == ImageFormat::png ? 3.6 : 2.9;
  std::vector<double> dashes;
  for (const double length : style.dashes) dashes.push_back(std::round(unit * length));
  return fmt::format("linewidth {:g} linecolor rgb '#{}' dashtype {}", 1.6 * style.width, style.colour,
                     dashes.empty() ? "solid" : fmt::format("({})", joined(dashes, ",")));
}

/// The points go to `data` as named blocks, as gnuplot 6 takes none inline within a multiplot.
std::string plot_command(const Figure::Panel& panel, std::size_t number, ImageFormat format,
                         std::string& data) {
  std::vector<std::string> plots;
  const auto block_of = [&](const std::vector<std::vector<Figure::Point>>& stretches) -> std::string {
    if (stretches.empty() || stretches[0].empty()) return "NaN";
    std::string block = fmt::format("$curve_{}_{}", number, plots.size());
    data += block + " << END\n";
    for (const auto& stretch : stretches) {
      for (const Figure::Point& point : stretch)
        data += fmt::format("{:.12g} {:.12g}{}\n", point.x, point.y,
                            panel.z ? fmt::format(" {:.12g}", point.z) : "");
      // In space, one empty line would join the stretches into a grid.
      data += &stretch == &stretches.back() ? "END\n" : panel.z ? "\n\n" : "\n";
    }
    return block;
  };
  const auto add = [&](const Figure::Curve& curve, const LineStyle& style) {
    const std::string line = line_options(style, format);
    if (curve.is_marked) {
      const std::string circles = fmt::format("{} pointtype 6 pointsize {:g}", line,
                                              format == ImageFormat::png   ? 2.2
                                              : format == ImageFormat::svg ? 0.7
                                                                           : 0.45);
      plots.push_back(
          fmt::format("{} with points {} notitle", block_of({markers_of(panel, curve)}), circles));
      plots.push_back(fmt::format("keyentry with linespoints {} title {}", circles, label(curve.label)));
    }
    plots.push_back(fmt::format("{} with lines {} {}", block_of(curve.stretches), line,
                                curve.is_marked ? "notitle" : "title " + label(curve.label)));
  };
  for (const Figure::Curve& curve : panel.curves)
    add(clipped(panel, curve), line_style(curve.style, curve.is_marked));
  Figure::Curve marks{{"radius of convergence"}, 0, {}};
  for (const double mark : panel.marks)
    marks.stretches.push_back({{mark, panel.y.low}, {mark, panel.y.high}});
  if (!panel.marks.empty()) add(marks, radius_style());
  return fmt::format("{} {}\n", panel.z ? "splot" : "plot", joined(plots, ", "));
}

std::string map_command(const Figure::Map& map, bool is_surface, std::size_t number, std::string& data) {
  data += fmt::format("$map_{} << END\n", number);
  for (std::size_t k = 0; k < map.values.size(); ++k) {
    if (is_surface && k > 0 && k % map.xs.size() == 0) data += '\n';
    data += fmt::format("{:.12g} {:.12g} {}\n", map.xs[k % map.xs.size()], map.ys[k / map.xs.size()],
                        std::isnan(map.values[k]) ? "NaN" : fmt::format("{:.12g}", map.values[k]));
  }
  data += "END\n";
  std::vector<std::string> colours;
  for (const char* colour : map_colours) colours.push_back(fmt::format("{} '#{}'", colours.size(), colour));
  const std::string palette = fmt::format("set palette defined ({})\nset cbrange [{:.12g}:{:.12g}]\n",
                                          joined(colours, ", "), map.range.low, map.range.high);
  if (is_surface)
    return palette + fmt::format(
                         "unset colorbox\nset pm3d depthorder border linecolor rgb '#303030' linewidth "
                         "0.25\nsplot $map_{} with pm3d notitle\n",
                         number);
  return palette + fmt::format(
                       "set rmargin at screen 0.8\nset cblabel {}\nset tics front\nplot $map_{} using 1:2:3 "
                       "with image notitle\n",
                       label(map.label), number);
}

/// Where things stand on the page, in points.
struct Layout {
  static constexpr double gap = 12;

  explicit Layout(const Figure& figure)
      : width(figure.size ? figure.size->width : usual_image_width),
        count(static_cast<double>(figure.panels.size())),
        below(figure.panels[0].z ? 0 : 40),
        title_room(figure.title.empty() ? 0 : 22),
        around(below + count * gap + 15 * static_cast<double>(legend_rows(figure)) + title_room + 4),
        panel_height(figure.size          ? std::max((figure.size->height - around) / count, 30.0)
                     : figure.panels[0].z ? 290
                     : count == 1         ? 220
                                          : 135) {}

  double height() const { return around + count * panel_height; }
  // As shares of the height.
  double bottom(std::size_t panel) const {
    return (below + (count - 1 - static_cast<double>(panel)) * (panel_height + gap)) / height();
  }
  double top(std::size_t panel) const { return bottom(panel) + panel_height / height(); }

  double width;
  double count;
  double below;
  double title_room;
  double around;
  double panel_height;
};

std::string terminal_command(const Layout& page, ImageFormat format) {
  if (format == ImageFormat::svg)
    return fmt::format(
        "set terminal svg size {:.0f},{:.0f} font 'serif,13' background rgb 'white' linewidth 1\n",
        page.width * 1.4, page.height() * 1.4);
  if (format == ImageFormat::png)
    return fmt::format("set terminal pngcairo size {:.0f},{:.0f} font 'serif,10' fontscale 2.1 linewidth 2\n",
                       page.width * 3, page.height() * 3);
  return fmt::format("set terminal pdfcairo size {:.3f}in,{:.3f}in font 'serif,14' linewidth 1.25\n",
                     page.width / 72, page.height() / 72);
}

std::string plane_axes(const Figure& figure, std::size_t index, const Layout& page) {
  const Figure::Panel& panel = figure.panels[index];
  const bool long_numbers = std::ranges::any_of(figure.panels, [](const Figure::Panel& one) {
    return !one.logarithmic && (one.y.high - one.y.low < 0.01 || std::max(one.y.high, -one.y.low) > 1e5);
  });
  std::string script = fmt::format(
      "set lmargin at screen {:.4f}\nset rmargin at screen {:.4f}\nset bmargin at screen {:.4f}\nset tmargin "
      "at screen {:.4f}\n",
      (long_numbers ? 88 : 63) / page.width, 1 - 17 / page.width, page.bottom(index), page.top(index));
  script += fmt::format("set label 2 {} at screen {:.4f}, graph 0.5 center rotate by 90\n",
                        label(panel.y_label), 17 / page.width);
  script += index + 1 == figure.panels.size()
                ? "set format x '%h'\nset xlabel " + label(panel.x_label) + " offset 0,0.4\n"
                : "set format x ''\n";
  if (panel.logarithmic)
    script += fmt::format("set logscale y\nset format y '10^{{%T}}'\nunset mytics\nset ytics 1e{:.0f}\n",
                          std::ceil(std::log10(panel.y.high / panel.y.low) / 6));
  return script;
}

/// A step of 1, 2 or 5 times a power of ten that gives at most six ticks, as slanted axes have little room.
double tick_step(const Figure::Range& range) {
  const double least = (range.high - range.low) / 5;
  const double unit = std::pow(10, std::floor(std::log10(least)));
  return unit * (least <= unit ? 1 : least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
}

std::string space_axes(const Figure::Panel& panel, std::size_t index, const Layout& page) {
  return fmt::format(
             "set origin 0.03,{:.4f}\nset size 0.97,{:.4f}\nset view 62,320,1.05,1.2\nset xyplane 0\nset "
             "grid "
             "xtics ytics\nset zrange [{:.12g}:{:.12g}]\n",
             page.bottom(index), page.top(index) - page.bottom(index), panel.z->range.low,
             panel.z->range.high) +
         fmt::format("set xtics {:g} offset 0.8,-0.5\nset ytics {:g} offset -0.2,-0.7\nset ztics {:g}\n",
                     tick_step(panel.x), tick_step(panel.y), tick_step(panel.z->range)) +
         fmt::format(
             "set xlabel {} offset 0,-0.5\nset ylabel {} offset 0,-0.5\nset zlabel {} offset -1.5,0 rotate "
             "parallel\n",
             label(panel.x_label), label(panel.y_label), label(panel.z->label));
}

}  // namespace

std::string gnuplot_script(const Figure& figure, ImageFormat format) {
  const Layout page(figure);
  std::string data;
  std::string script =
      "set encoding utf8\n" + terminal_command(page, format) + "set multiplot\nset tics scale 0.6\n";
  script += fmt::format(
      "set key at screen 0.555, screen {:.4f} center top vertical maxrows {} Left reverse samplen 3.5\n",
      1 - (page.title_room + 5) / page.height(), std::max<std::size_t>(legend_rows(figure), 1));
  if (!figure.title.empty())
    script += fmt::format(
        "set label 1 {} at screen 0.555, screen {:.4f} center noenhanced\n",
        literal(format == ImageFormat::svg ? replaced(figure.title, "&", ampersand_mark) : figure.title),
        1 - 13 / page.height());
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    const Figure::Panel& panel = figure.panels[i];
    script += fmt::format("set xrange [{:.12g}:{:.12g}]\nset yrange [{:.12g}:{:.12g}]\n", panel.x.low,
                          panel.x.high, panel.y.low, panel.y.high);
    script += panel.z ? space_axes(panel, i, page) : plane_axes(figure, i, page);
    script += (panel.map ? map_command(*panel.map, panel.z.has_value(), i, data)
                         : plot_command(panel, i, format, data)) +
              "unset key\nunset label 1\n";
  }
  return data + script + "unset multiplot\n";
}

std::string render_image(const Figure& figure, ImageFormat format) {
  const Filter gnuplot{{"gnuplot", "--default-settings"},
                       "install it (on Debian, gnuplot-nox), or write PGFPlots source with -o FILE.tex"};
  std::string image = gnuplot.run(gnuplot_script(figure, format)).bytes;
  // The time of writing is all that would differ between runs. Blanking it keeps the PDF's offsets right.
  if (const std::size_t date =
          format == ImageFormat::pdf ? image.rfind("/CreationDate (") : std::string::npos;
      date != std::string::npos) {
    const std::size_t length = image.find(')', date) + 1 - date;
    image.replace(date, length, length, ' ');
  }
  return format == ImageFormat::svg ? replaced(image, ampersand_mark, "&amp;") : image;
}

}  // namespace odeseries
