#include "odeseries/api/inputs.h"

#include <fmt/format.h>

#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/api/content.h"
#include "odeseries/base/limits.h"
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
    : model_(model), options_(std::move(options)), scope_(scope_of(model)) {
  for (const int order : options_.orders) require_between("the order", order, 0, limits::order);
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

std::vector<Coefficient> Inputs::constants(const Value& value, const std::string& flag) {
  constexpr int usual_steps = 10;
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
                       .diagonal = read_choice(options_.linear, "--linear", {"derivative", "diagonal"}) == 1,
                       .exact_sources = options_.exact_sources,
                       .threads = options_.threads,
                       .max_memory = options_.max_memory,
                       .progress = options_.progress,
                       .cancelled = options_.cancelled};
  for (const Value& value : options_.guesses) {
    for (const auto& [unknown, guess] : equalities(value, "--guess", true)) shared.guesses[unknown] = guess;
  }
  if (options_.hbar) {
    if (std::ranges::count(methods, Method::ham) == 0)
      throw InputError("hbar has a meaning only for HAM", "use --hbar with --method ham");
    const GiNaC::exvector values = expressions(*options_.hbar, "--hbar");
    if (values.size() != 1) throw InputError("--hbar takes one number or symbol");
    shared.hbar = values[0];
  }
  if (!shared.guesses.empty()) require_use_for_guess(methods);
  return shared;
}

SeriesOptions Inputs::series_options() {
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
  if (named.size() == 1 && options_.orders.size() <= 1) return {series_options()};
  std::vector<SeriesOptions> all;
  for (const Method method : named) {
    for (const int order : options_.orders.empty() ? std::vector{sole_order(options_)} : options_.orders)
      all.push_back(for_method(shared_options(named, order), method));
  }
  return all;
}

std::vector<Approximant> Inputs::approximants(const std::vector<PadeDegrees>& pade,
                                              std::optional<int> digits) {
  require_values(model_);
  const std::vector<SeriesOptions> all = variants();
  const int wanted = std::max(digits.value_or(0), EvaluationOptions().digits);
  std::vector<Approximant> found;
  for (const SeriesOptions& options : all)
    found.push_back(approximant_of(solve_for_values(model_, options, wanted)));
  for (const PadeDegrees& degrees : pade)
    found.push_back(approximant_of(pade_of(model_, degrees, all[0], wanted), model_));
  return found;
}

}  // namespace odeseries::api
