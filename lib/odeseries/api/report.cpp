#include <filesystem>

#include "odeseries/api/content.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/documents/problems/space_documents.h"
#include "odeseries/emit/documents/report.h"
#include "odeseries/emit/latex/document_latex.h"
#include "odeseries/read/origin.h"

namespace odeseries::api {
namespace {

std::string default_title(const Model& model) {
  const ModelOrigin* origin = ModelOrigin::of(model);
  const std::string name = origin != nullptr ? origin->selection.source_name : Selection().source_name;
  const bool is_file = name != Selection().source_name && name != "-e" && name != "<stdin>";
  return is_file ? "Series solution: " + std::filesystem::path(name).stem().string() : "Series solution";
}

Study study_of(const Model& model, const StudyOptions& options) {
  const ModelOrigin* origin = ModelOrigin::of(model);
  if (origin == nullptr) return study(model, {{"", model, {}}}, options);

  Selection selection = origin->selection;
  std::vector<std::string> names =
      selection.case_name.empty() ? origin->file.case_names() : std::vector{selection.case_name};
  if (names.empty()) names.emplace_back();
  if (!origin->file.general.equations.empty()) selection.case_name.clear();
  const Model general = select_model(origin->file, selection).model;
  std::vector<Case> cases;
  for (const std::string& name : names) {
    selection.case_name = name;
    const SelectedModel selected = select_model(origin->file, selection);
    cases.push_back({name, selected.model, {}});
    for (const std::string& parameter : names_of(general.parameters()))
      cases.back().values.push_back(selected.scope->value_of_name(parameter));
  }
  return study(general, cases, options);
}

StudyOptions study_options(const Model& model, const ReportOptions& request, const Options& options) {
  Inputs inputs(model, options);
  StudyOptions own{inputs.series_options(), usually_compared, std::nullopt, options.style};
  if (own.series.method == Method::lindstedt) throw no_lindstedt_error();
  if (std::ranges::count(own.compared, own.series.method) == 0) own.compared.push_back(own.series.method);
  own.exact = [options](const Model& one) { return Inputs(one, options).exact(); };
  own.axes = [options](const Model& one, int intervals) {
    return Inputs(one, options).axes(one.space().size() > 1 && intervals < 10 ? 2 : intervals, true);
  };
  // A misprint must stop the report, and not only leave a part out.
  if (model.parameters().empty() && !options.exact.empty()) inputs.exact();
  if (is_given(request.until)) own.until = inputs.constant(request.until, "--until");
  return own;
}

struct ReportContent : ModelContent {
  ReportContent(const Model& subject, const ReportOptions& request, const Options& options)
      : ModelContent(subject, {Format::latex}),
        title(request.title.empty() ? default_title(model) : request.title),
        results(study_of(model, study_options(model, request, options))) {
    for (const CaseStudy& one : results.cases) {
      if (warnings.empty() && one.table.result && one.table.result->past_radius)
        warnings.push_back((one.name.empty() ? "" : "in case " + one.name + ", ") +
                           radius_warning(*one.table.result->radius));
      if (one.findings.result) tell({{}, side_warnings(one.model, one.findings.result->sides)});
      if (one.table.result && one.table.result->start) {
        for (const std::string& warning : start_warnings(one.model, *one.table.result->start))
          warnings.push_back((one.name.empty() ? "" : "in case " + one.name + ", ") + warning);
      }
      agrees = agrees && (!one.component_comparison.result || one.component_comparison.result->agree) &&
               (!one.comparison.result || one.comparison.result->agree);
    }
  }

  Notices write(std::ostream& out, const OutputOptions& options) const override {
    OutputOptions whole = options;
    whole.standalone = true;
    write_latex(out, report_document(results, title, whole), whole);
    return {};
  }

  std::string title;
  Study results;
};

}  // namespace

ReportResult report(const Model& model, const ReportOptions& request, const Options& options) {
  return run<ReportResult, ReportContent>(options.cancelled, model, request, options);
}

std::vector<std::string> ReportResult::left_out() const {
  std::vector<std::string> parts;
  const auto add = [&](const std::string& what, const auto& part) {
    if (!part.reason.empty()) parts.push_back(what + ": " + part.reason);
  };
  const Study& results = content_of<ReportContent>(*this).results;
  add("the equilibria", results.equilibria);
  add("the general series", results.series);
  for (const CaseStudy& one : results.cases) {
    const std::string where = one.name.empty() ? "" : " of case " + one.name;
    if (!one.name.empty()) add("the series" + where, one.series);
    add("the comparison" + where, one.comparison);
    add("the comparison" + where, one.component_comparison);
    add("the true solution" + where, one.solutions);
    add("the error table and the figures" + where, one.table);
    add("the figures" + where, one.curves);
  }
  return parts;
}

}  // namespace odeseries::api
