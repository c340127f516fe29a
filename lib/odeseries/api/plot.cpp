#include "odeseries/api/content.h"

#include "odeseries/analysis/accuracy/smooth_curves.h"
#include "odeseries/api/inputs/figure_options.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/api/sweep.h"
#include "odeseries/emit/documents/figures/curves.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/problems/space_documents.h"
#include "odeseries/emit/documents/quantity_documents.h"
#include "odeseries/emit/documents/sweep_documents.h"
#include "odeseries/emit/image/gnuplot.h"
#include "odeseries/emit/latex/document_latex.h"
#include "odeseries/emit/latex/pgfplots.h"
#include "odeseries/emit/word/document_word.h"
#include "odeseries/model/traits.h"
#include "odeseries/read/quantities.h"

namespace odeseries::api {
namespace {

Use use_of(PlotKind kind) {
  switch (kind) {
    case PlotKind::phase: return Use::phase;
    case PlotKind::hbar: return Use::hbar_curve;
    case PlotKind::residual: return Use::residual_curve;
    case PlotKind::surface:
    case PlotKind::map:
    case PlotKind::error_map: return Use::map;
    default: return Use::plot;
  }
}

struct PlotContent : ModelContent {
  PlotContent(const Model& subject, PlotOptions asked, Options options)
      : ModelContent(subject, {Format::svg, Format::png, Format::pdf, Format::latex},
                     unless_swept(use_of(asked.kind), asked.sweep), options.methods),
        request(std::move(asked)) {
    choose_quantities();
    if (!is_given(options.until)) options.until = request.until;
    if (is_given(request.at)) require_served(Use::map, model);
    if (is_map && !request.sweep.empty()) throw InputError("a map shows one series", "leave out --sweep");
    if (!options.quantities.empty() &&
        (request.kind != PlotKind::time || traits(model).space || !request.unknowns.empty()))
      throw InputError(
          "quantities are drawn by themselves, over the time or a swept parameter, and not for a PDE",
          "leave out --kind and --unknowns, or tabulate them with eval");
    if (!is_over_time()) {
      if (!request.sweep.empty())
        throw InputError("--sweep goes with a figure over " + model.variable().get_name(),
                         "leave it out, or use --kind time");
      figure = as_requested(model, request, over_hbar(options));
      return;
    }
    const SweptModels swept = request.sweep.empty()
                                  ? SweptModels{{}, {{{}, model}}}
                                  : swept_models(model, request.sweep, use_of(request.kind), options.methods);
    if (!options.quantities.empty() && draws_numbers(swept, options)) {
      figure = as_requested(model, request, over_parameter(swept, options));
      return;
    }
    for (const auto& member : is_given(request.at) ? decltype(swept.models)() : swept.models) {
      const Coefficient own = Inputs(member.second, options).end(request.until, "--until");
      if (!until || sign_of(own - *until) > 0) until = own;
    }
    subjects = sweep_over(
        swept, [&](const Model& one, const std::string& place) { return subject_of(one, options, place); });
    Notices told;
    figure = over_time(request.for_latex, told);
    tell(told);
  }

  bool is_over_time() const { return request.kind != PlotKind::hbar && request.kind != PlotKind::residual; }

  /// Whether the quantities are single numbers, and not functions.
  static bool draws_numbers(const SweptModels& swept, const Options& options) {
    const std::vector<Observable> all = read_quantities(swept.models[0].second, options.quantities);
    const auto functions = std::ranges::count(all, true, &Observable::varies);
    if (functions > 0 && functions < std::ssize(all))
      throw InputError("functions and single numbers cannot share a figure", "draw each kind by itself");
    if (functions == 0 &&
        (swept.parameters.empty() || swept.models.front().first[0] == swept.models.back().first[0]))
      throw InputError(all[0].name + " is a single number",
                       "give --sweep several values of a parameter to draw it against");
    return functions == 0;
  }

  Figure over_parameter(const SweptModels& swept, const Options& options) {
    return quantity_figure(sweep_over(swept, [&](const Model& one, const std::string& place) {
      const Subject subject = subject_of(one, options, place);
      Evaluation evaluation =
          evaluate(one, subject.approximants, {to_coefficient(one.start_point())}, subject.options);
      tell({mapped<std::string>(cut_sentences(one, evaluation), [](const Text& text) { return plain(text); }),
            evaluation_warnings(one, evaluation)},
           place);
      return evaluation;
    }));
  }

  void choose_quantities() {
    constexpr std::size_t most_panels = 8;
    quantities = Inputs(model, {}).quantities(request.unknowns);
    if (quantities.size() > most_panels) throw LimitError("a figure shows up to 8 unknowns", "name fewer");
    if (!quantities.empty()) return;
    quantities = drawn_unknowns(model);
    if (quantities.size() < model.equations().size())
      notes.emplace_back("only the first unknowns are drawn; choose others with --unknowns");
  }

  struct Subject {
    std::vector<Approximant> approximants;
    EvaluationOptions options;
    /// For a PDE.
    std::vector<Coefficient> times{};
  };

  Subject subject_of(const Model& one, const Options& options, const std::string& place) {
    Inputs inputs(one, options);

    const int intervals = is_map              ? (request.for_latex                   ? 30
                                                 : request.kind == PlotKind::surface ? 50
                                                                                     : 100)
                          : request.for_latex ? 100
                                              : 300;
    Subject subject{inputs.approximants(request.pade, std::nullopt),
                    {.digits = 12,
                     .only_curves = true,
                     .exact = inputs.exact(),
                     .axes = inputs.axes(intervals),
                     .quantities = quantities}};
    if (!options.quantities.empty()) subject.options.observables = read_quantities(one, options.quantities);
    const bool at_one_place =
        std::ranges::all_of(subject.options.axes, [](const auto& axis) { return axis.size() == 1; });
    const int steps = is_map || at_one_place ? intervals : 4;
    if (traits(one).space)
      subject.times = until ? evenly_spaced(to_coefficient(one.start_point()), *until, steps)
                            : inputs.constants(request.at, "--at", steps);
    tell({inputs.notes(), inputs.warnings()}, place);
    return subject;
  }

