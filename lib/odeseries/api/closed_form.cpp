#include "odeseries/api/content.h"
#include "odeseries/emit/c/c_series.h"
#include "odeseries/emit/documents/problems/closed_form_document.h"
#include "odeseries/emit/json/json.h"

namespace odeseries::api {
namespace {

struct ClosedFormContent : ModelContent {
  ClosedFormContent(const Model& subject, const Options& options)
      : ModelContent(subject, formula_formats, Use::closed_form),
        form(find_closed_form(model, {.threads = options.threads, .max_memory = options.max_memory},
                              WorkBudget::asked)) {
    tell({{}, side_warnings(model, form)});
  }

  Document document(const OutputOptions& options) const override {
    return closed_form_document(model, form, is_script(options.format));
  }
  CFile code(const OutputOptions& options) const override {
    return closed_form_in_c(model, form, options.name);
  }
  void json(std::ostream& out, const OutputOptions& /*options*/) const override {
    write_json(out, model, form);
  }

  ClosedForm form;
};

}  // namespace

ClosedFormResult closed_form(const Model& model, const Options& options) {
  return run<ClosedFormResult, ClosedFormContent>(options.cancelled, model, options);
}

std::optional<ex> ClosedFormResult::sum(const GiNaC::symbol& unknown) const {
  const auto& own = content_of<ClosedFormContent>(*this);
  return own.form.unknowns[index_of(unknown, own.model)].sum;
}

std::optional<ex> ClosedFormResult::general_term(const GiNaC::symbol& unknown, const ex& index) const {
  const auto& own = content_of<ClosedFormContent>(*this);
  const std::optional<ex>& term = own.form.unknowns[index_of(unknown, own.model)].general_term;
  return term ? std::optional(term->subs(own.form.index == index)) : std::nullopt;
}

}  // namespace odeseries::api
