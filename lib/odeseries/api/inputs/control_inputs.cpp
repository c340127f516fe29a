// What --hbar gives HAM and OHAM.
#include <fmt/core.h>

#include "odeseries/api/inputs/inputs.h"
#include "odeseries/api/services.h"
#include "odeseries/base/names.h"
#include "odeseries/emit/documents/problems/residual_documents.h"
#include "odeseries/methods/method_table.h"
#include "odeseries/model/canonical.h"
#include "odeseries/read/option_text.h"

namespace odeseries::api {

void require_control_values(const Model& model, const SeriesOptions& options) {
  if (options.method == Method::oham && !symbols_of(controls_of(model, options)).empty())
    throw InputError("numbers need values for OHAM's constants",
                     "give them, as in --hbar -1,0.1, or fit them with --hbar best");
}

void Inputs::read_controls(const std::vector<Method>& methods, SeriesOptions& shared) {
  const auto is_asked = [&](Method method) { return std::ranges::count(methods, method) > 0; };
  if (!has_equations(*options_.hbar)) {
    const GiNaC::exvector values = expressions(*options_.hbar, "--hbar");
    if (values.size() > 1 && !is_asked(Method::oham))
      throw InputError("--hbar takes one number or symbol, or best",
                       "for one for each unknown, write f=-0.7,g=-1");
    if (is_asked(Method::oham)) shared.controls = values;
    if (is_asked(Method::ham)) shared.hbar = values[0];
    return;
  }
  const GiNaC::exvector unknowns = unknowns_of(model_);
  const GiNaC::exvector names = control_symbols(model_, std::max(shared.order, 20));
  for (const ex& name : is_asked(Method::oham) ? names : GiNaC::exvector())
    scope_.admit(ex_to<GiNaC::symbol>(name));
  Value given = *options_.hbar;
  // Between two values, a comma is no decimal comma.
  if (auto* text = std::get_if<std::string>(&given)) *text = joined(read_list(*text), "; ");
  for (const auto& entry : functions({given}, "--hbar")) {
    const auto is_it = [&](const ex& other) { return other.is_equal(entry.first); };
    if (const auto name = std::ranges::find_if(names, is_it); name != names.end() && is_asked(Method::oham)) {
      shared.controls.resize(names.size());
      shared.controls[name - names.begin()] = entry.second;
    } else if (is_asked(Method::ham) && std::ranges::any_of(unknowns, is_it)) {
      shared.hbars.insert(entry);
    } else {
      throw InputError("--hbar cannot give " + plain(entry.first) + " a value",
                       "name an unknown for ham, or a constant such as " + plain(names[0]) + " for oham");
    }
  }
}

void Inputs::fit_controls(const std::vector<Method>& methods, SeriesOptions& shared) {
  for (const Method method : {Method::ham, Method::oham}) {
    if (std::ranges::count(methods, method) == 0) continue;
    require_served(Use::best_hbar, model_, {method});
    auto best = std::ranges::find_if(chosen_hbars_, [&](const BestHbar& known) {
      return known.order == shared.order && known.method == method;
    });
    if (best == chosen_hbars_.end())
      best = chosen_hbars_.insert(
          best,
          SquaredResidual(model_, for_method(shared, method), residual_domain()).best_of_all(shared.order));
    best->give_to(model_, shared);
  }
}

ResidualDomain Inputs::residual_domain() {
  constexpr int intervals = 10;
  return {until(), axes(intervals), options_.uncut};
}

std::vector<std::string> Inputs::notes() const {
  return mapped<std::string>(chosen_hbars_, [&](const BestHbar& best) {
    return fmt::format("at order {}, the squared residual is least at {}, where it is {:.2g}", best.order,
                       plain(control_values(model_, best)), best.residual);
  });
}

}  // namespace odeseries::api
