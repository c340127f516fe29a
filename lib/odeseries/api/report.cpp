#include <filesystem>

#include "odeseries/api/content.h"
#include "odeseries/api/study.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/documents/problems/space_documents.h"
#include "odeseries/emit/documents/report.h"
#include "odeseries/read/origin.h"

namespace odeseries::api {
namespace {

std::string default_title(const Model& model) {
  const ModelOrigin* origin = ModelOrigin::of(model);
  const std::string name = origin != nullptr ? origin->selection.source_name : Selection().source_name;
  const bool is_file = name != Selection().source_name && name != "-e" && name != "<stdin>";
  return is_file ? "Series solution: " + std::filesystem::path(name).stem().string() : "Series solution";
}

struct ReportContent : ModelContent {
  ReportContent(const Model& subject, const ReportOptions& request, const Options& options)
      : ModelContent(subject, {Format::latex}, Use::report, options.methods),
        title(request.title.empty() ? default_title(model) : request.title),
        results(study_of(model, request.until, options)) {
    // The text states them, and each case has its own.
    given_values.clear();
    for (const CaseStudy& one : results.cases) {
      if (warnings.empty() && one.table.result && one.table.result->past_radius)
        warnings.push_back((one.name.empty() ? "" : "in case " + one.name + ", ") +
                           radius_warning(*one.table.result->radius));
      if (one.findings.result) tell({{}, side_warnings(one.model, one.findings.result->sides)});
      if (one.table.result && one.table.result->reference.start) {
        for (const std::string& warning : start_warnings(one.model, *one.table.result->reference.start))
          warnings.push_back((one.name.empty() ? "" : "in case " + one.name + ", ") + warning);
      }
      agrees = agrees && (!one.component_comparison.result || one.component_comparison.result->agree) &&
               (!one.comparison.result || one.comparison.result->agree);
    }
  }

  Document document(const OutputOptions& options) const override {
    return report_document(results, title, options);
  }
  Notices write(std::ostream& out, const OutputOptions& options) const override {
    OutputOptions whole = options;
    whole.standalone = true;
    return Content::write(out, whole);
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
