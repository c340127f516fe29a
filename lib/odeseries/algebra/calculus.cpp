#include "odeseries/algebra/calculus.h"

#include <algorithm>
#include <array>
#include <map>
#include "odeseries/algebra/constants/inexact_constants.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/elementary.h"

namespace odeseries {
namespace {

using Entries = std::vector<Term::Entry>;

Term::Precision shifted(const Term::Precision& precision, const Rational& by) {
  return precision ? Term::Precision(*precision + by) : std::nullopt;
}

Basis with_wave(Basis basis, Wave wave) {
  basis.wave = wave;
  return basis;
}

/// For each power of t, what multiplies the cosine and the sine of one exp(rt) cos(wt).
using Amplitudes = std::vector<std::array<Coefficient, 2>>;

/// By parts: t^n exp(rt) (a cos wt + b sin wt) gives a term of the same shape, and adds to the integrand of n
/// - 1.
void append_oscillation_integral(Entries& entries, const Basis& shape, const Amplitudes& amplitudes) {
  const bool waves = shape.wave != Wave::none;
  const Coefficient inverse_norm =
      (shape.rate * shape.rate + shape.frequency * shape.frequency).rationalised_inverse();
  const Coefficient r = shape.rate * inverse_norm;
  const Coefficient w = shape.frequency * inverse_norm;
  const std::size_t first = entries.size();
  Coefficient cosine;
  Coefficient sine;
  for (int n = static_cast<int>(amplitudes.size()); n-- > 0;) {
    const Coefficient a = amplitudes[n][0] + cosine.scaled(-(n + 1));
    const Coefficient b = waves ? amplitudes[n][1] + sine.scaled(-(n + 1)) : 0;
    cosine = waves ? r * a - w * b : r * a;
    if (waves) sine = w * a + r * b;
    const Basis basis = shape.times_power(Basis::of_power(n));
    entries.push_back({basis, cosine});
    if (waves) entries.push_back({with_wave(basis, Wave::sine), sine});
  }
  entries.push_back({Basis{}, -cosine});
  std::reverse(entries.begin() + static_cast<std::ptrdiff_t>(first), entries.end());
}

/// t^p becomes Gamma(p + 1)/Gamma(p + 1 + order) t^(p + order).
Term::Entry power_rule(const Term::Entry& entry, const Coefficient& order) {
  if (!entry.basis.is_power()) throw std::domain_error("has no fractional integral in closed form");
  const Coefficient next = entry.basis.exponent() + 1;
  const auto gamma = [&, ball = entry.coefficient.inexact()](const Coefficient& argument) {
    return ball != nullptr && argument.is_number() && cln::plusp(argument.scale())
               ? inexact_gamma(argument.scale(), ball->bits())
               : apply_builtin(builtin_named("Gamma"), argument);
  };
  return {entry.basis.times_power(Basis::of_power(order)),
          gamma(next) / gamma(next + order) * entry.coefficient};
}

}  // namespace

Term differentiate(const Term& term, int times) {
  if (times == 0) return term;
  const Basis down = Basis::of_power(-1);
  Entries entries;
  entries.reserve(2 * term.entries().size());
  for (const auto& [basis, coefficient] : term.entries())
    entries.push_back({basis.times_power(down), basis.exponent() * coefficient});
  for (const auto& [basis, coefficient] : term.entries()) {
    if (!basis.rate.is_zero()) entries.push_back({basis, basis.rate * coefficient});
    if (basis.wave == Wave::sine)
      entries.push_back({with_wave(basis, Wave::cosine), basis.frequency * coefficient});
    if (basis.wave == Wave::cosine)
      entries.push_back({with_wave(basis, Wave::sine), -basis.frequency * coefficient});
  }
  return differentiate({std::move(entries), shifted(term.precision(), -1)}, times - 1);
}

Term integrate(const Term& term, int times) {
  if (times == 0) return term;
  Entries entries;
  std::map<Basis, Amplitudes> oscillations;
  for (const auto& [basis, coefficient] : term.entries()) {
    if (basis.is_power()) {
      entries.push_back(
          {basis.times_power(Basis::of_power(1)), coefficient * (basis.exponent() + 1).inverse()});
      continue;
    }
    if (!basis.symbolic_power.is_zero() || cln::denominator(basis.power) != 1 || cln::minusp(basis.power))
      throw std::domain_error("has no integral in closed form");
    Amplitudes& own = oscillations[{.rate = basis.rate,
                                    .frequency = basis.frequency,
                                    .wave = basis.wave == Wave::none ? Wave::none : Wave::cosine}];
    own.resize(cln::cl_I_to_uint(cln::numerator(basis.power)) + 1);
    own.back().at(basis.wave == Wave::sine ? 1 : 0) = coefficient;
  }
  for (const auto& [shape, amplitudes] : oscillations)
    append_oscillation_integral(entries, shape, amplitudes);
  return integrate({std::move(entries), shifted(term.precision(), 1)}, times - 1);
}

Term fractional_integral(const Term& term, const Coefficient& order) {
  Entries entries;
  for (const Term::Entry& entry : term.entries()) entries.push_back(power_rule(entry, order));
  return {std::move(entries), shifted(term.precision(), Basis::of_power(order).weight)};
}

Term caputo_derivative(const Term& term, const Coefficient& order, std::size_t count) {
  const Rational weight = Basis::of_power(order).weight;
  Entries entries;
  for (const Term::Entry& entry : term.entries()) {
    if (!entry.basis.is_whole_power() || entry.basis.power >= Rational(count))
      entries.push_back(power_rule(entry, -order));
  }
  return {std::move(entries), shifted(term.precision(), -weight)};
}

Term times_power(const Term& term, const Coefficient& exponent) {
  const Basis factor = Basis::of_power(exponent);
  Entries entries = term.entries();
  for (Term::Entry& entry : entries) entry.basis = entry.basis.times_power(factor);
  return {std::move(entries), shifted(term.precision(), factor.weight)};
}

Term times_exponential(const Term& term, const Coefficient& rate) {
  if (rate.is_zero()) return term;
  Entries entries = term.entries();
  for (Term::Entry& entry : entries) {
    entry.basis.rate = entry.basis.rate + rate;
    if (vanishes(entry.basis.rate)) entry.basis.rate = 0;
  }
  return {std::move(entries), term.precision()};
}

Term rescale_time(const Term& term, const Coefficient& factor) {
  if (factor == 1) return term;
  std::vector<Term> parts{Term({}, term.precision())};
  for (const auto& [basis, coefficient] : term.entries()) {
    parts.push_back(monomial(raised(factor, basis.exponent()) * coefficient, basis.exponent()) *
                    oscillation(basis.rate * factor, basis.wave, basis.frequency * factor));
  }
  return Term::sum(parts);
}

Term taylor_expand(const Term& term, const Rational& weight) {
  if (term.is_power_series()) return term;
  Entries entries;
  for (const auto& [basis, coefficient] : term.entries()) {
    // The real and imaginary parts of (rate + i frequency)^k / k!.
    Coefficient real = 1;
    Coefficient imaginary = 0;
    for (int k = 0; basis.weight + k <= weight; ++k) {
      entries.push_back({Basis::of_power(basis.exponent() + k),
                         (basis.wave == Wave::sine ? imaginary : real) * coefficient});
      const Coefficient next = (real * basis.rate - imaginary * basis.frequency) / (k + 1);
      imaginary = (real * basis.frequency + imaginary * basis.rate) / (k + 1);
      real = next;
    }
  }
  return {std::move(entries), weight};
}

Coefficient value_at(const Term& term, const Coefficient& time) {
  std::vector<Coefficient> parts;
  // The exponentials and waves, each worked out once.
  std::map<Basis, Coefficient> shapes;
  const Coefficient base = term.bits() && time != 1 ? Coefficient(as_inexact(time, *term.bits())) : time;
  for (const auto& [basis, coefficient] : term.entries()) {
    if (time.is_zero() && cln::minusp(basis.weight)) throw std::domain_error("is infinite at the start");
    if (time.is_zero() && cln::plusp(basis.weight)) break;
    const auto [shape, fresh] =
        shapes.try_emplace({.rate = basis.rate, .frequency = basis.frequency, .wave = basis.wave}, 1);
    Coefficient& factor = shape->second;
    if (fresh && !basis.rate.is_zero()) factor = apply_builtin(builtin_named("exp"), basis.rate * time);
    if (fresh && basis.wave != Wave::none)
      factor = factor * apply_builtin(function_of(basis.wave), basis.frequency * time);
    if (fresh) factor = rounded_constant(factor, term.bits());
    parts.push_back((basis.exponent().is_zero() ? 1 : raised(base, basis.exponent())) * factor * coefficient);
  }
  return Coefficient::sum(std::move(parts));
}

}  // namespace odeseries
