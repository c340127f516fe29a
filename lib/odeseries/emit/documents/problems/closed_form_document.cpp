#include "odeseries/emit/documents/problems/closed_form_document.h"

#include <fmt/core.h>
#include "odeseries/base/names.h"
#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/traits.h"

namespace odeseries {

namespace {

Text missed_side_sentence(const Model& model, const ClosedForm& form, const Condition& condition) {
  return {"side condition ", condition_formula(model, condition),
          form.is_complete() ? " FAILS, so this solves another problem" : " was not tested"};
}

}  // namespace

std::vector<Text> missed_side_remarks(const Model& model, const ClosedForm& form) {
  std::vector<Text> remarks;
  for (const Condition& condition : form.missed_sides)
    remarks.push_back(Text{"The "} + missed_side_sentence(model, form, condition) + Text{"."});
  return remarks;
}

std::vector<std::string> side_warnings(const Model& model, const ClosedForm& form) {
  std::vector<std::string> warnings;
  for (const Condition& condition : form.missed_sides)
    warnings.push_back("the " + plain(missed_side_sentence(model, form, condition)));
  return warnings;
}

std::vector<Text> scope_remarks(const Model& model, const ClosedForm& form) {
  if (form.is_empty()) return {};
  if (traits(model).boundary || traits(model).fredholm)
    return {{model.parameters().empty() ? "Proved by substitution, and regular inside the interval."
                                        : "Proved by substitution, for parameters that leave no divisor or "
                                          "radicand zero inside the interval."},
            {"The problem may have other solutions."}};
  std::vector<Text> remarks{
      {"Proved by substitution, from the start for as long as no divisor or radicand is zero."}};
  if (traits(model).space)
    remarks.push_back({"The start data must be analytic, as the series cannot feel a kink."});
  for (std::size_t i = 0; i < form.unknowns.size(); ++i) {
    std::vector<Text> ends;
    for (const std::optional<Ball>& end : form.unknowns[i].ends) {
      if (end) ends.push_back({relation(variable_formula(model), "=", short_ball_formula(*end, 10))});
    }
    if (!ends.empty())
      remarks.push_back(Text{"For ", unknown_formula(model, i), ", that ends at "} + listed(ends) +
                        Text{"."});
  }
  return remarks;
}

Document closed_form_document(const Model& model, const ClosedForm& form, bool for_script) {
  Document document = document_for(model);
  document.names.push_back(form.index.get_name());
  Document::Equations equations;
  std::vector<Text> missing;
  for (std::size_t i = 0; i < form.unknowns.size(); ++i) {
    const auto& [sum, term, ends] = form.unknowns[i];
    if (sum)
      equations.lines.push_back(
          {function_formula(model, i), model_formula(model, *sum), "sum:" + unknown_name(model, i)});
    if (term && !sum && for_script) {
      const Formula name = Formula::symbol(fresh_name(model, {unknown_name(model, i) + "_term"}));
      std::vector<Formula> arguments = arguments_of(model, variable_formula(model));
      arguments.push_back(to_formula(form.index));
      equations.lines.push_back({Formula::call(name, arguments), model_formula(model, *term)});
      document.add(Document::Remark{{unknown_formula(model, i), " is the sum of this term over ",
                                     to_formula(form.index), " = 0, 1, 2, ..."}});
    } else if (term && !for_script) {
      const Formula summand = model_formula(model, *term);
      equations.lines.push_back({function_formula(model, i), infinite_sum(to_formula(form.index), summand),
                                 "series:" + unknown_name(model, i)});
    }
    if (!sum && !term) missing.push_back({unknown_formula(model, i)});
  }
  if (!form.is_empty()) {
    document.add(std::move(equations));
    for (const Text& remark : scope_remarks(model, form)) document.add(Document::Remark{remark});
  }
  for (const Text& remark : missed_side_remarks(model, form)) document.add(Document::Remark{remark});
  if (missing.empty()) return document;
  document.add(
      Document::Remark{Text{"No closed form was found for "} + listed(missing) +
                       Text{fmt::format(". These were tried: {}.", joined(families_tried(model), "; "))}});
  if (form.was_cut_short)
    document.add(Document::Remark{
        {"Part of the search was given up, as it took too much work, so one may still exist among these."}});
  return document;
}

}  // namespace odeseries
