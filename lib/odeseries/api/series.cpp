#include "odeseries/algebra/arithmetic.h"
#include "odeseries/analysis/requirements.h"
#include "odeseries/api/content.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/base/limits.h"
#include "odeseries/emit/c/c_series.h"
#include "odeseries/emit/c/c_terms.h"
#include "odeseries/emit/documents/derivation/steps_document.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/documents/problems/oscillation_document.h"
#include "odeseries/emit/documents/problems/space_documents.h"
#include "odeseries/emit/documents/quantity_documents.h"
#include "odeseries/emit/documents/series_document.h"
#include "odeseries/emit/json/json.h"
#include "odeseries/emit/latex/document_latex.h"
#include "odeseries/read/quantities.h"

namespace odeseries::api {
namespace {

/// The caller's callbacks may be gone by the time that a series is computed again.
SeriesOptions without_callbacks(SeriesOptions options) {
  options.progress = nullptr;
  options.cancelled = nullptr;
  return options;
}

StyledSeries in_decimals(const Model& model, const SeriesOptions& options, int digits) {
  constexpr int spare_digits = 12;
  require_between("the number of digits", digits, 1, limits::digits);
  Solution solution = solve_for_values(model, options, digits + spare_digits);
  for (const Terms& step : solution.steps) {
    for (const Term& term : step) {
      for (const auto& [basis, coefficient] : term.entries()) {
        if (coefficient.inexact() != nullptr &&
            coefficient.inexact()->ball().certain_digits() < digits + spare_digits)
          ask_for_more_digits();
      }
    }
  }
  return StyledSeries(std::make_shared<const Solution>(std::move(solution)));
}

struct SeriesContent : ModelContent {
  explicit SeriesContent(const Series& computed)
      : ModelContent(shared_solution(computed)->model(), formula_formats, Use::series),
        expanded(computed),
        styled(shared_solution(computed)) {}
  SeriesContent(const Model& subject, const Options& options)
      : SeriesContent(subject, Inputs(subject, options), options.style.value_or(Style::expanded),
                      options.digits) {
    // The exact series behind a long one in decimals may be out of reach, so it is not found unasked.
    if (is_in_decimals && options.quantities.empty()) return;
    const std::vector<Observable> quantities = read_quantities(model, options.quantities);
    if (quantities.empty()) return;
    const Solution solution = expanded ? styled.solution() : solve(model, series_options());
    for (const Observable& quantity : quantities)
      findings.quantities.push_back(observed_formula(solution, quantity));
  }

  SeriesContent(const Model& subject, Inputs&& inputs, Style style, const Digits& digits)
      : SeriesContent(subject, inputs.series_options(), style, digits) {
    findings = series_findings(
        model, series_options(),
        inputs.chosen_hbars().empty() ? std::nullopt : std::optional(inputs.chosen_hbars()[0]));
    tell({{}, side_warnings(model, findings.sides)});
    if (findings.start) tell({{}, start_warnings(model, *findings.start)});
  }

  SeriesContent(const Model& subject, const SeriesOptions& options, Style style, const Digits& digits)
      : ModelContent(subject, formula_formats, Use::series),
        asked_style(style),
        is_in_decimals(digits && is_in_numbers(model, options)),
        expanded(style == Style::expanded && !is_in_decimals ? std::optional(Series(model, options))
                                                             : std::nullopt),
        styled(is_in_decimals ? in_decimals(model, options, *digits)
               : expanded     ? StyledSeries(shared_solution(*expanded))
                              : StyledSeries(model, options, style)) {}

  StyledSeries exact() const {
    return is_in_decimals ? StyledSeries(model, series_options(), asked_style) : styled;
  }
  SeriesOptions series_options() const { return without_callbacks(styled.solution().options()); }

