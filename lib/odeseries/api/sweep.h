#pragma once

#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/api/services.h"
#include "odeseries/base/error.h"

namespace odeseries::api {

struct SweptModels {
  std::vector<std::string> parameters;
  std::vector<std::pair<std::vector<Coefficient>, Model>> models;
};

/// The model read again for each value in the text of --sweep. A value can change its kind, so it is these
/// that the use must serve.
SweptModels swept_models(const Model& model, const std::string& text, Use use,
                         const std::vector<Method>& methods = {});
/// What the model itself must be fit for.
inline Use unless_swept(Use use, const std::string& sweep) { return sweep.empty() ? use : Use::show; }

/// "for a = 1, ", to stand before a message; empty without a parameter.
std::string sweep_place(const std::vector<std::string>& parameters, const std::vector<Coefficient>& values);

/// `compute` for each of those. An error says which value it arose for.
template <class Compute>
auto sweep_over(const SweptModels& swept, Compute compute) {
  Sweep<decltype(compute(swept.models[0].second, ""))> sweep{swept.parameters, {}};
  for (const auto& [values, model] : swept.models) {
    const std::string where = sweep_place(swept.parameters, values);
    try {
      sweep.members.push_back({values, model, compute(model, where)});
    } catch (const InputError& error) {
      if (where.empty()) throw;
      throw InputError(where + error.message(), error.hint());
    }
  }
  return sweep;
}

}  // namespace odeseries::api
