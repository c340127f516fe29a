#include "odeseries/emit/image/gnuplot.h"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <cstring>

#include <algorithm>
#include <cerrno>
#include "odeseries/base/error.h"
#include "odeseries/base/lists.h"
#include "odeseries/base/names.h"
#include "odeseries/base/source.h"
#include "odeseries/formula/plain_text.h"

// POSIX leaves it to the program to declare this.
extern char** environ;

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
    std::string text = markup(formula.operand(0));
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
  return fmt::format("with lines linewidth {:g} linecolor rgb '#{}' dashtype {}", 1.6 * style.width,
                     style.colour, dashes.empty() ? "solid" : fmt::format("({})", joined(dashes, ",")));
}

/// The points go to `data` as named blocks, as gnuplot 6 takes none inline within a multiplot.
std::string plot_command(const Figure::Panel& panel, std::size_t number, ImageFormat format,
                         std::string& data) {
  std::vector<std::string> plots;
  const auto add = [&](const Figure::Curve& curve, const LineStyle& style) {
    const std::string block = fmt::format("$curve_{}_{}", number, plots.size());
    plots.push_back(fmt::format("{} {} title {}", curve.stretches.empty() ? "NaN" : block,
                                line_options(style, format), label(curve.label)));
    if (!curve.stretches.empty()) data += block + " << END\n";
    for (const auto& stretch : curve.stretches) {
      for (const Figure::Point& point : stretch) data += fmt::format("{:.12g} {:.12g}\n", point.x, point.y);
      data += &stretch == &curve.stretches.back() ? "END\n" : "\n";
    }
  };
  for (const Figure::Curve& curve : panel.curves) add(curve, line_style(curve.style));
  Figure::Curve marks{{"radius of convergence"}, 0, {}};
  for (const double mark : panel.marks)
    marks.stretches.push_back({{mark, panel.y.low}, {mark, panel.y.high}});
  if (!panel.marks.empty()) add(marks, radius_style());
  return fmt::format("plot {}\n", joined(plots, ", "));
}

std::string map_command(const Figure::Map& map, std::size_t number, std::string& data) {
  data += fmt::format("$map_{} << END\n", number);
  for (std::size_t k = 0; k < map.values.size(); ++k)
    data += fmt::format("{:.12g} {:.12g} {}\n", map.xs[k % map.xs.size()], map.ys[k / map.xs.size()],
                        std::isnan(map.values[k]) ? "NaN" : fmt::format("{:.12g}", map.values[k]));
  data += "END\n";
  std::vector<std::string> colours;
  for (const char* colour : map_colours) colours.push_back(fmt::format("{} '#{}'", colours.size(), colour));
  return fmt::format(
      "set rmargin at screen 0.8\nset palette defined ({})\nset cbrange [{:.12g}:{:.12g}]\nset cblabel "
      "{}\nset tics front\nplot $map_{} using 1:2:3 with image notitle\n",
      joined(colours, ", "), map.range.low, map.range.high, label(map.label), number);
}

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using TemporaryFile = std::unique_ptr<std::FILE, FileCloser>;

TemporaryFile temporary_file(const std::string& contents) {
  TemporaryFile file(std::tmpfile());
  if (!file || std::fwrite(contents.data(), 1, contents.size(), file.get()) != contents.size() ||
      std::fseek(file.get(), 0, SEEK_SET) != 0) {
    throw InputError(std::string("cannot write a temporary file for gnuplot: ") + std::strerror(errno));
  }
  return file;
}

std::string contents_of(const TemporaryFile& file) {
  std::string text(static_cast<std::size_t>(lseek(fileno(file.get()), 0, SEEK_END)), '\0');
  text.resize(
      static_cast<std::size_t>(std::max<ssize_t>(0, pread(fileno(file.get()), text.data(), text.size(), 0))));
  return text;
}

}  // namespace

