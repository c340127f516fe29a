#include "odeseries/emit/c/c_terms.h"

#include <fmt/core.h>

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/space_calculus.h"
#include "odeseries/analysis/accuracy/cancellation.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/series_document.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/formula/tidy.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

std::vector<std::string> cancellation_warnings(const Solution& solution) {
  constexpr double spare_digits = 5;
  const char* const held = "of the 19 that a long double holds on x86, or the 16 where it is a double";
  if (!solution.parameters.empty() || traits(solution.model()).space) {
    const bool waves = std::ranges::any_of(
        solution.steps, [](const Terms& step) { return !std::ranges::all_of(step, &Term::is_power_series); });
    if (waves && solution.meets_conditions() && solution.order() > 0)
      return {
          fmt::format("these closed forms cancel where a rate times the length of the interval is small, "
                      "which puts many digits at risk, {}",
                      held)};
    if (!waves || solution.error_weight(solution.order()) < 2) return {};
    return {
        fmt::format("these closed forms cancel where the time multiplied by a rate, or by a difference of "
                    "rates, is small: each factor of 10 below 1 puts up to {} digits at risk, {}",
                    plain(rational_formula(solution.error_weight(solution.order()) - 1)), held)};
  }
  const std::optional<NearStart> near = near_start(solution);
  const Cancellation worst = near ? worst_cancellation(solution, near->time) : Cancellation{0, 0};
  if (worst.digits <= spare_digits) return {};
  return {
      fmt::format("these closed forms cancel: at {:.2g} from the start about {:.0f} digits are at risk, {}",
                  worst.elapsed_time, worst.digits, held)};
}

/// The file has a static function for each step's coefficients, which fills part of an array c, and one for
/// each component, which reads it.
class TermsWriter {
 public:
  TermsWriter(const Solution& solution, CFile& file)
      : solution_(solution),
        model_(solution.model()),
        file_(file),
        inputs_(file.parameter_inputs()),
        point_(model_),
        near_(solution.namer || traits(model_).space ? std::nullopt : near_start(solution)) {
    inputs_.insert(point_.inputs.begin(), point_.inputs.end());
    Shortener shortener;
    if (solution.namer) form_.definitions = definitions_in(*solution.namer, shortener);
    for (int n = 0; n <= solution.order(); ++n) {
      for (std::size_t i = 0; i < solution.unknown_count(); ++i)
        form_.formulas.push_back(formula_of(solution.component(i, n), shortener));
    }
    form_.sort_and_prune();
    wide_ = solution.closed_form() || traits(model_).space ||
            std::ranges::any_of(form_.formulas, needs_wide_range) ||
            std::ranges::any_of(form_.definitions, needs_wide_range, &Abbreviation::value);
  }

  void run() && {
    if (!form_.definitions.empty()) add_coefficients();
    CBody sums{fmt::format("  {} sum;\n", type()) + coefficients_through(solution_.order())};
    for (std::size_t i = 0; i < solution_.unknown_count(); ++i) {
      std::vector<std::string> calls;
      for (int n = 0; n <= solution_.order(); ++n) calls.push_back(add_component(i, n));
      // The smallest terms are added first.
      for (auto call = calls.rbegin(); call != calls.rend(); ++call)
        sums.statements += fmt::format("  sum {} {};\n", call == calls.rbegin() ? "=" : "+=", *call);
      sums.statements += fmt::format("  values[{}] = {}sum;\n", i, rounding());
    }
    file_.add_eval(model_, sums);
  }

 private:
  const char* type() const { return wide_ ? "long double" : "double"; }
  const char* rounding() const { return wide_ ? "(double)" : ""; }
  const Formula& formula(std::size_t unknown, int n) const {
    return form_.formulas[n * solution_.unknown_count() + unknown];
  }

  /// A fraction near it, for an irrational constant or a long fraction.
  static Coefficient as_literal(const Coefficient& value) {
    constexpr double widest_exponent = 1e5;
    if (!value.is_constant() || (value.is_number() && value.bytes() <= literal_digits / 2)) return value;
    if (const auto decimal =
            value.inexact() != nullptr ? as_short_decimal(*value.inexact(), literal_digits) : std::nullopt)
      return *decimal;
    const Ball ball = tightly_enclosed(value, literal_digits);
    if (ball.is_zero()) return 0;
    if (value.inexact() == nullptr && ball.certain_digits() < literal_digits) return value;
    return std::abs(ball.upper().log2()) > widest_exponent
               ? value
               : cln::rational(approximate(value, literal_digits));
  }

  Formula formula_of(const Term& term, Shortener& shortener) const {
    if (const SpaceForm* space = solution_.space_form())
      return space->formula(term, elapsed_formula(model_), {});
    std::vector<Formula> parts;
    for (const auto& [basis, coefficient] : term.entries())
      parts.push_back(with_factors(shortener.formula(as_literal(coefficient)),
                                   basis_factors(basis, elapsed_formula(model_))));
    return Formula::sum(std::move(parts));
  }

