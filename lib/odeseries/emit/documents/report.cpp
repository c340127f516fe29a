#include "odeseries/emit/documents/report.h"

#include <fmt/core.h>

#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/derivation/steps_document.h"
#include "odeseries/emit/documents/equilibria/equilibria_document.h"
#include "odeseries/emit/documents/figures/curves.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/paper.h"
#include "odeseries/emit/documents/problems/boundary_documents.h"
#include "odeseries/emit/documents/problems/closed_form_document.h"
#include "odeseries/emit/documents/problems/memory_documents.h"
#include "odeseries/emit/documents/problems/residual_documents.h"
#include "odeseries/emit/documents/problems/space_documents.h"
#include "odeseries/emit/documents/series_document.h"
#include "odeseries/emit/documents/verdict_documents.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

constexpr int default_digits = 6;

/// Says why a part is missing.
template <class Result>
bool is_present(const Part<Result>& part, const std::string& what, Document& document) {
  if (!part.result) document.say({what + " left out: " + part.reason + "."});
  return part.result.has_value();
}

void add_model(const Study& study, Document& document) {
  document.add(Document::Heading{{"The model"}});
  document.say({study.model.equations().size() == 1 ? "The equation is" : "The equations are"});
  document.add(model_equations(study.model));
  if (!all_conditions(study.model).empty()) {
    document.say({"with"});
    document.add(start_conditions(study.model));
  }
  document.append(derivative_definition(study.model));
  if (study.cases[0].name.empty() || study.model.parameters().empty()) return;
  Document::Table table{{"The cases."}, {{"case"}}};
  for (const std::string& name : names_of(study.model.parameters()))
    table.header.push_back({Formula::symbol(name)});
  for (const CaseStudy& one : study.cases) {
    constexpr std::size_t longest_title = 24;
    // A long title would push the table off the page, so its section's number stands for it.
    table.rows.push_back(
        {{one.name.size() <= longest_title ? one.name : fmt::format("no. {}", table.rows.size() + 1)}});
    for (const ex& value : one.values) table.rows.back().push_back({value_formula(value)});
  }
  document.add(std::move(table));
}

void add_sum(const Model& model, const Part<ClosedForm>& form, Document& document) {
  if (!form.result || form.result->is_empty()) return;
  document.say({"The sum is"});
  document.append(closed_form_document(model, *form.result));
}

void add_figures(const CaseStudy& one, Document& document) {
  const Model& model = one.model;
  const Evaluation& curves = *one.curves.result;

  const auto add = [&](const Figure& figure, const std::string& caption) {
    if (figure.panels.empty())
      return document.say({"The figure of the error is left out: the error is zero throughout."});
    document.add(
        Document::Picture{figure, {caption + (one.name.empty() ? "." : ", case " + one.name + ".")}});
  };
  const bool known = !curves.reference.empty();
  if (traits(model).space) {
    std::string where;
    for (std::size_t k = 1; k < curves.axes.size(); ++k)
      where += fmt::format(", at {} = {}", model.space()[k].get_name(), ball_text(curves.axes[k][0], 4));
    if (curves.axes[0].size() == 1) return;
    add(profile_figure(model, curves, false),
        (known ? "The series and the exact solution" : "The series") + where);
    return add(profile_figure(model, curves, true),
               (known ? "The absolute error" : "The difference between successive orders") + where);
  }
  add(time_figure(model, curves),
      known ? "The series and the " + reference_word(curves) + " solution" : "The series");
  add(error_figure(model, curves), known ? "The absolute error" : "The difference between successive orders");
  if (curves.quantities.size() > 1 && !traits(model).boundary)
    add(phase_figure(model, curves), "The phase plane");
}

void add_hbar(const CaseStudy& one, int digits, Document& document) {
  if (!one.residuals.result && one.residuals.reason.empty()) return;
  document.add(Document::Heading{{"The convergence-control parameter"}, 2});
  if (is_present(one.hbar_curves, "The figure of its curves is", document)) {
    const auto unknowns = mapped<std::size_t>(drawn_unknowns(one.model), &Quantity::unknown);
    document.say(
        {"The series is expected to converge where its ", hbar_formula(one.model), "-curve is flat."});
    document.add(Document::Picture{hbar_figure(one.model, *one.hbar_curves.result, unknowns),
                                   {"The ", hbar_formula(one.model), "-curves."}});
  }
  if (is_present(one.residuals, "The squared residual is", document))
    document.append(residual_document(one.model, *one.residuals.result, digits));
}

