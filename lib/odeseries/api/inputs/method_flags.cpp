#include "odeseries/api/inputs/method_flags.h"

#include "odeseries/base/error.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/names.h"
#include "odeseries/methods/solution.h"
#include "odeseries/methods/transforms.h"
#include "odeseries/read/claims/recorded_options.h"
#include "odeseries/read/option_text.h"

namespace odeseries::api {

void apply_method_flag(const std::string& flag, const std::string& text, Options& options) {
  if (flag == "--method" || flag == "--methods") {
    for (const std::string& key : read_list(text)) options.methods.push_back(method_named(key));
  } else if (flag == "--order" || flag == "--orders") {
    for (const std::string& item : read_list(text))
      options.orders.push_back(read_whole_number(item, "--order", 0, limits::order));
  } else if (flag == "--degree") {
    options.uncut = lower_case(trimmed(text)) == "none";
    if (!options.uncut) options.degree = read_whole_number(text, flag, 0, limits::order);
  } else if (flag == "--linear") {
    const auto is_name = [](const std::string& given) { return given.empty() || is_identifier(given); };
    if (!options.linear.empty() && options.linear != text && (is_name(text) || is_name(options.linear)))
      throw InputError("--linear is given both as '" + options.linear + "' and as '" + text + "'",
                       "keep the one that you mean");
    options.linear = is_name(options.linear) ? text : options.linear + "; " + text;
  } else if (flag == "--boundary") {
    options.boundary = static_cast<Boundary>(read_choice(text, flag, {"each", "constants"}));
  } else if (flag == "--auxiliary") {
    options.auxiliary.emplace_back(text);
  } else if (flag == "--exact-sources") {
    options.exact_sources = read_choice(text, flag, {"true", "false"}) == 0;
  } else if (flag == "--as-written") {
    options.as_written = read_choice(text, flag, {"true", "false"}) == 0;
  } else if (flag == "--modified") {
    options.modified.emplace_back(text);
  } else if (flag == "--transform") {
    options.transform =
        transform_table()[read_choice(lower_case(text), flag,
                                      mapped<std::string>(transform_table(), &TransformRow::key))]
            .transform;
  } else if (flag == "--guess") {
    options.guesses.emplace_back(text);
  } else if (flag == "--small") {
    options.small = text;
  } else if (flag == "--hbar") {
    options.hbar = text;
  } else {
    throw InputError(flag + " is no option of a method");
  }
}

bool all_in_time(const std::vector<Method>& methods) { return std::ranges::all_of(methods, is_in_time); }

Options with_recorded_options(Options given, const Source& claim) {
  Options recorded;
  try {
    for (const auto& [flag, text] : recorded_options(claim)) apply_method_flag(flag, text, recorded);
  } catch (const InputError& error) {
    throw InputError("the claim's `options:` comment cannot be read: " + error.message(),
                     "correct or delete it");
  }
  if (!given.methods.empty() && given.methods != recorded.methods) return given;
  given.methods = recorded.methods;
  if (given.orders.empty()) given.orders = recorded.orders;
  if (given.guesses.empty()) given.guesses = recorded.guesses;
  if (given.linear.empty()) given.linear = recorded.linear;
  if (given.auxiliary.empty()) given.auxiliary = recorded.auxiliary;
  if (!given.boundary) given.boundary = recorded.boundary;
  if (!given.degree) given.degree = recorded.degree;
  if (given.small.empty()) given.small = recorded.small;
  if (!given.hbar) given.hbar = recorded.hbar;
  if (given.modified.empty()) given.modified = recorded.modified;
  given.as_written = given.as_written || recorded.as_written;
  given.exact_sources = given.exact_sources || recorded.exact_sources;
  return given;
}

}  // namespace odeseries::api
