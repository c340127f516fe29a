#include "odeseries/api/inputs/inputs.h"

#include <fmt/core.h>

#include "odeseries/analysis/accuracy/cycle.h"
#include "odeseries/api/content.h"
#include "odeseries/api/services.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/names.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/problems/space_documents.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/traits.h"
#include "odeseries/read/option_text.h"
#include "odeseries/read/origin.h"

namespace odeseries::api {
namespace {

GiNaC::exvector items_of(const ex& e) {
  return is_a<GiNaC::lst>(e) ? GiNaC::exvector(e.begin(), e.end()) : GiNaC::exvector{e};
}

/// The 0.1 of a program means 1/10.
ex without_float(const ex& e) {
  return is_a<numeric>(e) && ex_to<numeric>(e).is_real()
             ? numeric(cln::rationalize(cln::realpart(ex_to<numeric>(e).to_cl_N())))
             : e;
}

}  // namespace

bool is_given(const Value& value) { return value.index() != 0 || !std::get<std::string>(value).empty(); }

bool is_word(const Value& value, const std::string& word) {
  return value.index() == 0 && trimmed(std::get<std::string>(value)) == word;
}

bool has_equations(const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return text->find('=') != std::string::npos;
  return std::ranges::any_of(items_of(std::get<ex>(value)),
                             [](const ex& item) { return item.info(GiNaC::info_flags::relation); });
}

void give_once(GiNaC::exmap& values, const ex& unknown, const ex& value, const std::string& flag) {
  if (!values.emplace(unknown, value).first->second.is_equal(value))
    throw InputError(flag + " gives " + plain(unknown) + " two formulas", "keep the one that you mean");
}

void require_formulas_wanted(const Options& options) {
  if (options.uncut)
    throw InputError("--degree none gives numbers, and this command needs the terms as formulas",
                     "use it with eval, plot or residual");
}

int sole_order(const Options& options) {
  if (options.orders.size() > 1) throw InputError("this command takes one order", "give --order one number");
  return options.orders.empty() ? SeriesOptions().order : options.orders[0];
}

Pade pade_of(const Model& model, const PadeDegrees& degrees, const SeriesOptions& options,
             std::optional<int> digits) {
  for (const int degree : {degrees.numerator, degrees.denominator})
    require_between("a Pade degree", degree, 0, limits::order);
  return pade_approximants(model, degrees.numerator, degrees.denominator, options, digits);
}

Inputs::Inputs(const Model& model, Options options)
    : model_(model), options_(std::move(options)), scope_(scope_of(model)), fitter_(model) {
  for (const int order : options_.orders) require_between("the order", order, 0, limits::order);
  if (options_.uncut && options_.degree)
    throw InputError("--degree is given both as a number and as none", "keep the one that you mean");
}

GiNaC::exvector Inputs::expressions(const Value& value, const std::string& flag) {
  if (const auto* text = std::get_if<std::string>(&value)) return read_expressions(scope_, *text, flag);
  GiNaC::exvector items = items_of(std::get<ex>(value));
  if (items.empty()) throw InputError(flag + " is empty", "give it a value");
  std::ranges::transform(items, items.begin(), without_float);
  require_printable(items);
  return items;
}

std::vector<std::pair<ex, ex>> Inputs::equalities(const Value& value, const std::string& flag,
                                                  bool allow_new_symbols) {
  if (const auto* text = std::get_if<std::string>(&value))
    return read_equalities(scope_, *text, flag, allow_new_symbols);
  std::vector<std::pair<ex, ex>> sides;
  for (const ex& item : items_of(std::get<ex>(value))) {
    if (!item.info(GiNaC::info_flags::relation_equal))
      throw InputError(flag + " takes an equation", "write left == right");
    sides.emplace_back(without_float(item.lhs()), without_float(item.rhs()));
    require_printable({sides.back().first, sides.back().second});
  }
  return sides;
}

std::vector<Coefficient> Inputs::listed_constants(const Value& value, const std::string& flag) {
  constexpr double largest = 1e304;
  std::vector<Coefficient> values;
  for (const ex& item : expressions(value, flag)) {
    require_values(symbols_of({item}));
    values.push_back(to_coefficient(item));
    if (std::abs(approximate(values.back())) > largest)
      throw LimitError(flag + " takes values up to 1e300", "rescale time");
  }
  return values;
}

Coefficient Inputs::constant(const Value& value, const std::string& flag) {
  if (!is_given(value)) throw InputError(flag + " is required here", "give it a value");
  const std::vector<Coefficient> values = listed_constants(value, flag);
  if (values.size() != 1)
    throw InputError(flag + " takes one value here", "a decimal is written with a point");
  return values[0];
}

std::vector<Coefficient> Inputs::constants(const Value& value, const std::string& flag, int usual_steps) {
  if (!is_given(value))
    throw InputError(flag + " is required", "give a range such as 0:10:0.5, or a list such as 1,2,5");
  const auto* text = std::get_if<std::string>(&value);
  const auto range = text != nullptr ? read_range(*text) : std::nullopt;
  if (!range) return listed_constants(value, flag);

  const Coefficient first = constant(range->first, flag);
  const Coefficient last = constant(range->last, flag);
  if (!range->step) return evenly_spaced(first, last, usual_steps);
  const Coefficient step = constant(*range->step, flag);
  if (sign_of(step) == 0 || sign_of(step) * sign_of(last - first) < 0)
    throw InputError(flag +
                     " is FIRST:LAST:STEP, and this step never leads from the first value to the last");
  const Coefficient steps = (last - first) / step;
  const cln::cl_I count = steps.is_number() ? cln::floor1(steps.scale()) : cln::floor1(approximate(steps, 0));
  if (count > limits::table_rows)
    throw LimitError(fmt::format("{} gives more than the limit of {} values", flag, limits::table_rows),
                     "use a longer step");
  if (cln::zerop(count)) return {first};
  return evenly_spaced(first, first + step.scaled(count), cln::cl_I_to_int(count));
}

std::vector<Method> Inputs::methods(const std::vector<Method>& otherwise) const {
  std::vector<Method> distinct;
  for (const Method method : options_.methods) {
    if (std::ranges::count(distinct, method) == 0) distinct.push_back(method);
  }
  return distinct.empty() ? otherwise : distinct;
}

SeriesOptions Inputs::shared_options(const std::vector<Method>& methods, int order) {
  SeriesOptions shared{.order = order,
                       .degree = options_.degree,

                       .exact_sources = options_.exact_sources,
                       .threads = options_.threads,
                       .max_memory = options_.max_memory,
                       .progress = options_.progress,
                       .cancelled = options_.cancelled,
                       .boundary = options_.boundary,
                       .as_written = options_.as_written,
                       .transform = options_.transform};
  if (!shared.boundary && traits(model_).boundary &&
      std::ranges::count(methods, Method::taylor, terms_of) > 0)
    shared.boundary = Boundary::constants;
  read_operators(shared);
  read_auxiliary(shared);
  shared.guesses = functions(options_.guesses, "--guess");
  std::vector<Value> modified = options_.modified;
  shared.spread_source =
      std::erase_if(modified, [](const Value& value) { return is_word(value, "series"); }) > 0;
  shared.modified = functions(modified, "--modified");
  require_variable_used(shared);
  for (const auto& [given, option, flag] : std::initializer_list<std::tuple<bool, unsigned, const char*>>{
           {!shared.auxiliary.empty(), MethodRow::hbar, "--auxiliary"},
           {!shared.guesses.empty(), MethodRow::guess, "--guess"},
           {!options_.small.empty(), MethodRow::small, "--small"},
           {is_modified(shared), MethodRow::modified, "--modified"},
           {shared.as_written, MethodRow::closed_form, "--as-written"},
           {shared.transform.has_value(), MethodRow::transform, "--transform"},
           {options_.hbar.has_value(), MethodRow::hbar | MethodRow::controls, "--hbar"}}) {
    if (given) require_taken(option, flag, methods);
  }
  if (options_.hbar)
    is_word(*options_.hbar, "best") ? fit_controls(methods, shared) : read_controls(methods, shared);
  return shared;
}

GiNaC::exmap Inputs::guesses() {
  const SeriesOptions shared{.guesses = functions(options_.guesses, "--guess")};
  require_variable_used(shared);
  return shared.guesses;
}

GiNaC::exmap Inputs::functions(const std::vector<Value>& values, const std::string& flag) {
  GiNaC::exmap all;
  for (const Value& value : values) {
    for (const auto& [unknown, function] : equalities(value, flag, true))
      give_once(all, unknown, function, flag);
  }
  return all;
}

void Inputs::read_operators(SeriesOptions& shared) {
  if (options_.linear.empty() || is_identifier(options_.linear)) {
    shared.diagonal = read_choice(options_.linear, "--linear", {"derivative", "diagonal"}) == 1;
    return;
  }
  for (const ex& own : read_expressions(scope_, options_.linear, "--linear")) {
    GiNaC::exvector held = unknowns_of(model_);
    std::erase_if(held, [&](const ex& unknown) { return !own.has(unknown); });
    if (held.size() != 1)
      throw InputError("each L holds just one unknown, and " + plain(own) + " does not",
                       "give --linear once for each unknown");
    if (!shared.operators.emplace(held[0], own).second)
      throw InputError(plain(held[0]) + " has two L", "keep one --linear for it");
  }
}

void Inputs::read_auxiliary(SeriesOptions& shared) {
  GiNaC::exmap own;
  for (const Value& value : options_.auxiliary) {
    if (has_equations(value)) {
      for (const auto& [unknown, function] : equalities(value, "--auxiliary", true))
        give_once(own, unknown, function, "--auxiliary");
      continue;
    }
    const GiNaC::exvector functions = expressions(value, "--auxiliary");
    if (functions.size() != 1)
      throw InputError("--auxiliary takes one function", "for one unknown, write 'f = ...'");
    for (const ex& unknown : unknowns_of(model_))
      give_once(shared.auxiliary, unknown, functions[0], "--auxiliary");
  }
  for (const auto& [unknown, function] : own) shared.auxiliary[unknown] = function;
  std::erase_if(shared.auxiliary, [](const auto& entry) { return entry.second.is_equal(1); });
}

/// A boundary value problem seldom names its variable, which is then t, while its author writes x.
void Inputs::require_variable_used(const SeriesOptions& shared) const {
  if (!traits(model_).boundary || scope_.vocabulary().names_variable) return;
  for (const GiNaC::exmap* given : {&shared.guesses, &shared.auxiliary, &shared.modified}) {
    for (const auto& entry : *given) {
      for (const std::string& name : names_of(symbols_of({entry.second}))) {
        if (entry.second.has(model_.variable()) || scope_.vocabulary().all.contains(name) ||
            !std::set<std::string>{"x", "y", "z", "r", "eta", "xi", "zeta"}.contains(name))
          continue;
        throw InputError("the independent variable is " + model_.variable().get_name() + ", so " + name +
                             " would be a constant here",
                         "add `independent " + name + "` to the model");
      }
    }
  }
}

std::optional<Coefficient> Inputs::until() {
  return is_given(options_.until) ? std::optional(constant(options_.until, "--until")) : std::nullopt;
}

Coefficient Inputs::end(const Value& value, const std::string& flag) {
  for (const ex& e : is_given(value) || traits(model_).boundary ? GiNaC::exvector() : integrals_in(model_)) {
    const ex upper = Integral(e).upper;
    if (symbols_of({upper}).empty() && !upper.is_equal(model_.start_point())) return to_coefficient(upper);
  }
  return is_given(value) || !traits(model_).boundary ? constant(value, flag) : fitter_.natural_end();
}

std::vector<Quantity> Inputs::quantities(const std::vector<std::string>& names) const {
  std::vector<std::string> unknowns;
  for (const Equation& equation : model_.equations()) unknowns.push_back(equation.unknown.get_name());
  std::vector<Quantity> found;
  for (const std::string& name : names) {
    const std::size_t letters = name.find_last_not_of('\'') + 1;
    if (letters == 0)
      throw InputError("--unknowns takes names, such as " + unknowns[0] + " or " + unknowns[0] + "'");
    found.push_back({read_choice(name.substr(0, letters), "--unknowns", unknowns),
                     static_cast<int>(name.size() - letters)});
    const std::size_t highest = model_.equations()[found.back().unknown].start_values.size();
    if (name.size() - letters > highest)
      throw InputError(name + " is past the order of its equation", "ask for a lower derivative");
  }
  return found;
}

SeriesOptions Inputs::series_options() {
  require_formulas_wanted(options_);
  const std::vector<Method> named = methods();
  if (named.size() > 1)
    throw InputError("this command takes one method",
                     "give --method one name; compare, eval and plot take several");
  SeriesOptions options = shared_options(named, sole_order(options_));
  options.method = named[0];
  return options;
}

std::vector<SeriesOptions> Inputs::variants() {
  const std::vector<Method> named = methods();
  if (named.size() == 1 && options_.orders.size() <= 1) {
    SeriesOptions sole = shared_options(named, sole_order(options_));
    sole.method = named[0];
    return {sole};
  }
  std::vector<SeriesOptions> all;
  for (const Method method : named) {
    for (const int order : options_.orders.empty() ? std::vector{sole_order(options_)} : options_.orders)
      all.push_back(for_method(shared_options(named, order), method));
  }
  return all;
}

std::vector<Approximant> Inputs::approximants(const std::vector<PadeDegrees>& pade,
                                              std::optional<int> digits) {
  if (std::ranges::any_of(methods(), is_in_time)) require_values(model_);
  if (!pade.empty()) require_served(Use::pade, model_);
  const std::vector<SeriesOptions> all = variants();
  for (const SeriesOptions& options : all) require_control_values(model_, options);
  if (!model_.side_conditions().empty())
    std::ranges::copy(side_warnings(model_, side_verdicts(solve(model_, all.back()))),
                      std::back_inserter(warnings_));
  const int wanted = std::max(digits.value_or(0), EvaluationOptions().digits);
  std::vector<Approximant> found;
  for (const SeriesOptions& options : all)
    found.push_back(is_in_time(options.method) ? fitter_.approximant(options, wanted, options_.uncut)
                                               : approximant_of(oscillation(options.method, options.order)));
  if (const std::optional<int> degree =
          traits(model_).fredholm && !options_.uncut ? as_solved(model_, all.back()).degree : std::nullopt)
    warnings_.push_back(fmt::format(
        "integrands are expanded to degree {}, so the errors are those of that expansion too", *degree));
  for (const PadeDegrees& degrees : pade) {
    const int terms =
        std::clamp(degrees.numerator, 0, limits::order) + std::clamp(degrees.denominator, 0, limits::order);
    const auto [model, options] = fitter_.with_values(
        traits(model_).boundary
            ? own_series_options(model_, all[0], Basis::of_power(pade_step(model_)).weight * terms)
            : all[0]);
    found.push_back(approximant_of(pade_of(model, degrees, options, wanted), model));
  }
  return found;
}

}  // namespace odeseries::api
