#include "odeseries/emit/documents/derivation/steps_document.h"

#include "odeseries/emit/documents/derivation/derivation.h"
#include "odeseries/emit/documents/problems/memory_documents.h"
#include "odeseries/emit/documents/series_document.h"

namespace odeseries {

namespace {

/// Each as it was typed, where it was not typed solved for its highest derivative.
Document::Equations typed_equations(const Model& model) {
  Document::Equations equations = model_equations(model);
  for (std::size_t i = 0; i < model.equations().size(); ++i) {
    if (is_typed_solved(model, i)) continue;
    equations.lines[i].left = model_formula(model, written_residual(model, i));
    equations.lines[i].right = Formula::integer(0);
  }
  return equations;
}

}  // namespace

std::string derivation_title(const SeriesOptions& options) {
  const std::string title = method_title(options.method) + (is_modified(options) ? ", modified" : "");
  return options.transform && options.method != Method::ladm
             ? title + ", through the " + row_of(*options.transform).name + " transform"
             : title;
}

Document derivation_document(const StyledSeries& series) {
  return Derivation(series.solution(), series.style()).run();
}

Document steps_document(const StyledSeries& series, const OutputOptions& options) {
  const Solution& solution = series.solution();
  Document document = document_for(solution.model());
  document.add(Document::Heading{{derivation_title(solution.options())}});
  document.say({"The problem is"});
  const Model& posed = solution.posed();
  document.add(is_as_written(solution.options()) || solution.method() == Method::dtm
                   ? typed_equations(posed)
                   : model_equations(posed));
  if (!all_conditions(posed).empty()) {
    document.say({"with"});
    document.add(start_conditions(posed));
  }
  document.append(derivative_definition(posed, !transform_of(solution.options())));
  const Document derivation = derivation_document(series);
  document.append(derivation);
  document.say({iterates(solution.method()) ? "The iterates are" : "The components are"});
  document.append(series_document(series, options, derivation.names));
  return document;
}

}  // namespace odeseries
