#include "odeseries/kernel/magnitude.h"

#include <algorithm>
#include <cmath>
#include "odeseries/kernel/arb.h"

namespace odeseries {

Magnitude::Magnitude(double size) { mag_set_d(raw(*this), size); }
Magnitude::Magnitude(const Magnitude& other) { mag_set(raw(*this), raw(other)); }
Magnitude::~Magnitude() { mag_clear(raw(*this)); }

Magnitude Magnitude::two_to(double exponent) {
  constexpr double widest = 1e18;
  if (exponent > widest) return infinite();
  const double whole = std::floor(std::max(exponent, -widest));
  Magnitude result(std::exp2(std::max(exponent - whole, 0.0)));
  mag_mul_2exp_si(raw(result), raw(result), static_cast<slong>(whole));
  return result;
}

Magnitude Magnitude::infinite() {
  Magnitude result;
  mag_inf(raw(result));
  return result;
}

bool Magnitude::is_zero() const { return mag_is_zero(raw(*this)) != 0; }
bool Magnitude::is_finite() const { return mag_is_finite(raw(*this)) != 0; }

double Magnitude::log2() const {
  if (is_zero() || !is_finite()) return is_zero() ? -HUGE_VAL : HUGE_VAL;
  constexpr double widest = 1e300;
  const fmpz* exponent = MAG_EXPREF(raw(*this));
  if (fmpz_bits(exponent) > 990) return fmpz_sgn(exponent) * widest;
  return fmpz_get_d(exponent) + std::log2(static_cast<double>(MAG_MAN(raw(*this)))) - MAG_BITS;
}

Magnitude& Magnitude::operator+=(const Magnitude& other) {
  mag_add(raw(*this), raw(*this), raw(other));
  return *this;
}

void Magnitude::add_product(const Magnitude& a, const Magnitude& b) {
  mag_addmul(raw(*this), raw(a), raw(b));
}

Magnitude operator*(const Magnitude& a, const Magnitude& b) {
  return made<Magnitude>(mag_mul, raw(a), raw(b));
}
Magnitude operator/(const Magnitude& a, const Magnitude& b) {
  return made<Magnitude>(mag_div, raw(a), raw(b));
}
bool operator<(const Magnitude& a, const Magnitude& b) { return mag_cmp(raw(a), raw(b)) < 0; }

Magnitude Magnitude::pow(unsigned long exponent) const {
  return made<Magnitude>(mag_pow_ui, raw(*this), exponent);
}

}  // namespace odeseries
