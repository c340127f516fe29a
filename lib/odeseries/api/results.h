// What the commands return. Results are immutable and cheap to copy. A member that takes an unknown throws
// InputError unless it is one of the model's own. Floats carry guard digits beyond those that are promised.
#pragma once

#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "odeseries/emit/output.h"

namespace odeseries::api {

struct Content;

struct Notices {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

class Result {
 public:
  explicit Result(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

  /// What was assumed or left out, beginning with the model's own notes.
  const std::vector<std::string>& notes() const;
  /// Why some of the result may mislead.
  const std::vector<std::string>& warnings() const;
  /// False if a check or a comparison in it failed.
  bool agrees() const;
  /// Those that write() takes.
  const std::vector<Format>& formats() const;

  /// Opaque outside the library.
  const Content& content() const { return *content_; }

 private:
  std::shared_ptr<const Content> content_;
};

/// Writes what the command of the same name prints. The model's own typesetting applies, under
/// options.symbols.
/// Returns what there is to say about that output, beyond the result's own notes and warnings.
Notices write(std::ostream& out, const Result& result, const OutputOptions& options = {});

class SeriesResult : public Result {
 public:
  using Result::Result;
  /// In a short style, this multiplies the series out on each call.
  Series series() const;
  /// The symbols of the missing start values with their fitted numbers, if there was a fit.
  GiNaC::exmap fitted() const;

  /// What the Lindstedt method gives, in place of series(). The phase is the frequency times the time since
  /// the start.
  struct Cycle {
    GiNaC::ex frequency;
    GiNaC::symbol phase;
    /// [unknown][order], in the order of the equations.
    std::vector<std::vector<GiNaC::ex>> components;
  };
  /// None for any other method.
  std::optional<Cycle> cycle() const;
};

class PolynomialsResult : public Result {
 public:
  using Result::Result;
  AdomianPolynomials polynomials() const;
};

class CompareResult : public Result {
 public:
  /// Where the sums of two methods first differ.
  struct Difference {
    Method first;
    Method second;
    GiNaC::symbol unknown;
    GiNaC::ex second_minus_first;  ///< the term, with its power of time
    bool against_theory;
  };

  using Result::Result;
  /// The highest power of time through which all the methods agree; -1 if they differ at the start, or each
  /// meet conditions at two points.
  GiNaC::ex through() const;
  std::vector<Difference> differences() const;
};

class CheckResult : public Result {
 public:
  struct WrongCoefficient {
    GiNaC::symbol unknown;
    std::optional<int> component;  ///< none in a sum
    GiNaC::ex basis;               ///< the function of time that it multiplies
    GiNaC::ex claimed;
    GiNaC::ex correct;
    std::string hint;  ///< the slip that would explain it, if one is plain
  };

  using Result::Result;
  /// How many coefficients were looked at.
  std::size_t checked() const;
  std::vector<WrongCoefficient> wrong() const;
};

class EvalResult : public Result {
 public:
  /// One value for each time, and for a PDE within it for each place; none where it does not exist.
  using Column = std::vector<std::optional<GiNaC::numeric>>;

  using Result::Result;
  std::vector<GiNaC::numeric> times() const;
  /// Keys such as "adm4" and "pade3_3": each method at each order, then each Pade approximant.
  std::vector<std::string> approximants() const;
  Column values(const GiNaC::symbol& unknown, std::size_t approximant = 0) const;
  Column true_values(const GiNaC::symbol& unknown) const;
  /// How far each true value can be off: by a proof, or else by an estimate.
  Column true_errors(const GiNaC::symbol& unknown) const;
  bool true_errors_are_proved() const;
  /// An estimate; none if no finite one was found, or it has no bearing.
  std::optional<double> radius() const;
};

class PadeResult : public Result {
 public:
  using Result::Result;
  GiNaC::ex approximant(const GiNaC::symbol& unknown) const;
  /// None if the denominator holds symbols.
  std::optional<std::vector<GiNaC::numeric>> real_poles(const GiNaC::symbol& unknown) const;
};

/// Each is none unless it was proved.
class ClosedFormResult : public Result {
 public:
  using Result::Result;
  std::optional<GiNaC::ex> sum(const GiNaC::symbol& unknown) const;
  /// The solution is the sum of this over `index`, from 0 on.
  std::optional<GiNaC::ex> general_term(const GiNaC::symbol& unknown, const GiNaC::ex& index) const;
};

class CrossingsResult : public Result {
 public:
  struct Times {
    std::vector<GiNaC::numeric> times;  ///< good to 16 digits
    bool always;                        ///< the condition holds at every time, so none is listed
    bool ended_early;                   ///< at a singularity
  };

  using Result::Result;
  Times on_series() const;
  /// None for a fractional or delayed model.
  std::optional<Times> on_true_solution() const;
};

class EquilibriaResult : public Result {
 public:
  struct Point {
    /// Each unknown, followed by its lower derivatives. In a continuum, a free state stands for itself.
    std::vector<GiNaC::ex> coordinates;
    bool exact;
    GiNaC::matrix jacobian;
    /// Such as "stable focus"; none if the Jacobian holds symbols.
    std::optional<std::string> type;
    std::vector<GiNaC::ex> stable_when_positive;
  };

  using Result::Result;
  std::vector<Point> points() const;
  /// False if there may be others.
  bool complete() const;
};

class PlotResult : public Result {
 public:
  struct Curve {
    std::size_t panel;
    std::string label;
    /// Those near the panel, in order.
    std::vector<std::pair<double, double>> points;
  };

  using Result::Result;
  std::vector<Curve> curves() const;
};

class ReportResult : public Result {
 public:
  using Result::Result;
  /// Each part that the report lacks, and why.
  std::vector<std::string> left_out() const;
};

class BoundaryResult : public Result {
 public:
  using Result::Result;
  /// For each solution that was found, the start values that are not given outright, by their value_at().
  std::vector<GiNaC::exmap> start_values() const;
};

class ResidualResult : public Result {
 public:
  struct Least {
    int order;
    GiNaC::numeric hbar;
    double residual;
  };

  using Result::Result;
  std::vector<Least> least() const;
};

class SolverResult : public Result {
 public:
  using Result::Result;
  /// In the order of the C array.
  std::vector<GiNaC::symbol> parameters() const;
};

class ShowResult : public Result {
 public:
  using Result::Result;
  std::vector<std::string> cases() const;
};

}  // namespace odeseries::api

namespace odeseries {
using api::write;
}  // namespace odeseries
