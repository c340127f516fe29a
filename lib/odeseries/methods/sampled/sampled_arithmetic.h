#pragma once

#include <functional>

#include "odeseries/algebra/coefficient.h"
#include "odeseries/algebra/recurrences/expansion.h"
#include "odeseries/methods/sampled/mesh.h"

namespace odeseries {

long double as_long_double(const Coefficient& constant);
long double as_long_double(const ex& constant);

/// Lets an Expansion run at many points at once.
struct SampledArithmetic {
  using Value = Values;
  using Constant = long double;
  static constexpr bool is_exact = false;

  struct Sum {
    void add(const Values& part) { sum += part; }
    Values total() { return std::move(sum); }

    Values sum;
  };

  Sum sum() const { return {Values(points)}; }
  static Constant constant(const ex& e) { return as_long_double(e); }
  static Constant exponent(const ex& e) { return as_long_double(e); }
  static Constant whole(int number) { return number; }
  Values value(Constant constant) const { return Values(constant, points); }
  static bool is_zero(const Values& values) { return peak_of(values) == 0; }
  Values inverse(const Values& values) const { return watched(1.0L / values); }
  Values power(const Values& base, Constant exponent) const {
    return exponent < 0 ? watched(std::pow(base, exponent)) : std::pow(base, exponent);
  }
  Values call(const ex& model_call, const Values& argument) const;
  static Values call_unspecified(const ex& model_call, const std::vector<Values>& arguments);
  static Values kept(const Tape& /*tape*/, std::size_t /*node*/, int /*order*/, Values values) {
    return values;
  }
  static Values convolve(const std::vector<Values>& a, const std::vector<Values>& b, std::size_t n,
                         std::size_t first, std::size_t end);

  std::size_t points;
  std::function<Values(const ex&, const Values&)> integrated{};
  /// Is shown each part that can have a pole.
  std::function<void(const Values&)> watch{};

 private:
  Values watched(Values values) const {
    if (watch) watch(values);
    return values;
  }
};

/// `function` of `variable`, at each of `points`.
Values sampled(const ex& function, const ex& variable, const Values& points);

}  // namespace odeseries
