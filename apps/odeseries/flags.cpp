#include "flags.h"

#include <fmt/core.h>

#include <map>
#include <set>
#include <sstream>

#include "odeseries/api/inputs/method_flags.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/names.h"
#include "odeseries/base/source.h"
#include "odeseries/read/option_text.h"

namespace odeseries::cli {
namespace {

/// A positive number times the value of the unit after it.
double quantity(const std::string& text, const std::map<std::string, double>& units,
                const std::string& advice) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  const auto unit = units.find(lower_case(end));
  if (!(number > 0) || unit == units.end()) throw InputError(advice + ", not '" + text + "'");
  return number * unit->second;
}

/// 500M or 4G; a bare number is megabytes.
std::size_t memory_size(const std::string& text) {
  std::map<std::string, double> units{{"", 1 << 20U}};
  double size = 1;
  for (const std::string letter : {"k", "m", "g", "t"}) {
    size *= 1 << 10U;
    for (const char* ending : {"", "b", "ib"}) units[letter + ending] = size;
  }
  return static_cast<std::size_t>(
      std::min(quantity(text, units, "--max-memory takes a size such as 500M or 4G"), 1e18));
}

double length_in_points(const std::string& text, const std::string& advice) {
  constexpr double inch = 72.27;
  return quantity(text, {{"", 1}, {"pt", 1}, {"in", inch}, {"cm", inch / 2.54}, {"mm", inch / 25.4}}, advice);
}

std::pair<double, double> figure_size(const std::string& text) {
  const std::string advice = "--size takes a width and a height, such as 8cm,6cm";
  const std::size_t mark = text.find_first_of(",x");
  if (mark == std::string::npos) throw InputError(advice + ", not '" + text + "'");
  return {length_in_points(text.substr(0, mark), advice), length_in_points(text.substr(mark + 1), advice)};
}

/// A command line holds only a few thousand numbers. In a file, line ends separate them too.
std::string listed_in_file(const std::string& path) {
  const std::string text = to_utf8(decode_source(read_bytes(path, limits::claim_bytes), path)->text);
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    if (!trimmed(line).empty()) lines.push_back(line);
  }
  return joined(lines, ",");
}

api::PadeDegrees pade_degrees(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos)
    throw InputError("Pade degrees are written L/M, as in 3/3, not '" + text + "'");
  return {read_whole_number(text.substr(0, slash), "a Pade degree", 0, limits::order),
          read_whole_number(text.substr(slash + 1), "a Pade degree", 0, limits::order)};
}

