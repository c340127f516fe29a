// The options of the commands. Each has the name and the meaning of a flag in docs/commands.md.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "odeseries/methods/series.h"
#include "odeseries/methods/styles/style.h"

namespace odeseries::api {

/// Text in the model syntax, which may use what the model's own text defines, or an expression in the model's
/// symbols. Several values are a GiNaC::lst, and an equation is `left == right`. Empty text means none.
using Value = std::variant<std::string, GiNaC::ex>;

/// How the series of a command are computed, and within what means. A command ignores what it has no use for.
struct Options {
  /// Only compare, eval and plot take several. None means ADM; for compare, ADM, Picard and HPM.
  std::vector<Method> methods{};
  /// Only eval and plot take several. None means 4; for check, what fits the claim.
  std::vector<int> orders{};
  std::optional<int> degree{};
  /// "derivative", "diagonal", or operators such as "f''' - f'; g'' - g".
  std::string linear{};
  bool exact_sources = false;
  /// Equations, each with an unknown on the left.
  std::vector<Value> guesses{};
  /// One value; an equation for each unknown, as "f=-0.7,g=-1"; for OHAM, its constants in turn or by name;
  /// or "best".
  std::optional<Value> hbar{};

  /// For series, polynomials and report. None means expanded; for report, the short style that suits its
  /// page.
  std::optional<Style> style{};

  // As in SeriesOptions.
  unsigned threads = 1;
  std::size_t max_memory = SeriesOptions().max_memory;
  std::function<void(int)> progress{};
  std::function<bool()> cancelled{};

  std::optional<Boundary> boundary{};
  /// A function for all the unknowns, or equations that each have an unknown on the left.
  std::vector<Value> auxiliary{};
  /// The end of the interval of the squared residual, where hbar is "best". None means that of the problem.
  Value until{};
  /// For eval, plot and report: equations with each unknown on the left, which are verified and then used as
  /// the true solution.
  std::vector<Value> exact{};
  /// For the same, with a PDE: a range or a list for each space variable, as "x=0:1:0.25, y=0.5".
  std::string space{};
  /// The name of the small parameter of the Lindstedt method, which series, check, eval and plot take.
  std::string small{};
  bool as_written = false;
  /// "series", or equations that each have an unknown on the left and its first component on the right.
  std::vector<Value> modified{};
  std::optional<Transform> transform{};
  /// `--degree none`, for eval, plot and residual: components that have no closed form are found as numbers.
  bool uncut = false;
  /// For a series without symbols that is to be written in decimals: it is computed for so many, and exactly
  /// only if it is then written in another way.
  std::optional<int> digits{};
  /// For series, eval, plot and report: each is "NAME = EXPRESSION", or the name of one in the model's text.
  /// None means all of the model's, and for plot none.
  std::vector<std::string> quantities{};
};

struct PadeDegrees {
  int numerator;
  int denominator;
};

struct EvalOptions {
  /// A list of times, or as text a range: FIRST:LAST:STEP, or FIRST:LAST in ten steps. For a boundary value
  /// problem, none means its interval.
  Value at{};
  std::vector<PadeDegrees> pade{};
  Value tolerance = "1e-6";
  /// Whether to find where each approximant is within the tolerance, which can cost more than the values.
  bool find_intervals = true;
  /// The values are good to this many digits, and to 16 at least.
  std::optional<int> digits{};
  /// By name, with primes for a derivative. None means all.
  std::vector<std::string> unknowns{};
  /// As "a=1,2,5", "a=0:1:0.25" or "a=1,2;b=3,4", for a model that was read from text. The members of the
  /// result are then for the first value.
  std::string sweep{};
};

struct BoundaryOptions {
  /// The values are good to about this many digits: 17 at least, and 28 at most.
  std::optional<int> digits{};
  /// As for eval.
  std::string sweep{};
};

struct ResidualOptions {
  Value hbar_range = "-1.5:-0.25:0.25";
};

struct CrossingsOptions {
  /// An equation in the variable, the unknowns and their derivatives.
  Value where{};
  Value until{};
};

enum class PlotKind { time, phase, error, hbar, residual, map, error_map, surface };

struct PlotOptions {
  Value until{};
  PlotKind kind = PlotKind::time;
  std::vector<PadeDegrees> pade{};
  /// By name, with primes for a derivative. None means the first four.
  std::vector<std::string> unknowns{};
  std::string title{};
  Value hbar_range = "-2:0:0.02";
  /// Takes only as many points as TeX can hold. Otherwise they are taken anew if LaTeX is written.
  bool for_latex = false;
  /// As for eval.
  std::string sweep{};
  /// For a PDE: the times, in place of even steps up to `until`.
  Value at{};
  /// LOW:HIGH, for the axis of the values.
  std::string range{};
  /// Plain text in place of the axes' own labels; one of `y_labels` for each panel in turn.
  std::string x_label{};
  std::vector<std::string> y_labels{};
  /// The width and the height of the whole, in points.
  std::optional<std::pair<double, double>> size{};
};

struct ReportOptions {
  /// None means a little past each case's radius of convergence.
  Value until{};
  std::string title{};
};

}  // namespace odeseries::api
