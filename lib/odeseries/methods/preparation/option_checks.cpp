#include "odeseries/methods/preparation/option_checks.h"

#include <fmt/core.h>

#include "odeseries/base/error.h"
#include "odeseries/base/limits.h"
#include "odeseries/methods/method_table.h"
#include "odeseries/model/builtins.h"
#include "odeseries/model/classes/conditions.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/classes/time_roots.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

void require_closed_form_possible(const Model& model, const SeriesOptions& options) {
  if (!options.diagonal && !options.exact_sources && options.operators.empty()) return;
  const std::string closed = options.diagonal        ? "--linear diagonal"
                             : options.exact_sources ? "--exact-sources"
                                                     : "--linear";
  if (traits(model).fractional_powers())
    throw InputError("integration in closed form needs whole powers of " + model.variable().get_name() +
                         ", and this solution has others",
                     "leave out " + closed);
  require_taken(MethodRow::closed_form, closed, {options.method});
  if (options.degree)
    throw InputError("a degree has no meaning for terms in closed form, which are exact",
                     "leave out --degree or " + closed);
  if (options.diagonal && !options.operators.empty())
    throw InputError("--linear is either diagonal or an operator of your own", "keep one");
}

/// In y' = v, v' = f(y) with y(0) and y(1), nothing fixes v's constant, so L has no inverse.
bool has_conditions_for_each_unknown(const Model& model) {
  return std::ranges::all_of(model.equations(), [&](const Equation& equation) {
    return std::ranges::count_if(model.conditions(), [&](const Condition& condition) {
             return (condition.left - condition.right).has(equation.unknown);
           }) >= std::ssize(equation.start_values);
  });
}

void require_constants(const Model& model, const SeriesOptions& options) {
  const GiNaC::exvector all = variables_of(model);
  const GiNaC::exset varying(all.begin(), all.end());
  GiNaC::exvector hbars{options.hbar};
  for (const auto& [unknown, hbar] : options.hbars) {
    if (!is_symbol(unknown)) throw InputError("each hbar must be given by its unknown");
    index_of(ex_to<GiNaC::symbol>(unknown), model);
    hbars.push_back(hbar);
  }
  if (std::ranges::any_of(hbars,
                          [&](const ex& hbar) { return hbar.is_zero() || contains_any(hbar, varying); }))
    throw InputError("hbar must be a constant other than 0");
  if (std::ranges::any_of(options.controls,
                          [&](const ex& control) { return contains_any(control, varying); }))
    throw InputError("the coefficients of OHAM's auxiliary function must be constants");
}

void require_functions_of_time(const Model& model, const GiNaC::exmap& functions, const std::string& what) {
  const GiNaC::exvector all = unknowns_of(model);
  const GiNaC::exset unknowns(all.begin(), all.end());
  for (const auto& [unknown, function] : functions) {
    if (unknowns.contains(unknown) && !contains_any(function, unknowns)) continue;
    throw InputError(what + " has an unknown on the left and a function of " + model.variable().get_name() +
                     " on the right");
  }
}

}  // namespace

bool meets_conditions(const Model& model, const SeriesOptions& options) {
  if (!traits(model).boundary) return false;
  if (options.boundary) return options.boundary == api::Boundary::each;
  if (terms_of(options.method) == Method::taylor || options.spread_source ||
      !has_conditions_for_each_unknown(model))
    return false;
  return !traits(model).half_line || options.diagonal || !options.operators.empty();
}

bool prefers_closed_form(const Model& model, const SeriesOptions& options) {
  if (!options.modified.empty() && !traits(model).fractional_powers()) return true;
  if (terms_of(options.method) == Method::taylor || !traits(model).integrals) return false;
  if (traits(model).regular_kernel) return prefers_closed_form(integral_form(model), options);
  return traits(model).fredholm ||
         (!traits(model).fractional_powers() &&
          std::ranges::any_of(model.equations(), [&](const Equation& equation) {
            return contains(equation.right_side, [&](const ex& part) {
              return builtin_of(part) != nullptr && contains_any(part, {model.variable(), dummy_mark()});
            });
          }));
}

bool is_in_closed_form(const Model& model, const SeriesOptions& options) {
  return options.diagonal || options.exact_sources || !options.operators.empty() ||
         (!options.degree && (meets_conditions(model, options) || !options.auxiliary.empty() ||
                              prefers_closed_form(model, options)));
}

void require_meaningful(const Model& model, const SeriesOptions& options) {
  require_closed_form_possible(model, options);
  if (options.degree && *options.degree < 0) throw InputError("the degree must be 0 or more");
  if (options.degree > limits::order)
    throw LimitError(fmt::format("the degree is past the limit of {}", limits::order), "lower --degree");
  if (options.boundary && !traits(model).boundary)
    throw InputError(traits(model).space
                         ? "a series in the time cannot impose side conditions"
                         : "--boundary has a meaning only with conditions at more than one point",
                     "leave it out");
  if ((terms_of(options.method) == Method::taylor || options.spread_source) &&
      meets_conditions(model, options))
    throw InputError("Taylor terms cannot each meet conditions at a second point",
                     "use --boundary constants");
  if (!options.guesses.empty()) require_taken(MethodRow::guess, "--guess", {options.method});
  if (!options.auxiliary.empty()) require_taken(MethodRow::hbar, "--auxiliary", {options.method});
  require_functions_of_time(model, options.guesses, "a guess");
  require_functions_of_time(model, options.auxiliary, "an auxiliary function");
  if (std::ranges::any_of(options.auxiliary, [](const auto& entry) { return entry.second.is_zero(); }))
    throw InputError("the auxiliary function must not be 0");
  for (const auto& entry : options.operators) {
    if (!is_symbol(entry.first)) throw InputError("each L must be given by its unknown");
    index_of(ex_to<GiNaC::symbol>(entry.first), model);
  }
  require_constants(model, options);
  for (const auto& [given, option, flag] :
       {std::tuple(is_modified(options), MethodRow::modified, "--modified"),
        {options.transform.has_value(), MethodRow::transform, "--transform"},
        {options.as_written, MethodRow::closed_form, "--as-written"}}) {
    if (given) require_taken(option, flag, {options.method});
  }
  require_functions_of_time(model, options.modified, "--modified");
  if (options.spread_source && !options.modified.empty())
    throw InputError("--modified is either series or a first component of your own", "keep one");
  if (options.as_written &&
      std::ranges::any_of(model.equations(), [](const Equation& one) { return one.order.is_zero(); }))
    throw InputError(
        "an integral equation, or a derivative that one defines, is always taken solved for its unknown",
        "leave out --as-written");
  if (options.as_written && options.diagonal)
    throw InputError("--linear diagonal takes its terms from the solved equations",
                     "give an L of your own, or leave out --as-written");
}

}  // namespace odeseries
