#include "odeseries/algebra/constants/inexact_constants.h"

#include <cmath>
#include <map>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/base/limits.h"
#include "odeseries/formula/plain_text.h"

namespace odeseries {
namespace {

Inexact::Image image_of(const Coefficient& value);

Inexact::Image image_of_power(Inexact::Image base, const Coefficient& exponent) {
  if (exponent.is_number()) return Inexact::power_of(base, exponent.scale());
  return Inexact::stand_in("power " + std::to_string(base), image_of(exponent));
}

Inexact::Image image_of_call(const Builtin& function, const Coefficient& argument) {
  return function.family == Builtin::Family::exponential
             ? image_of_power(Inexact::stand_in(function.name), argument)
             : Inexact::stand_in(function.name, image_of(argument));
}

Inexact::Image image_of(const Generator& generator) {
  if (const auto& origin = generator.origin())
    return origin->base ? image_of_power(image_of(*origin->base), *origin->exponent)
                        : image_of_call(builtin_named("exp"), *origin->exponent);
  if (const Builtin* function = builtin_of(generator.value()))
    return image_of_call(*function, to_coefficient(generator.value().op(0)));
  return Inexact::stand_in(plain(generator.formula()));
}

Inexact::Image image_of(const Polynomial& polynomial) {
  std::vector<Inexact::Image> images;
  for (const Generator& generator : polynomial.generators()) images.push_back(image_of(generator));
  return polynomial.residue(images, Inexact::prime);
}

Inexact::Image image_of(const Coefficient& value) {
  if (value.inexact() != nullptr) return value.inexact()->image();
  Inexact::Image image = Inexact::product_of(Inexact::image_of(value.scale()), image_of(value.numerator()));
  for (const auto& [base, exponent] : value.denominator())
    image = Inexact::product_of(image, Inexact::power_of(image_of(base), -cln::cl_I(exponent)));
  return image;
}

/// Whatever is not finite may lie at a pole or at the edge of a domain, or only near one.
Coefficient if_finite(Inexact value) {
  if (!value.ball().is_finite()) ask_for_more_digits();
  return Coefficient(std::move(value));
}

}  // namespace

Inexact as_inexact(const Coefficient& value, long bits) {
  if (value.inexact() != nullptr) return *value.inexact();
  if (value.is_number()) return {value.scale(), bits};
  if (!value.is_constant()) ask_for_exact_values();
  Ball ball = tightly_enclosed(value, static_cast<int>(static_cast<double>(bits) * std::log10(2.0)));
  const Inexact::Image image = ball.is_zero() ? 0 : image_of(value);
  return {std::move(ball), image, bits};
}

Coefficient rounded_constant(const Coefficient& value, const Rounding& rounding) {
  // Up to a word above and below, a fraction costs about as much as a ball.
  constexpr std::size_t short_bytes = 32;
  if (!rounding || value.inexact() != nullptr || (value.is_number() && value.bytes() <= short_bytes))
    return value;
  return Coefficient(as_inexact(value, *rounding));
}

Coefficient inexact_power(const Inexact& base, const Coefficient& exponent) {
  const WorkingPrecision precision(base.bits());
  if (exponent == -1) return if_finite({1 / base.ball(), Inexact::inverse_of(base.image()), base.bits()});
  const bool is_whole = exponent.is_number() && cln::denominator(exponent.scale()) == 1;
  if (!is_whole && base.ball().sign() < 0) throw std::domain_error("is not real");
  return if_finite({base.ball().pow(enclose(exponent)), image_of_power(base.image(), exponent), base.bits()});
}

Coefficient inexact_call(const Builtin& function, const Inexact& argument) {
  const WorkingPrecision precision(argument.bits());
  if (function.room(argument.ball()).sign() < 0) throw std::domain_error("is not real");
  return if_finite(
      {argument.ball().call(function), image_of_call(function, Coefficient(argument)), argument.bits()});
}

Coefficient inexact_gamma(const Rational& argument, long bits) {
  constexpr std::size_t most_tables = 1000;
  // By the part of the argument in (0, 1].
  thread_local std::map<std::pair<long, Rational>, std::vector<Inexact>> tables;
  if (tables.size() > most_tables) tables.clear();
  const cln::cl_I shift = cln::ceiling1(argument) - 1;
  const Rational rest = argument - shift;
  if (shift > limits::exponent) return apply_builtin(builtin_named("Gamma"), argument);
  std::vector<Inexact>& table = tables[{bits, rest}];
  if (table.empty()) table.push_back(as_inexact(apply_builtin(builtin_named("Gamma"), rest), bits));
  while (cln::cl_I(table.size()) <= shift) table.push_back(table.back().scaled(rest + (table.size() - 1)));
  return Coefficient(table[cln::cl_I_to_ulong(shift)]);
}

std::optional<Rational> as_short_decimal(const Inexact& value, int digits) {
  // No fraction that is printed has an exponent past this.
  constexpr double widest_exponent = 1e5;
  const double exponent = value.ball().upper().log2() * std::log10(2.0);
  if (!(std::abs(exponent) < widest_exponent)) return std::nullopt;
  const WorkingPrecision precision(value.bits());
  const int shift = digits - static_cast<int>(std::floor(exponent));
  const Ball scaled = value.ball() * Ball(10).pow(shift);
  const Rational whole = cln::round1(scaled.to_float());
  if (!(scaled - Ball(whole)).contains_zero()) return std::nullopt;
  const Rational nearest = whole * unit_at(shift);
  return value.equals(nearest) ? std::optional(nearest) : std::nullopt;
}

}  // namespace odeseries
