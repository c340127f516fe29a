#include "odeseries/analysis/flow/series_start.h"

#include <algorithm>
#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/methods/solution.h"

namespace odeseries {

SeriesStart series_start(const Flow& flow, double bits) {
  constexpr int degree = 12;
  const Model& model = *flow.singular_model;
  const int top = degree + static_cast<int>(flow.states.size());
  const Solution solution = solve(model, {.method = Method::taylor, .order = top});
  SeriesStart start{GiNaC::exvector(flow.states.size()), 0};
  double log_radius = 0;
  for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
    const Term sum = solution.sum(i);
    for (const auto& [basis, coefficient] : sum.entries()) {
      const double rise = cln::double_approx(basis.power - sum.entries()[0].basis.power);
      if (rise > 0)
        log_radius =
            std::min(log_radius,
                     -tightly_enclosed(coefficient / sum.entries()[0].coefficient, 1).upper().log2() / rise);
    }
    for (std::size_t k = 0; k < model.equations()[i].start_values.size(); ++k)
      start.rates[flow.unknown_states[i] + k] =
          to_ex(differentiate(sum, static_cast<int>(k) + 1), elapsed_time(model));
  }
  start.log_length = log_radius - bits / degree;
  return start;
}

}  // namespace odeseries