std::string gnuplot_script(const Figure& figure, ImageFormat format) {
  // In points.
  constexpr double width = 420;
  constexpr double below = 40;
  constexpr double gap = 12;
  const std::size_t count = figure.panels.size();
  const std::size_t legend_rows =
      (figure.panels[0].curves.size() + (figure.panels[0].marks.empty() ? 1 : 2)) / 2;
  const double title_room = figure.title.empty() ? 0 : 22;
  const double panel_height = count == 1 ? 220 : 135;
  const double height = below + static_cast<double>(count) * (panel_height + gap) +
                        15 * static_cast<double>(legend_rows) + title_room + 4;
  std::string data;
  std::string script = "set encoding utf8\n";
  if (format == ImageFormat::svg)
    script += fmt::format(
        "set terminal svg size {:.0f},{:.0f} font 'serif,13' background rgb 'white' linewidth 1\n",
        width * 1.4, height * 1.4);
  if (format == ImageFormat::png)
    script +=
        fmt::format("set terminal pngcairo size {:.0f},{:.0f} font 'serif,10' fontscale 2.1 linewidth 2\n",
                    width * 3, height * 3);
  if (format == ImageFormat::pdf)
    script += fmt::format("set terminal pdfcairo size {:.3f}in,{:.3f}in font 'serif,14' linewidth 1.25\n",
                          width / 72, height / 72);
  const bool long_numbers = std::ranges::any_of(figure.panels, [](const Figure::Panel& panel) {
    return !panel.logarithmic &&
           (panel.y.high - panel.y.low < 0.01 || std::max(panel.y.high, -panel.y.low) > 1e5);
  });
  script +=
      fmt::format("set multiplot\nset lmargin at screen {}\nset rmargin at screen 0.96\nset tics scale 0.6\n",
                  long_numbers ? 0.21 : 0.15);
  script += fmt::format(
      "set key at screen 0.555, screen {:.4f} center top vertical maxrows {} Left reverse samplen 3.5\n",
      1 - (title_room + 5) / height, std::max<std::size_t>(legend_rows, 1));
  if (!figure.title.empty())
    script += fmt::format(
        "set label 1 {} at screen 0.555, screen {:.4f} center noenhanced\n",
        literal(format == ImageFormat::svg ? replaced(figure.title, "&", ampersand_mark) : figure.title),
        1 - 13 / height);
  for (std::size_t i = 0; i < count; ++i) {
    const Figure::Panel& panel = figure.panels[i];
    const double bottom = below + static_cast<double>(count - 1 - i) * (panel_height + gap);
    script += fmt::format(
        "set bmargin at screen {:.4f}\nset tmargin at screen {:.4f}\nset xrange [{:.12g}:{:.12g}]\nset "
        "yrange [{:.12g}:{:.12g}]\n",
        bottom / height, (bottom + panel_height) / height, panel.x.low, panel.x.high, panel.y.low,
        panel.y.high);
    script +=
        fmt::format("set label 2 {} at screen 0.04, graph 0.5 center rotate by 90\n", label(panel.y_label));
    script += i + 1 == count ? "set format x '%h'\nset xlabel " + label(panel.x_label) + " offset 0,0.4\n"
                             : "set format x ''\n";
    if (panel.logarithmic) {
      script += fmt::format("set logscale y\nset format y '10^{{%T}}'\nunset mytics\nset ytics 1e{:.0f}\n",
                            std::ceil(std::log10(panel.y.high / panel.y.low) / 6));
    }
    script += (panel.map ? map_command(*panel.map, i, data) : plot_command(panel, i, format, data)) +
              "unset key\nunset label 1\n";
  }
  return data + script + "unset multiplot\n";
}

std::string render_image(const Figure& figure, ImageFormat format) {
  const std::array<TemporaryFile, 3> streams{temporary_file(gnuplot_script(figure, format)),
                                             temporary_file(""), temporary_file("")};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < 3; ++stream)
    posix_spawn_file_actions_adddup2(&actions, fileno(streams.at(stream).get()), stream);
  std::string program = "gnuplot";
  std::string no_startup_files = "--default-settings";
  const std::array<char*, 3> arguments{program.data(), no_startup_files.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw InputError(fmt::format("cannot run gnuplot ({})", std::strerror(error)),
                     "install it (on Debian, gnuplot-nox), or write PGFPlots source with -o FILE.tex");
  }
  // A host that ignores SIGCHLD gets no status. Then the image and the messages must tell.
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) status = 0;
  std::string image = contents_of(streams[1]);
  if (status != 0 || image.empty()) throw InputError("gnuplot failed: " + contents_of(streams[2]));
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