  std::string coefficients_through(int n) const {
    if (form_.definitions.empty()) return "";
    return fmt::format("  {} c[{}];\n  {}_fill(parameters, {}, c);\n", type(), form_.definitions.size(),
                       file_.prefix(), n);
  }

  void add_coefficients() {
    std::map<std::string, std::size_t> places;
    for (const Abbreviation& definition : form_.definitions) {
      inputs_[definition.name] = fmt::format("c[{}]", places.size());
      places.emplace(definition.name, places.size());
    }
    CBody fill{fmt::format("  int i;\n  for (i = 0; i < {}; ++i) c[i] = 0;\n", places.size())};
    std::size_t end = 0;
    for (int n = 0; n <= solution_.order(); ++n) {
      const std::size_t first = end;
      for (std::size_t i = 0; i < solution_.unknown_count(); ++i) {
        for_each_part(formula(i, n), [&](const Formula& part) {
          end = std::max(end, places.contains(part.text()) ? places[part.text()] + 1 : 0);
        });
      }
      if (first == end) continue;
      std::vector<std::pair<std::string, Formula>> results;
      for (std::size_t k = first; k < end; ++k)
        results.emplace_back(inputs_[form_.definitions[k].name] + " = ", form_.definitions[k].value);
      const std::string name = fmt::format("{}_step{}", file_.prefix(), n);
      file_.add_function(fmt::format("static void {}(const double *parameters, {} *c)", name, type()),
                         c_body(results, inputs_, {"parameters"}, wide_));
      fill.statements += fmt::format("  if (order >= {}) {}(parameters, c);\n", n, name);
    }
    file_.add_function(fmt::format("static void {}_fill(const double *parameters, int order, {} *c)",
                                   file_.prefix(), type()),
                       fill);
  }

  /// Returns the call of a new static function for `value`.
  std::string add_part(const std::string& name, const Formula& value) {
    const bool named = !form_.definitions.empty();
    std::vector<std::string> arguments = point_.names;
    arguments.emplace_back("parameters");
    if (named) arguments.emplace_back("c");
    file_.add_function(fmt::format("static {} {}(const double *parameters, {}{})", type(), name,
                                   named ? fmt::format("const {} *c, ", type()) : "", point_.declared),
                       c_body({{"return ", value}}, inputs_, arguments, wide_));
    return fmt::format("{}(parameters, {}{})", name, named ? "c, " : "", point_.passed);
  }

  /// Returns the C for its value, given the coefficients.
  std::string add_component(std::size_t unknown, int n) {
    const std::string stem = file_.prefix() + '_' + unknown_name(model_, unknown);
    std::string value = add_part(fmt::format("{}_term{}", stem, n), formula(unknown, n));
    if (const Term component = solution_.component(unknown, n); near_ && !component.is_power_series()) {
      Shortener shortener;
      const std::string series = add_part(fmt::format("{}_near{}", stem, n),
                                          formula_of(taylor_expand(component, near_->degree), shortener));
      const Real start = approximate(to_coefficient(model_.start_point()), 0);
      value = fmt::format("(t > {} && t < {} ? {} : {})", c_literal(cln::rational(start) - near_->time),
                          c_literal(cln::rational(start) + near_->time), series, value);
    }
    file_.add_function(point_.signature(fmt::format("{}_{}", stem, n)),
                       {coefficients_through(n) + fmt::format("  return {}{};\n", rounding(), value)});
    return value;
  }

  const Solution& solution_;
  const Model& model_;
  CFile& file_;
  std::map<std::string, std::string> inputs_;
  CPoint point_;
  std::optional<NearStart> near_;
  ShortForm form_;
  bool wide_ = false;
};

}  // namespace

CFile series_in_c(const Solution& solution, const std::string& prefix,
                  const std::vector<Text>& further_remarks) {
  const Model& model = solution.posed();
  std::vector<Text> remarks = series_remarks(solution);
  std::erase_if(remarks, [](const Text& remark) { return plain(remark).starts_with("These are iterates"); });
  if (iterates(solution.method()))
    remarks.push_back(
        {"Function n is iterate n less iterate n - 1, so that the functions add up to the last iterate."});
  remarks.insert(remarks.end(), further_remarks.begin(), further_remarks.end());
  std::vector<std::string> warnings = cancellation_warnings(solution);
  for (const ex& divisor : cancelling_divisors(solution.model()))
    warnings.push_back(
        fmt::format("the terms divide by rising powers of {0}, so they have no value where {0} = 0, and near "
                    "there they can lose all their digits; eval loses none",
                    plain(divisor)));
  for (const std::string& warning : warnings) remarks.push_back({"Warning: " + warning + '.'});

  CFile file(prefix,
             c_description(fmt::format("{} to order {}", method_title(solution.method()), solution.order()),
                           model, remarks),
             names_of(solution.parameters));
  file.warnings = warnings;
  TermsWriter(solution, file).run();
  return file;
}

}  // namespace odeseries