std::vector<Flag> all_flags(const Command& command, Arguments& a) {
  constexpr int most_threads = 256;
  using Text = const std::string&;
  const auto store = [](auto& target) { return [&target](Text text) { target = text; }; };
  const auto append = [](auto& target) { return [&target](Text text) { target.push_back(text); }; };
  const auto list = [](auto& target) {
    return [&target](Text text) { std::ranges::copy(read_list(text), std::back_inserter(target)); };
  };
  const auto method = [&a](const char* flag) {
    return [&a, flag](Text text) { api::apply_method_flag(flag, text, a.options); };
  };
  const auto pade = [&a](Text text) {
    std::ranges::transform(read_list(text), std::back_inserter(a.pade), pade_degrees);
  };
  return {
      {"-e", "TEXT", "The model itself, in place of a file", store(a.model_text)},
      {"--case", "NAME", "Use the values under [case NAME]", store(a.selection.case_name)},
      {"--set", "a=1,b=2", "Give values, over those of the file", append(a.selection.assignments)},
      {"--symbolic", "a,b|all", "Ignore the values that the file gives these", list(a.selection.symbolic)},
      {"--unknowns", "x,y", "The unknowns to use; for eval and plot, derivatives such as y' too",
       list(a.unknowns)},
      {"--at", "TIMES", "A range, 0:10:0.5; a list, 1,2,pi; or @FILE, which holds either",
       [&a](Text text) { a.eval.at = text.starts_with('@') ? listed_in_file(text.substr(1)) : text; }},
      {"--space", "x=0:1:0.25", "For a PDE: a range or a list for each space variable",
       [&a](Text text) { a.options.space += (a.options.space.empty() ? "" : ",") + text; }},
      {"--exact", "'u = ...'", "A known solution, verified and then used as the true one",
       [&a](Text text) { a.options.exact.emplace_back(text); }},
      {"--where", "CONDITION", "An equation in the unknowns, such as 'M = N'", store(a.where)},
      {"--until", "T", "The end of the interval", [&a](Text text) { a.options.until = a.until = text; }},
      {"--sweep", "a=1,2,5", "A column or a curve for each value; also a=0:1:0.25; twice for every pair",
       [&a](Text text) { a.sweep += (a.sweep.empty() ? "" : ";") + text; }},
      {"--quantity", "\"Nu = -y'(0)\"", "An expression in values, derivatives and integrals of the unknowns",
       append(a.options.quantities)},
      {"--degrees", "L/M", "The degrees of numerator and denominator", pade},
      {"--kind", "KIND", "time (default), phase, error, hbar, residual; for a PDE, surface, map or error-map",
       [&a](Text text) {
         a.plot.kind = static_cast<api::PlotKind>(read_choice(
             text, "--kind", {"time", "phase", "error", "hbar", "residual", "map", "error-map", "surface"}));
       }},
      {"--method,--methods", "NAME",
       "adm (default), ladm, hpm, ham, oham, picard, vim, djm, taylor, dtm, rpsm or lindstedt",
       method("--method")},
      {"--order,--orders", "N", "Components 0 to N (default 4)", method("--order")},
      {"--pade", "L/M", "Also use this Pade approximant", pade},
      {"--degree", "D", "Drop powers past t^D; none finds uncut terms as numbers", method("--degree")},
      {"--boundary", "HOW",
       "each: all approximations meet the conditions; constants: fit the missing start values",
       method("--boundary")},
      {"--linear", "L", "diagonal (each equation's own constant linear terms), or one such as \"y'' - y\"",
       method("--linear")},
      {"--exact-sources", "", "Integrate exponentials, sines and cosines in closed form",
       method("--exact-sources")},
      {"--guess", "'x = ...'",
       "The initial approximation, for hpm, ham, oham, picard and vim, or for boundary", method("--guess")},
      {"--as-written", "", "Take each equation as it was typed, and not solved for its highest derivative",
       method("--as-written")},
      {"--modified", "'x = ...'", "ADM's first component; or series, to spread its Taylor terms",
       method("--modified")},
      {"--transform", "NAME", "Derive through laplace, sumudu, elzaki, aboodh, shehu or natural",
       method("--transform")},
      {"--hbar", "VALUE",
       "HAM's parameter (default -1), as f=-0.7,g=-1 for each unknown; OHAM's constants; or best",
       method("--hbar")},
      {"--auxiliary", "H", "HAM's auxiliary function, for all unknowns or as 'x = ...'",
       method("--auxiliary")},
      {"--small", "NAME", "The small parameter of the lindstedt method", method("--small")},
      {"--hbar-range", "A:B:STEP", "The values of hbar to draw or to tabulate", store(a.hbar_range)},
      {"--tolerance", "E", "Find where the error stays below this (default 1e-6)", store(a.eval.tolerance)},
      {"--show", "WHAT", "terms (default), sum or steps",
       [&a](Text text) {
         a.output.show = static_cast<Show>(read_choice(text, "--show", {"terms", "sum", "steps"}));
       }},
      {"--style", "STYLE", "expanded, compact (in named groups) or recursive (from earlier terms)",
       [&a](Text text) {
         a.options.style =
             static_cast<api::Style>(read_choice(text, "--style", {"expanded", "compact", "recursive"}));
       }},
      {"--digits", "D", "Significant digits of decimals",
       [&a](Text text) { a.output.digits = read_whole_number(text, "--digits", 1, limits::digits); }},
      {"--format", "FORMAT",
       fmt::format("{}; by default as the -o file's ending says, else the first",
                   joined(command.formats, ", ")),
       store(a.format)},
      {"-o,--output", "FILE", "Write here, and only if all goes well", store(a.output_path)},
      {"--title", "TEXT", "The title", store(a.title)},
      {"--range", "LOW:HIGH", "The ends of the axis of values", store(a.plot.range)},
      {"--xlabel", "TEXT", "The label of the horizontal axis", store(a.plot.x_label)},
      {"--ylabel", "TEXT", "The label of the other axis; once for each panel", append(a.plot.y_labels)},
      {"--size", "8cm,6cm", "The width and the height of the figure",
       [&a](Text text) { a.plot.size = figure_size(text); }},
      {"--columns", "series,error",
       "The columns to show: series, exact or numerical, error, residual, change", list(a.output.columns)},
      {"--caption", "TEXT", "LaTeX and Word: the caption of the tables or the figure",
       store(a.output.caption)},
      {"--label", "NAME", "LaTeX: their label", store(a.output.label)},
      {"--width", "POINTS", "LaTeX and Word: the width of a line (default 345pt; 240pt for two columns)",
       [&a](Text text) {
         a.output.width = length_in_points(text, "--width takes a length such as 240pt or 8.4cm");
       }},
      {"--standalone", "", "LaTeX: a whole document",
       [&a](Text text) { a.output.standalone = text == "true"; }},
      {"--symbol", "a=CODE", "LaTeX: how to typeset a symbol", append(a.selection.typesetting)},
      {"--name", "PREFIX", "The prefix of C names and LaTeX labels, or the MATLAB function (default model)",
       store(a.output.name)},
      {"--header", "FILE", "C: also write the declarations here", store(a.header_path)},
      {"--threads", "N", "Threads to use (default: the cores, up to 8)",
       [&a](Text text) { a.options.threads = read_whole_number(text, "--threads", 1, most_threads); }},
      {"--max-memory", "SIZE", "Stop before using more, as in 500M or 4G (default: half the machine's)",
       [&a](Text text) { a.options.max_memory = memory_size(text); }},
  };
}

}  // namespace

std::vector<Flag> flags_of(const Command& command, Arguments& arguments) {
  std::vector<std::string> wanted = command.flags;
  const auto has_format = [&](const char* format) { return std::ranges::count(command.formats, format) > 0; };
  wanted.insert(wanted.end(), {"--order", "--format", "-o", "--threads", "--max-memory"});
  if (command.takes_model()) wanted.insert(wanted.end(), {"-e", "--case", "--set", "--symbolic"});
  if (has_format("latex"))
    wanted.insert(wanted.end(), {"--width", "--standalone", "--symbol", "--name", "--caption", "--label"});
  if (has_format("c")) wanted.insert(wanted.end(), {"--name", "--header"});
  std::vector<Flag> flags = all_flags(command, arguments);
  std::erase_if(flags, [&](const Flag& flag) { return std::ranges::count(wanted, flag.name()) == 0; });
  const std::set<std::string> gathering{"--set",     "--symbolic",  "--unknowns", "--space",    "--exact",
                                        "--degrees", "--method",    "--order",    "--pade",     "--linear",
                                        "--guess",   "--auxiliary", "--symbol",   "--modified", "--columns",
                                        "--ylabel",  "--sweep",     "--quantity"};
  for (Flag& flag : flags) flag.gathers = gathering.contains(flag.name());
  return flags;
}

}  // namespace odeseries::cli