  Figure figure_of(const Model& one, const Evaluation& evaluation) const {
    if (!evaluation.observed.empty()) return quantity_figure(one, evaluation);
    if (is_map) return map_figure(one, evaluation, request.kind == PlotKind::error_map);
    if (traits(one).space) return profile_figure(one, evaluation, request.kind == PlotKind::error);
    if (request.kind == PlotKind::phase) return phase_figure(one, evaluation, quantities.size() == 3);
    return (request.kind == PlotKind::time ? time_figure : error_figure)(one, evaluation);
  }

  Figure over_hbar(Options options) const {
    if (options.methods.empty()) options.methods = {Method::ham};
    Inputs inputs(model, options);
    const std::vector<Coefficient> hbars = inputs.constants(request.hbar_range, "--hbar-range", 100);
    const std::vector<SeriesOptions> variants = inputs.variants();
    if (request.kind == PlotKind::residual) {
      std::vector<int> orders;
      for (const SeriesOptions& series : variants) orders.push_back(series.order);
      return residual_figure(model,
                             residual_table(model, variants[0], orders, hbars, inputs.residual_domain()));
    }
    const ResidualDomain domain = inputs.residual_domain();
    std::vector<std::pair<std::string, HbarCurve>> curves;
    for (const SeriesOptions& series : variants)
      curves.emplace_back("HAM order " + std::to_string(series.order),
                          hbar_curve(model, series, domain, hbars));
    std::vector<std::size_t> unknowns;
    for (const Quantity& quantity : quantities) {
      if (quantity.order > 0)
        throw InputError("an hbar-curve chooses its own derivative", "name only unknowns");
      unknowns.push_back(quantity.unknown);
    }
    return hbar_figure(model, curves, unknowns);
  }

  Figure over_time(bool for_latex, Notices& told) const {
    Sweep<Figure> family{subjects.parameters, {}};
    for (const auto& [values, one, own] : subjects.members) {
      const Evaluation evaluation =
          traits(one).space ? evaluate(one, own.approximants, own.times, own.options)
                            : evaluate_for_plot(one, own.approximants, *until, for_latex, own.options);
      for (const std::string& warning : evaluation_warnings(one, evaluation))
        told.warnings.push_back(sweep_place(family.parameters, values) + warning);
      for (const Text& sentence : cut_sentences(one, evaluation))
        told.notes.push_back(sweep_place(family.parameters, values) + plain(sentence));
      family.members.push_back({values, one, figure_of(one, evaluation)});
    }
    Figure drawn = request.sweep.empty() ? family.members[0].result : family_figure(family);
    if (drawn.panels.empty())
      throw InputError("the error is zero at every time, which a log scale cannot show", "use --kind time");
    return as_requested(model, request, std::move(drawn));
  }

  Figure figure_for_tex() const {
    Notices told_already;
    return request.for_latex || subjects.members.empty() ? figure : over_time(true, told_already);
  }

  /// What the figure shows, for a caption.
  Text description() const {
    std::vector<Text> shown;
    for (const Figure::Panel& panel : figure.panels)
      shown.push_back(panel.map ? panel.map->label : panel.z ? panel.z->label : panel.y_label);
    const Figure::Panel& first = figure.panels[0];
    return Text{"A plot of "} + (first.logarithmic ? Text{"the "} : Text{}) + listed(shown) +
           Text{" against "} + first.x_label +
           (first.map || first.z ? Text{" and "} + first.y_label : Text{}) + Text{"."};
  }

  Document document_with(const Figure& drawn) const {
    Document document{drawn.names, {Document::Picture{drawn, description()}}};
    document.names.insert(document.names.end(), subjects.parameters.begin(), subjects.parameters.end());
    state_values(given_values, document);
    return document;
  }

  Notices write(std::ostream& out, const OutputOptions& options) const override {
    if (options.format == Format::docx) return {{}, write_word(out, document_with(figure), options)};
    if (options.format != Format::latex) {
      out << render_image(figure, options.format == Format::svg   ? ImageFormat::svg
                                  : options.format == Format::png ? ImageFormat::png
                                                                  : ImageFormat::pdf);
    } else if (options.caption.empty() && options.label.empty()) {
      out << pgfplots_source(figure_for_tex(), options);
    } else {
      write_latex(out, document_with(figure_for_tex()), options);
    }
    return {};
  }

  PlotOptions request;
  bool is_map = use_of(request.kind) == Use::map;
  std::vector<Quantity> quantities;
  std::optional<Coefficient> until;
  /// Without a sweep, it has one member.
  Sweep<Subject> subjects;
  Figure figure;
};

}  // namespace

PlotResult plot(const Model& model, const PlotOptions& request, const Options& options) {
  return run<PlotResult, PlotContent>(options.cancelled, model, request, options);
}

std::vector<PlotResult::Curve> PlotResult::curves() const {
  const std::vector<Figure::Panel>& panels = content_of<PlotContent>(*this).figure.panels;
  std::vector<Curve> found;
  for (std::size_t panel = 0; panel < panels.size(); ++panel) {
    for (const Figure::Curve& curve : panels[panel].curves) {
      found.push_back({panel, plain(curve.label), {}});
      for (const auto& stretch : curve.stretches) {
        for (const Figure::Point& point : stretch) found.back().points.emplace_back(point.x, point.y);
      }
    }
  }
  return found;
}

}  // namespace odeseries::api
