#include "odeseries/methods/sampled/sampled_arithmetic.h"

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/model/builtins.h"
#include "odeseries/model/unspecified.h"

namespace odeseries {

long double as_long_double(const Coefficient& constant) {
  constexpr int digits = 36;
  const WorkingPrecision precision(spline_bits);
  return tightly_enclosed(constant, digits).to_long_double();
}

long double as_long_double(const ex& constant) { return as_long_double(to_coefficient(constant)); }

Values SampledArithmetic::call(const ex& model_call, const Values& argument) const {
  const Builtin& function = *builtin_of(model_call);
  const Values values = argument.apply(function.in_floats.wide);
  return function.entire ? values : watched(values);
}

/// Without symbols it can only be a quotient that reads 0/0 at one point, near which its derivatives cancel.
Values SampledArithmetic::call_unspecified(const ex& model_call, const std::vector<Values>& arguments) {
  const auto& call = ex_to<UnspecifiedCall>(model_call);
  const WorkingPrecision precision(2 * spline_bits * (call.orders()[0] + 2));
  const GiNaC::symbol place;
  const ex formula = without_removables(call.at({place}));
  Values values = arguments[0];
  for (long double& value : values) {
    if (!std::isfinite(value)) continue;
    const Ball argument(value);
    try {
      value = enclose(formula, {{place, argument}}).to_long_double();
      if (std::isnan(value))
        value = as_long_double(apply_unspecified(model_call, {cln::rational(argument.to_float())}));
    } catch (const std::domain_error&) {
      value = NAN;
    }
  }
  return values;
}

Values SampledArithmetic::convolve(const std::vector<Values>& a, const std::vector<Values>& b, std::size_t n,
                                   std::size_t first, std::size_t end) {
  Values total(a[0].size());
  for (std::size_t point = 0; point < total.size(); ++point) {
    long double sum = 0;
    for (std::size_t k = first; k < end; ++k) sum += a[k][point] * b[n - k][point];
    total[point] = sum;
  }
  return total;
}

Values sampled(const ex& function, const ex& variable, const Values& points) {
  const Tape tape({function}, {variable});
  return Expansion(tape, SampledArithmetic{points.size()}).extend({points})[0];
}

}  // namespace odeseries
