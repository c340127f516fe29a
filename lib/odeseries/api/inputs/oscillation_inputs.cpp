#include "odeseries/algebra/conversion.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/base/names.h"
#include "odeseries/read/origin.h"

namespace odeseries::api {

Oscillation Inputs::oscillation(Method method, int order) const {
  for (const auto& [given, option, flag] :
       {std::tuple(options_.degree.has_value(), MethodRow::degree, "--degree"),
        {options_.hbar.has_value(), MethodRow::hbar, "--hbar"},
        {options_.transform.has_value(), MethodRow::transform, "--transform"},
        {!options_.modified.empty(), MethodRow::modified, "--modified"},
        {options_.as_written, MethodRow::closed_form, "--as-written"},
        {!options_.guesses.empty(), MethodRow::guess, "--guess"},
        {options_.exact_sources, MethodRow::closed_form, "--exact-sources"},
        {!options_.linear.empty(), MethodRow::closed_form, "--linear"},
        {options_.style.value_or(Style::expanded) != Style::expanded, MethodRow::style, "--style"}}) {
    if (given) require_taken(option, flag, methods());
  }
  if (options_.small.empty())
    throw InputError("the " + method_key(method) + " method needs a small parameter",
                     "name it, as in --small eps");
  const auto expansion = row_of(method).expansion;
  const SeriesOptions resources{.order = order, .progress = options_.progress};
  for (const GiNaC::symbol& parameter : model_.parameters()) {
    if (parameter.get_name() == options_.small) return expansion(model_, parameter, resources);
  }
  // It has a value, so the model is read again without that.
  const ModelOrigin* origin = ModelOrigin::of(model_);
  if (origin == nullptr || !scope_.was_used(options_.small))
    throw InputError("the model has no parameter '" + options_.small + "'",
                     suggestion(options_.small, names_of(model_.parameters())));
  Selection selection = origin->selection;
  const std::string stand_in = "small_" + options_.small;
  selection.assignments.push_back(options_.small + " = " + stand_in);
  Oscillation result = [&] {
    try {
      return expansion(ModelOrigin::read(origin->file, selection), named_symbol(stand_in), resources);
    } catch (const InputError& error) {
      std::string message = error.message();
      for (std::size_t at = 0; (at = message.find(stand_in, at)) != std::string::npos;)
        message.replace(at, stand_in.size(), options_.small);
      throw InputError(message, error.hint(), error.excerpt());
    }
  }();
  std::erase_if(result.parameters, [&](const ex& symbol) { return symbol.is_equal(result.small); });
  result.value = to_coefficient(Scope(scope_).value_of_name(options_.small));
  std::ranges::copy_if(symbols_of({to_ex(result.value)}), std::back_inserter(result.parameters),
                       [&](const ex& symbol) {
                         return std::ranges::none_of(result.parameters,
                                                     [&](const ex& known) { return known.is_equal(symbol); });
                       });
  result.small = named_symbol(options_.small);
  result.model = model_;
  return result;
}

}  // namespace odeseries::api