void add_case(const CaseStudy& one, const OutputOptions& options, Document& document) {
  const int digits = options.digits.value_or(default_digits);
  document.add(Document::Heading{{one.name.empty() ? "Accuracy" : "Case " + one.name}});
  if (!one.name.empty()) {
    document.add(Document::Heading{{"Series"}, 2});
    if (is_present(one.series, "The series is", document)) {
      document.say(
          {fmt::format("To {} digits, {} gives", digits, approximant_label(one.series.result->solution()))});
      document.append(series_document(*one.series.result,
                                      {.format = Format::latex, .show = Show::sum, .digits = digits}));
    }
    if (const auto table = one.equilibria.result ? equilibria_table(*one.equilibria.result) : std::nullopt)
      document.add(*table);
  }
  if (one.findings.result) {
    for (const Text& remark : findings_remarks(one.model, *one.findings.result)) document.say(remark);
  }
  if (traits(one.model).boundary) {
    document.add(Document::Heading{{"The true solution"}, 2});
    if (is_present(one.solutions, "The true solution is", document))
      document.append(boundary_document(one.model, *one.solutions.result, 12));
  }
  add_sum(one.model, one.closed_form, document);
  add_hbar(one, digits + 2, document);
  document.add(Document::Heading{{"Comparison of methods"}, 2});
  if (one.component_comparison.result || !one.component_comparison.reason.empty()) {
    if (is_present(one.component_comparison, "The comparison is", document))
      document.append(comparison_document(*one.component_comparison.result));
  } else if (is_present(one.comparison, "The comparison is", document)) {
    Document comparison = comparison_document(*one.comparison.result, digits);
    // The sentences say all that the table of powers would.
    std::erase_if(comparison.blocks, [](const Document::Block& block) {
      return std::holds_alternative<Document::Table>(block);
    });
    document.append(comparison);
  }
  document.add(Document::Heading{
      {traits(one.model).space && !(one.table.result && one.table.result->reference.exact) ? "Values"
                                                                                           : "Error"},
      2});
  if (!is_present(one.table, "The error table and the figures are", document)) return;
  Document errors = evaluation_document(one.model, *one.table.result, report_tolerance(), digits + 2);
  std::stable_partition(errors.blocks.begin(), errors.blocks.end(), [](const Document::Block& block) {
    return std::holds_alternative<Document::Paragraph>(block);
  });
  document.append(errors);
}

}  // namespace

Document report_document(const Study& study, const std::string& title, const OutputOptions& options) {
  Document document = document_for(study.model);
  document.title = title;
  add_model(study, document);
  const bool with_equilibria = study.equilibria.result || !study.equilibria.reason.empty();
  if (with_equilibria) document.add(Document::Heading{{"Equilibria and stability"}});
  // A letter means one thing throughout the general part.
  std::vector<std::string> taken;
  if (with_equilibria && is_present(study.equilibria, "This part is", document)) {
    const Document equilibria = equilibria_document(study.model, *study.equilibria.result, options.digits, 2);
    document.append(equilibria);
    taken = equilibria.names;
  }
  document.add(Document::Heading{
      {study.series.result ? derivation_title(study.series.result->solution().options()) : "The series"}});
  if (is_present(study.series, "The general series is", document)) {
    const Solution& solution = study.series.result->solution();
    const Document derivation = derivation_document(*study.series.result);
    document.append(derivation);
    taken.insert(taken.end(), derivation.names.begin(), derivation.names.end());
    document.add(Document::Heading{{study.model.parameters().empty() ? "The series" : "The general series"}});
    document.say({iterates(solution.method()) ? "The iterates are" : "The components are"});
    document.append(
        series_document(*study.series.result, {.format = Format::latex, .digits = options.digits}, taken));
  }
  add_sum(study.model, study.closed_form, document);
  for (const CaseStudy& one : study.cases) {
    Document part = document_for(one.model);
    add_case(one, options, part);
    state_values(one.given_values, part);
    // A figure names its case instead, which keeps two of them to a page.
    if (one.table.result && is_present(one.curves, "The figures are", part)) add_figures(one, part);
    document.append(part);
    for (const std::string& name : part.names) {
      if (std::ranges::count(document.names, name) == 0) document.names.push_back(name);
    }
  }
  return document;
}

}  // namespace odeseries
