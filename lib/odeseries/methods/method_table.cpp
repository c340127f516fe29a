#include "odeseries/methods/method_table.h"

#include <algorithm>

#include "odeseries/base/error.h"
#include "odeseries/base/names.h"
#include "odeseries/methods/oscillation/lindstedt.h"
#include "odeseries/methods/recursions.h"
#include "odeseries/methods/transforms.h"

namespace odeseries {

const std::vector<MethodRow>& method_table() {
  using enum MethodRow::Option;
  constexpr unsigned in_powers = degree | style;
  constexpr unsigned with_guess = in_powers | closed_form | guess;
  constexpr unsigned with_sources = in_powers | closed_form;
  using Gives = MethodRow::Gives;
  constexpr const char* as_taylor = "gives the solution's own power series, so each of its terms is final.";
  static const std::vector<MethodRow> rows{
      {Method::adm, "adm", "ADM", "Adomian decomposition", Method::adm,
       "starts from the start values and the source.", with_sources | modified | transform, &adomian},
      {Method::picard, "picard", "Picard", "Picard iteration", Method::picard,
       "has higher terms that are provisional.", with_guess, &picard, nullptr, Gives::iterates},
      {Method::hpm, "hpm", "HPM", "Homotopy perturbation", Method::hpm,
       "has ADM's components if there is no source and no guess.", with_guess | transform,
       &homotopy_perturbation},
      {Method::taylor, "taylor", "Taylor", "Taylor series", Method::taylor, as_taylor, in_powers, &taylor,
       nullptr, Gives::components, taylor_objection},
      {Method::vim, "vim", "VIM", "Variational iteration", Method::vim, "has Picard's iterates.", with_guess,
       &variational_iteration, nullptr, Gives::iterates},
      {Method::ham, "ham", "HAM", "Homotopy analysis", Method::ham,
       "has HPM's components at hbar = -1, and otherwise changes the earlier powers at each order.",
       with_guess | hbar | transform, &homotopy_analysis},
      {Method::lindstedt, "lindstedt", "Lindstedt", "The Lindstedt-Poincare method", Method::lindstedt, "",
       small, nullptr, lindstedt, Gives::components, lindstedt_objection},
      {Method::dtm, "dtm", "DTM", "The differential transform method", Method::taylor, as_taylor, in_powers,
       &taylor, nullptr, Gives::components, taylor_objection},
      {Method::rpsm, "rpsm", "RPSM", "The residual power series method", Method::taylor, as_taylor, in_powers,
       &taylor, nullptr, Gives::components, taylor_objection},
      {Method::ladm, "ladm", "LADM", "Laplace-Adomian decomposition", Method::adm,
       "has ADM's components, as the transform only inverts the same linear part.",
       with_sources | modified | transform, &adomian, nullptr, Gives::components, transform_objection},
      {Method::djm, "djm", "DJM", "The method of Daftardar-Gejji and Jafari", Method::djm,
       "has ADM's first two components, and its sums are Picard's iterates from the first.",
       with_sources | transform, &daftardar_jafari, nullptr, Gives::differences},
      {Method::oham, "oham", "OHAM", "The optimal homotopy asymptotic method", Method::oham,
       "has ADM's components if C1 = -1 and the other constants are 0, and otherwise changes the earlier "
       "powers at each order.",
       with_guess | controls, &optimal_homotopy}};
  return rows;
}

const MethodRow& row_of(Method method) {
  const auto row = std::ranges::find(method_table(), method, &MethodRow::method);
  if (row == method_table().end())
    throw InputError("there is no such method", "choose among " + listed(method_keys()));
  return *row;
}

Method method_named(const std::string& key) {
  for (const MethodRow& row : method_table()) {
    if (lower_case(key) == row.key) return row.method;
  }
  throw InputError("there is no method '" + key + "' among " + listed(method_keys()),
                   suggestion(key, method_keys()));
}

std::vector<std::string> method_keys() { return mapped<std::string>(method_table(), &MethodRow::key); }

std::string objection_of(Method method, const Model& model) {
  const MethodRow& row = row_of(method);
  const std::string reason = row.objection != nullptr ? row.objection(model) : "";
  return reason.empty() ? "" : std::string("the ") + row.key + " method " + reason;
}

void require_fit(Method method, const Model& model) {
  if (const std::string reason = objection_of(method, model); !reason.empty())
    throw InputError(reason, "use `--method adm`");
}

void require_taken(unsigned option, const std::string& flag, const std::vector<Method>& methods) {
  std::vector<std::string> takers;
  for (const MethodRow& row : method_table()) {
    if (!row.takes(option)) continue;
    if (std::ranges::count(methods, row.method) > 0) return;
    takers.emplace_back(row.key);
  }
  throw InputError(flag + " has a meaning only for " + listed(takers),
                   "leave it out, or use --method " + takers[0]);
}

SeriesOptions for_method(SeriesOptions options, Method method) {
  const MethodRow& row = row_of(options.method = method);
  if (!row.takes(MethodRow::guess)) options.guesses.clear();
  if (!row.takes(MethodRow::hbar)) options.auxiliary = options.hbars = {};
  if (!row.takes(MethodRow::controls)) options.controls.clear();
  if (!row.takes(MethodRow::transform)) options.transform.reset();
  if (!row.takes(MethodRow::modified))
    std::tie(options.modified, options.spread_source) = std::pair(GiNaC::exmap(), false);
  if (row.takes(MethodRow::closed_form)) return options;
  options.diagonal = options.exact_sources = options.as_written = false;
  options.operators.clear();
  return options;
}

}  // namespace odeseries
