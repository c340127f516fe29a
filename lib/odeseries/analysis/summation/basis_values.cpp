#include "odeseries/analysis/summation/basis_values.h"

namespace odeseries {

Ball BasisValues::operator()(const Basis& basis) {
  if (basis.power < exponent_ || cln::minusp(exponent_)) {
    power_ = time_.pow(Ball(basis.power));
  } else if (basis.power > exponent_) {
    const auto [rise, fresh] = rises_.try_emplace(basis.power - exponent_);
    if (fresh) rise->second = time_.pow(Ball(rise->first));
    power_ = power_ * rise->second;
  }
  exponent_ = basis.power;
  const auto value_of = [&](const Coefficient& part) {
    return place_ != nullptr ? enclose(part, *place_) : enclose(part);
  };
  Ball value = power_;
  if (!basis.symbolic_power.is_zero()) value = time_.pow(value_of(basis.exponent()));
  if (basis.is_power()) return value;
  const auto [shape, fresh] =
      shapes_.try_emplace({.rate = basis.rate, .frequency = basis.frequency, .wave = basis.wave});
  if (fresh) shape->second = (value_of(basis.rate) * time_).call(builtin_named("exp"));
  if (fresh && basis.wave != Wave::none)
    shape->second = shape->second * (value_of(basis.frequency) * time_).call(function_of(basis.wave));
  return value * shape->second;
}

}  // namespace odeseries
