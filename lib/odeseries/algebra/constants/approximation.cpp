#include "odeseries/algebra/constants/approximation.h"

#include <algorithm>
#include <cmath>
#include "odeseries/algebra/constants/identities.h"
#include "odeseries/base/limits.h"

namespace odeseries {
namespace {

constexpr int guard_digits = 15;

}  // namespace

Real to_real(const cln::cl_R& value, int digits) {
  constexpr int beyond_double = 19;
  return cln::cl_float(value, cln::float_format(static_cast<uintE>(std::max(digits, beyond_double))));
}

Ball tightly_enclosed(const Coefficient& constant, int digits) {
  if (constant.inexact() != nullptr) return constant.inexact()->ball();
  const long first = bits_for(digits + guard_digits);
  std::optional<Coefficient> normal;
  for (long bits = first;; bits *= 2) {
    poll_cancellation();
    const WorkingPrecision precision(bits);
    Ball value = enclose(constant);
    if (bits == first && value.contains_zero() && !value.is_zero()) {
      if (vanishes(constant)) return {};
      // 1 - tanh(x) cancels in every digit, and 2/(exp(2 x) + 1) in none.
      normal = normal_form(constant);
    }
    if (normal && value.certain_digits() < digits) value = enclose(*normal);
    if (value.certain_digits() >= digits || bits >= first + limits::constant_bits) return value;
  }
}

Real approximate(const Coefficient& constant, int digits) {
  if (constant.is_number()) return to_real(constant.scale(), digits);
  const Ball value = tightly_enclosed(constant, std::max(digits, guard_digits));
  if (constant.inexact() != nullptr && value.certain_digits() < digits) ask_for_more_digits();
  if (!value.is_finite())
    throw LimitError("a function cannot be evaluated at this size or precision", "use smaller values");
  if (value.certain_digits() == 0) fail_as_undecided(constant);
  if (value.certain_digits() < digits)
    throw LimitError("a value cannot be found to so many digits", "lower --digits");
  return to_real(value.to_float(), digits);
}

int sign_of(const Coefficient& constant) {
  if (constant.is_number()) return cln::zerop(constant.scale()) ? 0 : cln::minusp(constant.scale()) ? -1 : 1;
  const Ball value = tightly_enclosed(constant, 1);
  if (value.contains_zero() && !value.is_zero()) fail_as_undecided(constant);
  return value.sign();
}

std::string decimal_text(const cln::cl_R& value, int digits) {
  if (cln::zerop(value)) return "0";
  const cln::cl_R size = cln::abs(value);
  const bool rational = cln:: instanceof (size, cln::cl_RA_ring);
  const cln::cl_R ten = rational ? cln::cl_R(10) : cln::cl_R(to_real(10, digits + guard_digits));
  const auto binary_exponent = static_cast<double>(cln::float_exponent(to_real(size, digits)) - 1);
  auto exponent = static_cast<long>(std::floor(binary_exponent * std::log10(2.0))) - 1;
  cln::cl_R shifted;
  std::string mantissa;
  do {
    shifted = size * cln::expt(ten, cln::cl_I(digits - 1 - ++exponent));
    mantissa = decimal_digits(cln::round1(shifted));
  } while (std::ssize(mantissa) > digits);
  const bool exact = rational && cln:: instanceof (shifted, cln::cl_I_ring);
  if (exact) mantissa.erase(mantissa.find_last_not_of('0') + 1);
  constexpr long smallest_fixed = -4;
  if (exponent < smallest_fixed || exponent >= (exact ? digits : digits - 1)) {
    if (mantissa.size() > 1) mantissa.insert(1, ".");
    return mantissa + 'e' + std::to_string(exponent);
  }
  if (exponent < 0) return "0." + std::string(-exponent - 1, '0') + mantissa;
  if (std::ssize(mantissa) > exponent + 1) return mantissa.insert(exponent + 1, ".");
  return mantissa.append(exponent + 1 - mantissa.size(), '0');
}

}  // namespace odeseries
