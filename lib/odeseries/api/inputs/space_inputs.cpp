// The inputs of a PDE, and an exact solution.
#include "odeseries/algebra/conversion.h"
#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/analysis/closed_form/closed_form.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/api/services.h"
#include "odeseries/base/error.h"
#include "odeseries/base/names.h"
#include "odeseries/model/classes/space.h"
#include "odeseries/model/traits.h"
#include "odeseries/read/option_text.h"

namespace odeseries::api {
namespace {

/// The text after each NAME=, where a comma may also stand inside a list of values.
std::map<std::string, std::string> texts_by_name(const std::string& text) {
  std::map<std::string, std::string> texts;
  std::string name;
  for (const std::string& item : text.empty() ? std::vector<std::string>() : read_list(text)) {
    const std::size_t equals = item.find('=');
    if (equals != std::string::npos) name = trimmed(item.substr(0, equals));
    if (name.empty()) throw InputError("--space is written x=0:1:0.25, not '" + text + "'");
    if (equals != std::string::npos && texts.contains(name))
      throw InputError("--space gives " + name + " twice");
    texts[name] += equals != std::string::npos ? item.substr(equals + 1) : ',' + item;
  }
  return texts;
}

/// The least and the greatest value that the side conditions give a space variable, if those are two numbers.
std::optional<std::pair<Coefficient, Coefficient>> between_sides(const Model& model, std::size_t variable) {
  std::vector<Coefficient> values;
  for (const Condition& condition : model.side_conditions()) {
    for (const ex& value : side_values_in(condition.left - condition.right)) {
      const ex coordinate = value.op(1).op(variable);
      if (symbols_of({coordinate}).empty() && !coordinate.has(infinity()))
        values.push_back(to_coefficient(coordinate));
    }
  }
  if (values.empty()) return std::nullopt;
  const auto [low, high] =
      std::ranges::minmax(values, {}, [](const Coefficient& value) { return approximate(value); });
  return low == high ? std::nullopt : std::optional(std::pair(low, high));
}

}  // namespace

std::optional<ExactSolution> Inputs::exact() {
  GiNaC::exmap claimed;
  if (options_.exact.empty()) {
    if (!traits(model_).space) return std::nullopt;
    require_values(model_);
    const ClosedForm form =
        find_closed_form(model_, {.threads = options_.threads, .max_memory = options_.max_memory});
    if (!form.is_complete() && form.was_cut_short)
      warnings_.emplace_back(
          "the search for a closed form was given up; `closed-form` searches longer, and --exact takes what "
          "it finds");
    if (!form.is_complete()) return std::nullopt;
    for (std::size_t i = 0; i < form.unknowns.size(); ++i)
      claimed[model_.equations()[i].unknown] = *form.unknowns[i].sum;
    ExactSolution found = verify_exact(model_, claimed);
    found.evidence.means = Evidence::Means::guessed_formula;
    return found;
  }
  for (const Value& value : options_.exact) {
    for (const auto& [unknown, formula] : equalities(value, "--exact", false))
      give_once(claimed, unknown, formula, "--exact");
  }
  return verify_exact(model_, claimed);
}

std::vector<std::vector<Coefficient>> Inputs::axes(int intervals, bool fallback) {
  if (!options_.space.empty()) require_served(Use::map, model_);
  const std::vector<std::string> names = names_of(model_.space());
  const std::map<std::string, std::string> texts = texts_by_name(options_.space);
  for (const auto& entry : texts) read_choice(entry.first, "--space", names);
  std::vector<std::vector<Coefficient>> all;
  for (const std::string& name : names) {
    const auto sides = between_sides(model_, all.size());
    if (!texts.contains(name) && !sides && !fallback)
      throw InputError(name + " has no values", "give them, as in --space " + name + "=0:1:0.25");
    all.push_back(texts.contains(name)
                      ? constants(texts.at(name), "--space", intervals)
                      : evenly_spaced(sides ? sides->first : 0, sides ? sides->second : 1, intervals));
  }
  return all;
}

}  // namespace odeseries::api
