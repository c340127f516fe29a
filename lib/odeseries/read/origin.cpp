#include "odeseries/read/origin.h"

#include "odeseries/base/guard.h"
#include "odeseries/base/limits.h"
#include "odeseries/model/structure.h"

namespace odeseries {

Model ModelOrigin::read(ModelFile file, const Selection& selection) {
  SelectedModel selected = select_model(file, selection);
  selected.model.notes_ = std::move(selected.notes);
  selected.model.origin_ =
      std::make_shared<const ModelOrigin>(ModelOrigin{std::move(file), selection, selected.scope});
  return std::move(selected.model);
}

Model read_model(std::string_view text, const Selection& selection) {
  return guarded([&] {
    require_size(selection.source_name, text.size(), limits::model_bytes);
    ModelFile file = parse_model_file(decode_source(text, selection.source_name));
    for (const std::string& symbol : selection.typesetting) add_typesetting(symbol, {}, file);
    return ModelOrigin::read(std::move(file), selection);
  });
}

Scope scope_of(const Model& model) {
  if (const ModelOrigin* origin = ModelOrigin::of(model)) return *origin->scope;
  Vocabulary vocabulary;
  vocabulary.variable = model.variable().get_name();
  vocabulary.space = names_of(model.space());
  for (const Equation& equation : model.equations()) vocabulary.add_unknown(equation.unknown.get_name());
  for (const std::string& name : names_of(model.parameters())) vocabulary.declared.insert(name);
  Scope scope(vocabulary, {});
  for (const ex& variable : variables_of(model)) scope.admit(ex_to<GiNaC::symbol>(variable));
  for (const GiNaC::symbol& parameter : model.parameters()) scope.admit(parameter);
  return scope;
}

std::vector<std::string> cases_of(const Model& model) {
  const ModelOrigin* origin = ModelOrigin::of(model);
  return origin != nullptr ? origin->file.case_names() : std::vector<std::string>();
}

std::vector<std::string> quantities_of(const Model& model) {
  const ModelOrigin* origin = ModelOrigin::of(model);
  return origin != nullptr ? origin->file.quantities : std::vector<std::string>();
}

std::vector<std::pair<std::string, ex>> given_values_of(const Model& model) {
  return scope_of(model).given_values();
}

std::map<std::string, std::string> typesetting_of(const Model& model) {
  const ModelOrigin* origin = ModelOrigin::of(model);
  return origin != nullptr ? origin->file.typesetting : std::map<std::string, std::string>();
}

}  // namespace odeseries
