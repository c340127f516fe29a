#include "odeseries/emit/documents/problems/closed_form_document.h"
#include "odeseries/emit/documents/problems/oscillation_document.h"
#include "odeseries/emit/json/json.h"
#include "odeseries/emit/json/values.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"

namespace odeseries {

using namespace json;

void write_json(std::ostream& out, const Model& model, const ClosedForm& form) {
  const auto text = [&](const std::optional<ex>& e) {
    return e ? Json(plain(model_formula(model, *e))) : Json();
  };
  write(out, {{"variable", model.variable().get_name()},
              {"parameters", names_of(model.parameters())},
              {"index", form.index.get_name()},
              {"unknowns", by_unknown(model,
                                      [&](std::size_t i) -> Json {
                                        return {{"sum", text(form.unknowns[i].sum)},
                                                {"general_term", text(form.unknowns[i].general_term)},
                                                {"ends", column({form.unknowns[i].ends.begin(),
                                                                 form.unknowns[i].ends.end()},
                                                                10)}};
                                      })},
              {"families", families_tried(model)},
              {"given_up", form.was_cut_short && !form.is_complete()},
              {"scope", sentences(scope_remarks(model, form))},
              {"notes", sentences(missed_side_remarks(model, form))}});
}

void write_json(std::ostream& out, const Oscillation& oscillation) {
  const Model& model = oscillation.model;
  const auto components = [&](std::size_t i) -> Json {
    Json all = Json::array();
    for (int n = 0; n <= oscillation.order(); ++n)
      all.push_back(plain(term_formula(oscillation.component(i, n), to_formula(oscillation.phase))));
    return {{"components", all}};
  };
  write(out, {{"method", method_key(Method::lindstedt)},
              {"order", oscillation.order()},
              {"variable", model.variable().get_name()},
              {"start", plain(model.start_point())},
              {"parameters", names_of(oscillation.parameters)},
              {"small", oscillation.small.get_name()},
              {"phase", oscillation.phase.get_name()},
              {"frequency", plain(frequency_formula(oscillation, {}))},
              {"amplitude", model.periodic() ? Json(plain(amplitude_formula(oscillation, {}))) : Json()},
              {"unknowns", by_unknown(model, components)},
              {"notes", sentences(oscillation_remarks(oscillation))}});
}

}  // namespace odeseries
