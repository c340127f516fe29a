#include "odeseries/kernel/inexact.h"

#include <cln/integer.h>

#include <vector>

#include "odeseries/kernel/arb.h"
#include "odeseries/kernel/rising_precision.h"

namespace odeseries {
namespace {

using Image = Inexact::Image;

/// The squares form a group of this prime order, so each has just one root of any index among them. The
/// primes up to 47 are squares.
constexpr Image square_count = Inexact::prime / 2;

const nmod_t& image_field() {
  static const nmod_t field = [] {
    nmod_t modulus;
    nmod_init(&modulus, Inexact::prime);
    return modulus;
  }();
  return field;
}

bool is_word_sized(const cln::cl_I& value) { return cln::integer_length(value) < 60; }

Image reduced_by(const cln::cl_I& value, Image modulus) {
  if (!is_word_sized(value)) return cln::cl_I_to_ulong(cln::mod(value, cln::cl_I(modulus)));
  const long word = cln::cl_I_to_long(value);
  return word < 0 ? modulus - static_cast<Image>(-word) : static_cast<Image>(word);
}

Image inverse_by(Image value, Image modulus) {
  if (value == 0) ask_for_exact_values();
  return value == 1 ? 1 : n_invmod(value, modulus);
}

}  // namespace

Inexact::Inexact(const cln::cl_RA& value, long bits) : Inexact(Inexact(1, 1, bits).scaled(value)) {}

bool Inexact::equals(const cln::cl_RA& value) const { return (*this + Inexact(-value, bits_)).is_zero(); }

Inexact operator+(const Inexact& a, const Inexact& b) {
  const long bits = std::max(a.bits_, b.bits_);
  return {made<Ball>(arb_add, raw(a.ball_), raw(b.ball_), bits), nmod_add(a.image_, b.image_, image_field()),
          bits};
}

Inexact operator*(const Inexact& a, const Inexact& b) {
  const long bits = std::max(a.bits_, b.bits_);
  return {made<Ball>(arb_mul, raw(a.ball_), raw(b.ball_), bits), Inexact::product_of(a.image_, b.image_),
          bits};
}

Inexact Inexact::scaled(const cln::cl_RA& factor) const {
  const cln::cl_I above = cln::numerator(factor);
  const cln::cl_I below = cln::denominator(factor);
  Ball ball = is_word_sized(above) ? made<Ball>(arb_mul_si, raw(ball_), cln::cl_I_to_long(above), bits_)
                                   : made<Ball>(arb_mul_fmpz, raw(ball_), Integer(above).get(), bits_);
  if (below != 1) arb_div_fmpz(raw(ball), raw(ball), Integer(below).get(), bits_);
  return {std::move(ball), product_of(image_, image_of(factor)), bits_};
}

Inexact Inexact::sum_of_products(Pairs pairs, long bits) {
  // Arb wants each side in one array. These copies share their digits with the balls, and are only read.
  thread_local std::vector<arb_struct> factors;
  factors.resize(std::max(factors.size(), 2 * pairs.size() + 2));
  ulong top = 0;
  ulong high = 0;
  ulong low = 0;
  arb_struct* next = factors.data();
  for (const auto& [a, b] : pairs) {
    *next++ = *raw(a->ball_);
    *next++ = *raw(b->ball_);
    ulong product_high = 0;
    ulong product_low = 0;
    umul_ppmm(product_high, product_low, a->image_, b->image_);
    add_sssaaaaaa(top, high, low, top, high, low, 0, product_high, product_low);
  }
  const Image image = n_lll_mod_preinv(top, high, low, prime, image_field().ninv);
  return {made<Ball>(arb_dot, nullptr, 0, factors.data(), 2, &factors[1], 2, std::ssize(pairs), bits), image,
          bits};
}

Image Inexact::image_of(const cln::cl_RA& value) {
  return product_of(reduced_by(cln::numerator(value), prime),
                    inverse_by(reduced_by(cln::denominator(value), prime), prime));
}

Image Inexact::product_of(Image a, Image b) { return nmod_mul(a, b, image_field()); }

Image Inexact::inverse_of(Image value) { return inverse_by(value, prime); }

Image Inexact::power_of(Image base, const cln::cl_RA& exponent) {
  if (cln::minusp(exponent)) return power_of(inverse_of(base), -exponent);
  const Image index = reduced_by(cln::denominator(exponent), square_count);
  const Image root = nmod_pow_ui(base, inverse_by(index, square_count), image_field());
  return nmod_pow_ui(root, reduced_by(cln::numerator(exponent), prime - 1), image_field());
}

Image Inexact::stand_in(std::string_view name, Image argument) {
  // Any odd multiplier would do. The cube keeps the result from being linear in the argument.
  constexpr Image multiplier = 0x9E3779B97F4A7C15;
  Image mixed = argument;
  for (const char letter : name)
    mixed = nmod_pow_ui((mixed + static_cast<unsigned char>(letter)) * multiplier % prime, 3, image_field());
  return product_of(mixed, mixed);
}

}  // namespace odeseries
