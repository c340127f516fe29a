#include "odeseries/api/content.h"
#include "odeseries/api/inputs.h"
#include "odeseries/api/sweep.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/sweep_documents.h"
#include "odeseries/emit/image/gnuplot.h"
#include "odeseries/emit/latex/pgfplots.h"
#include "odeseries/read/option_text.h"

namespace odeseries::api {
namespace {

struct PlotContent : ModelContent {
  PlotContent(const Model& subject, PlotOptions asked, Options options)
      : ModelContent(subject, {Format::svg, Format::png, Format::pdf, Format::latex}),
        request(std::move(asked)) {
    choose_quantities();
    if (!is_given(options.until)) options.until = request.until;
    if (!is_over_time()) {
      if (!request.sweep.empty())
        throw InputError("--sweep goes with a figure over " + model.variable().get_name(),
                         "leave it out, or use --kind time");
      figure = over_hbar(options);
      figure.title = request.title;
      return;
    }
    if (request.sweep.empty()) {
      until = Inputs(model, options).end(request.until, "--until");
      approximants.members.push_back({0, model, approximants_of(model, options, "")});
    } else {
      const SweptModels swept = swept_models(model, request.sweep);
      for (const auto& member : swept.models) {
        const Coefficient own = Inputs(member.second, options).end(request.until, "--until");
        if (&member == swept.models.data() || sign_of(own - until) > 0) until = own;
      }
      approximants = sweep_over(swept, [&](const Model& one, const std::string& place) {
        return approximants_of(one, options, place);
      });
    }
    figure = over_time(request.for_latex, warnings);
  }

  bool is_over_time() const { return request.kind != PlotKind::hbar && request.kind != PlotKind::residual; }

  void choose_quantities() {
    constexpr std::size_t most_panels = 8;
    quantities = Inputs(model, {}).quantities(request.unknowns);
    if (quantities.size() > most_panels) throw LimitError("a figure shows up to 8 unknowns", "name fewer");
    if (!quantities.empty()) return;
    quantities = drawn_unknowns(model);
    if (quantities.size() < model.equations().size())
      notes.emplace_back("only the first unknowns are drawn; choose others with --unknowns");
  }

  std::vector<Approximant> approximants_of(const Model& one, const Options& options,
                                           const std::string& place) {
    Inputs inputs(one, options);
    std::vector<Approximant> found = inputs.approximants(request.pade, std::nullopt);
    tell({inputs.notes(), {}}, place);
    return found;
  }

  Figure over_hbar(Options options) const {
    if (options.methods.empty()) options.methods = {Method::ham};
    Inputs inputs(model, options);
    if (inputs.methods() != std::vector{Method::ham})
      throw InputError("an hbar-curve has a meaning only for HAM", "use this --kind with --method ham");
    const std::vector<Coefficient> hbars = inputs.constants(request.hbar_range, "--hbar-range");
    const std::vector<SeriesOptions> variants = inputs.variants();
    if (request.kind == PlotKind::residual) {
      std::vector<int> orders;
      for (const SeriesOptions& series : variants) orders.push_back(series.order);
      return residual_figure(model, residual_table(model, variants[0], orders, hbars, inputs.until()));
    }
    std::vector<std::pair<std::string, HbarCurve>> curves;
    for (const SeriesOptions& series : variants)
      curves.emplace_back("HAM order " + std::to_string(series.order),
                          hbar_curve(model, series, inputs.until(), hbars));
    std::vector<std::size_t> unknowns;
    for (const Quantity& quantity : quantities) {
      if (quantity.order > 0)
        throw InputError("an hbar-curve chooses its own derivative", "name only unknowns");
      unknowns.push_back(quantity.unknown);
    }
    return hbar_figure(model, curves, unknowns);
  }

  Figure over_time(bool for_latex, std::vector<std::string>& told) const {
    Sweep<Figure> family{approximants.parameter, {}};
    for (const auto& [value, one, own] : approximants.members) {
      const Evaluation evaluation = evaluate_for_plot(one, own, until, for_latex, quantities);
      for (const std::string& warning : evaluation_warnings(one, evaluation))
        told.push_back((request.sweep.empty() ? "" : sweep_place(family.parameter, value)) + warning);
      family.members.push_back({value, one,
                                (request.kind == PlotKind::time    ? time_figure
                                 : request.kind == PlotKind::phase ? phase_figure
                                                                   : error_figure)(one, evaluation)});
    }
    Figure drawn = request.sweep.empty() ? family.members[0].result : family_figure(family);
    if (drawn.panels.empty())
      throw InputError("the error is zero at every time, which a log scale cannot show", "use --kind time");
    drawn.title = request.title;
    return drawn;
  }

  Notices write(std::ostream& out, const OutputOptions& options) const override {
    if (options.format != Format::latex) {
      out << render_image(figure, options.format == Format::svg   ? ImageFormat::svg
                                  : options.format == Format::png ? ImageFormat::png
                                                                  : ImageFormat::pdf);
    } else if (request.for_latex || !is_over_time()) {
      out << pgfplots_source(figure, options);
    } else {
      std::vector<std::string> told_already;
      out << pgfplots_source(over_time(true, told_already), options);
    }
    return {};
  }

  PlotOptions request;
  std::vector<Quantity> quantities;
  Coefficient until;
  /// Without a sweep, it has one member.
  Sweep<std::vector<Approximant>> approximants;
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
      found.push_back({panel, curve.label, {}});
      for (const auto& stretch : curve.stretches) {
        for (const Figure::Point& point : stretch) found.back().points.emplace_back(point.x, point.y);
      }
    }
  }
  return found;
}

}  // namespace odeseries::api