  Notices write(std::ostream& out, const OutputOptions& options) const override {
    if (options.format != Format::latex || asked_style != Style::expanded)
      return Content::write(out, options);
    return {
        long_output_notes(write_latex(out, document(options), options), styled.solution().parameters.empty()),
        {}};
  }
  Document document(const OutputOptions& options) const override {
    const auto written = [&](const StyledSeries& shown) {
      return options.show == Show::steps ? steps_document(shown, options) : series_document(shown, options);
    };
    // Nothing is shorter than a decimal.
    const bool numbers = options.digits && !expanded && is_in_numbers(model, series_options());
    bool has_tried_own = !is_in_decimals;
    Document document = !numbers ? written(exact()) : with_rising_precision([&] {
      return written(std::exchange(has_tried_own, true)
                         ? in_decimals(model, series_options(), *options.digits)
                         : styled);
    });
    for (const Text& remark : findings_remarks(model, findings)) document.add(Document::Remark{remark});
    for (const ObservedFormula& quantity : findings.quantities)
      document.add(Document::Remark{formula_remark(model, quantity, options.digits)});
    return document;
  }
  CFile code(const OutputOptions& options) const override {
    require_formulas(model);
    return with_rising_precision([&] {
      return series_in_c(solve_for_code(model, series_options()), options.name,
                         findings_remarks(model, findings));
    });
  }
  void json(std::ostream& out, const OutputOptions& /*options*/) const override {
    write_json(out, exact(), findings);
  }

  Style asked_style = Style::expanded;
  /// Whether `styled` is in balls, and serves only for decimals.
  bool is_in_decimals = false;
  std::optional<Series> expanded;
  StyledSeries styled;
  SeriesFindings findings;
};

struct OscillationContent : ModelContent {
  OscillationContent(const Model& subject, const Options& options)
      : ModelContent(subject, formula_formats, Use::series),
        oscillation(Inputs(subject, options).oscillation(options.methods[0], sole_order(options))) {
    if (!options.quantities.empty())
      throw InputError("the lindstedt method gives no formula for a quantity", "use eval for its values");
  }

  Document document(const OutputOptions& options) const override {
    return oscillation_document(oscillation, options);
  }
  CFile code(const OutputOptions& options) const override {
    return oscillation_in_c(oscillation, options.name);
  }
  void json(std::ostream& out, const OutputOptions& /*options*/) const override {
    write_json(out, oscillation);
  }

  Oscillation oscillation;
};

}  // namespace

SeriesResult series(const Model& model, const Options& options) {
  guarded([&] {
    require_served(options.hbar && is_word(*options.hbar, "best") && !options.methods.empty() ? Use::best_hbar
                                                                                              : Use::series,
                   model, options.methods);
  });
  if (options.methods.size() == 1 && !is_in_time(options.methods[0]))
    return run<SeriesResult, OscillationContent>(options.cancelled, model, options);
  return run<SeriesResult, SeriesContent>(options.cancelled, model, options);
}

std::optional<SeriesResult::Cycle> SeriesResult::cycle() const {
  const auto* own = dynamic_cast<const OscillationContent*>(&content());
  if (own == nullptr) return std::nullopt;
  const Oscillation& oscillation = own->oscillation;
  Cycle cycle{to_ex(oscillation.frequency()), oscillation.phase,
              std::vector<GiNaC::exvector>(own->model.equations().size())};
  for (std::size_t i = 0; i < cycle.components.size(); ++i) {
    for (int n = 0; n <= oscillation.order(); ++n)
      cycle.components[i].push_back(to_ex(oscillation.component(i, n), cycle.phase));
  }
  return cycle;
}

GiNaC::exmap SeriesResult::fitted() const {
  if (dynamic_cast<const SeriesContent*>(&content()) == nullptr) return {};
  const auto& own = content_of<SeriesContent>(*this);
  return own.findings.fit ? fitted_values(own.model, *own.findings.fit) : GiNaC::exmap();
}

Series SeriesResult::series() const {
  if (dynamic_cast<const SeriesContent*>(&content()) == nullptr)
    throw InputError("the lindstedt method gives no series in the time", "use cycle()");
  const auto& own = content_of<SeriesContent>(*this);
  return own.expanded ? *own.expanded : Series(own.model, own.series_options());
}

}  // namespace odeseries::api

void odeseries::write(std::ostream& out, const Series& series, const OutputOptions& options) {
  api::write(out, api::run<api::SeriesResult, api::SeriesContent>({}, series), options);
}
