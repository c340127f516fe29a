#include "odeseries/kernel/ball.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include "odeseries/base/error.h"
#include "odeseries/base/work_budget.h"
#include "odeseries/kernel/arb.h"

namespace odeseries {
namespace {

thread_local long working_bits = 128;

}  // namespace

WorkingPrecision::WorkingPrecision(long bits) : outer_(std::exchange(working_bits, bits)) {}
WorkingPrecision::~WorkingPrecision() { working_bits = outer_; }
long WorkingPrecision::bits() { return working_bits; }

Ball::Ball(int value) { arb_set_si(raw(*this), value); }
Ball::Ball(double value) { arb_set_d(raw(*this), value); }
Ball::Ball(long double value) {
  int exponent = 0;
  const long double scaled = std::frexp(value, &exponent);
  const auto leading = static_cast<double>(scaled);
  *this = Ball(leading) + Ball(static_cast<double>(scaled - leading));
  arb_mul_2exp_si(raw(*this), raw(*this), exponent);
}
Ball::Ball(const Magnitude& value) { arf_set_mag(arb_midref(raw(*this)), raw(value)); }
Ball::Ball(const Ball& other) { arb_set(raw(*this), raw(other)); }
Ball::~Ball() { arb_clear(raw(*this)); }

Ball::Ball(const cln::cl_R& value) {
  if (cln:: instanceof (value, cln::cl_RA_ring)) {
    const auto& fraction = cln::the<cln::cl_RA>(value);
    arb_fmpz_div_fmpz(raw(*this), Integer(cln::numerator(fraction)).get(),
                      Integer(cln::denominator(fraction)).get(), working_bits);
    return;
  }
  const cln::cl_idecoded_float parts = cln::integer_decode_float(cln::the<cln::cl_F>(value));
  arb_set_fmpz_2exp(raw(*this), Integer(parts.sign * parts.mantissa).get(), Integer(parts.exponent).get());
}

Ball Ball::pi() { return made<Ball>(arb_const_pi, working_bits); }
Ball Ball::hull(const Ball& a, const Ball& b) { return made<Ball>(arb_union, raw(a), raw(b), working_bits); }

Ball Ball::midpoint() const { return made<Ball>(arb_get_mid_arb, raw(*this)); }
Magnitude Ball::radius() const { return made<Magnitude>(mag_set, arb_radref(raw(*this))); }

Ball Ball::widened(const Magnitude& by) const {
  Ball result = *this;
  arb_add_error_mag(raw(result), raw(by));
  return result;
}

Magnitude Ball::upper() const { return made<Magnitude>(arb_get_mag, raw(*this)); }
Magnitude Ball::lower() const {
  return is_finite() ? made<Magnitude>(arb_get_mag_lower, raw(*this)) : Magnitude();
}

bool Ball::is_finite() const { return arb_is_finite(raw(*this)) != 0; }
bool Ball::is_zero() const { return arb_is_zero(raw(*this)) != 0; }
int Ball::sign() const { return is_finite() ? arb_sgn_nonzero(raw(*this)) : 0; }
bool Ball::contains(const Ball& inner) const { return arb_contains(raw(*this), raw(inner)) != 0; }

int Ball::certain_digits() const {
  constexpr double all = 1e8;
  if (is_zero()) return static_cast<int>(all);
  if (contains_zero()) return 0;
  // The radius is then at most half a unit of the last of these digits, whatever the first one is.
  return static_cast<int>(std::clamp((-(radius() / lower()).log2() - 1) * std::log10(2.0), 0.0, all));
}

double Ball::to_double() const {
  return std::clamp(arf_get_d(arb_midref(raw(*this)), ARF_RND_NEAR), -DBL_MAX, DBL_MAX);
}

long double Ball::to_long_double() const {
  constexpr double widest_exponent = 1e5;
  if (!is_finite()) return NAN;
  const int exponent =
      static_cast<int>(std::clamp(midpoint().upper().log2(), -widest_exponent, widest_exponent));
  const Ball scaled = made<Ball>(arb_mul_2exp_si, raw(*this), -exponent);
  const double leading = scaled.to_double();
  return std::ldexp(1.0L * leading + (scaled - Ball(leading)).to_double(), exponent);
}

cln::cl_F Ball::to_float() const {
  constexpr flint_bitcnt_t exponent_bits = 30;
  constexpr uintC least_bits = 128;
  Integer mantissa;
  Integer exponent;
  arf_get_fmpz_2exp(mantissa.get(), exponent.get(), arb_midref(raw(*this)));
  if (fmpz_bits(exponent.get()) > exponent_bits)
    throw LimitError("a value is too large or too small even for long floats", "rescale the model");
  const auto format = static_cast<cln::float_format_t>(least_bits + fmpz_bits(mantissa.get()));
  return cln::scale_float(cln::cl_float(to_cln(mantissa.get()), format), to_cln(exponent.get()));
}

Ball Ball::operator-() const { return made<Ball>(arb_neg, raw(*this)); }
Ball operator+(const Ball& a, const Ball& b) { return made<Ball>(arb_add, raw(a), raw(b), working_bits); }
Ball operator-(const Ball& a, const Ball& b) { return made<Ball>(arb_sub, raw(a), raw(b), working_bits); }
Ball operator*(const Ball& a, const Ball& b) { return made<Ball>(arb_mul, raw(a), raw(b), working_bits); }
Ball operator/(const Ball& a, const Ball& b) { return made<Ball>(arb_div, raw(a), raw(b), working_bits); }
bool operator<(const Ball& a, const Ball& b) { return arf_cmp(arb_midref(raw(a)), arb_midref(raw(b))) < 0; }
Ball Ball::abs() const { return made<Ball>(arb_abs, raw(*this)); }

Ball Ball::pow(const Ball& exponent) const {
  if (is_zero() && exponent.sign() > 0) return *this;
  return made<Ball>(arb_pow, raw(*this), raw(exponent), working_bits);
}

Ball Ball::call(const Builtin& function) const {
  spend_work(
      std::pow(static_cast<double>(working_bits) / 128, 1.6) *
      (function.family == Builtin::Family::other || function.family == Builtin::Family::gamma ? 5 : 1));
  return made<Ball>(arb_functions(function).real, raw(*this), working_bits);
}

Ball Ball::convolution(const Ball* a, const Ball* b, std::size_t count) {
  if (count == 0) return {};
  return made<Ball>(arb_dot, nullptr, 0, raw(*a), 1, raw(*b), -1, static_cast<slong>(count), working_bits);
}

Ball Ball::sparse_dot(const Balls& a, const Balls& b, const std::vector<std::size_t>& places) {
  if (a.empty()) return {};
  // These copies share their digits with the balls, and are only read.
  std::vector<arb_struct> chosen;
  chosen.reserve(places.size());
  for (const std::size_t place : places) chosen.push_back(*raw(b[place]));
  return made<Ball>(arb_dot, nullptr, 0, raw(a[0]), 1, chosen.data(), 1, std::ssize(a), working_bits);
}

Ball horner(const Balls& polynomial, const Ball& x) {
  if (polynomial.empty()) return {};
  return made<Ball>(_arb_poly_evaluate_horner, raw(polynomial[0]), std::ssize(polynomial), raw(x),
                    working_bits);
}

Balls derivative_of(const Balls& polynomial) {
  Balls slopes;
  for (int k = 1; k < std::ssize(polynomial); ++k) slopes.push_back(polynomial[k] * k);
  return slopes;
}

Balls recentred(Balls polynomial, const Ball& centre) {
  if (!polynomial.empty())
    _arb_poly_taylor_shift(raw(polynomial[0]), raw(centre), std::ssize(polynomial), working_bits);
  return polynomial;
}

}  // namespace odeseries
