#include "odeseries/api/sweep.h"

#include <fmt/core.h>

#include <sstream>

#include "odeseries/base/names.h"
#include "odeseries/emit/documents/sweep_documents.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"
#include "odeseries/read/origin.h"

namespace odeseries::api {

namespace {

/// Multiplies `choices` by the values of one more parameter.
void add_parameter(const Model& model, const std::string& text, std::vector<std::string>& parameters,
                   std::vector<std::vector<Coefficient>>& choices) {
  constexpr std::size_t most_values = 200;
  constexpr std::size_t most_pairs = 2000;
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos)
    throw InputError("--sweep is written NAME=1,2,5 or NAME=0:1:0.25, not '" + text + "'");
  const std::string name = trimmed(text.substr(0, equals));
  if (!is_identifier(name)) throw InputError("--sweep takes the name of a parameter, not '" + name + "'");
  if (std::ranges::count(parameters, name) > 0)
    throw InputError(name + " is swept twice", "keep the one that you mean");
  if (parameters.size() == 2)
    throw InputError("--sweep takes one parameter or two", "give the third a value with --set");
  parameters.push_back(name);
  const std::vector<Coefficient> values = Inputs(model, {}).constants(text.substr(equals + 1), "--sweep");
  if (values.size() > most_values || values.size() * choices.size() > most_pairs)
    throw LimitError(fmt::format("--sweep takes up to {} values, and {} pairs", most_values, most_pairs),
                     "use a longer step");
  std::vector<std::vector<Coefficient>> longer;
  for (const std::vector<Coefficient>& choice : choices) {
    for (const Coefficient& value : values) longer.emplace_back(choice).push_back(value);
  }
  choices = std::move(longer);
}

}  // namespace

SweptModels swept_models(const Model& model, const std::string& text, Use use,
                         const std::vector<Method>& methods) {
  const ModelOrigin* origin = ModelOrigin::of(model);
  if (origin == nullptr)
    throw InputError("a sweep needs a model that was read from text", "build a model for each value");
  SweptModels swept;
  std::vector<std::vector<Coefficient>> choices(1);
  std::istringstream parts(text);
  for (std::string part; std::getline(parts, part, ';');)
    add_parameter(model, part, swept.parameters, choices);
  for (const std::vector<Coefficient>& values : choices) {
    Selection selection = origin->selection;
    for (std::size_t k = 0; k < values.size(); ++k)
      selection.assignments.push_back(swept.parameters[k] + " = " + plain(to_ex(values[k])));
    swept.models.emplace_back(values, ModelOrigin::read(origin->file, selection));
  }
  sweep_over(swept, [&](const Model& one, const std::string& /*place*/) {
    require_served(use, one, methods);
    return true;
  });
  return swept;
}

std::string sweep_place(const std::vector<std::string>& parameters, const std::vector<Coefficient>& values) {
  return parameters.empty() ? "" : "for " + plain(swept_text(parameters, values)) + ", ";
}

}  // namespace odeseries::api
