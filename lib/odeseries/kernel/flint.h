// FLINT's types with constructors and destructors. Only the kernel's source files include this.
#pragma once

#include <cln/integer.h>
#include <gmp.h>
// FLINT wants GMP declared first.
#include <flint/flint.h>

#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_vec.h>
#include <flint/mpoly.h>
#include <flint/nmod.h>
#include <flint/ulong_extras.h>

#include <bit>
#include <utility>

#include <mutex>
#include "odeseries/kernel/polynomial.h"

namespace odeseries {

class Integer {
 public:
  Integer() = default;
  explicit Integer(const cln::cl_I& value);
  Integer(const Integer& other) { fmpz_set(&value_, &other.value_); }
  Integer(Integer&& other) noexcept : value_(std::exchange(other.value_, 0)) {}
  Integer& operator=(Integer other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Integer() { fmpz_clear(&value_); }

  fmpz* get() { return &value_; }
  const fmpz* get() const { return &value_; }

 private:
  fmpz value_ = 0;
};

cln::cl_I to_cln(const fmpz* value);

using GeneratorList = std::shared_ptr<const std::vector<Generator>>;

/// Each polynomial has a ring of its own, with just the generators that it may hold. A term of a large
/// system then costs the same however many unknowns the system has.
struct Polynomial::Data {
  explicit Data(GeneratorList list);
  Data(const Data&) = delete;
  Data& operator=(const Data&) = delete;
  ~Data();

  /// FLINT's rings have at least one variable.
  std::size_t width() const { return std::max<std::size_t>(1, generators->size()); }
  slong words() const { return mpoly_words_per_exp(poly->bits, ring->minfo); }
  flint_bitcnt_t bits_for(ulong degree) const {
    return mpoly_fix_bits(std::max<flint_bitcnt_t>(MPOLY_MIN_BITS, std::bit_width(degree) + 1), ring->minfo);
  }
  void read_exponents(slong term, ulong* exponents) const {
    mpoly_get_monomial_ui(exponents, poly->exps + term * words(), poly->bits, ring->minfo);
  }

  /// In limbs.
  std::size_t longest_coefficient() const;
  /// Of each generator. They are found once, so the exponents must not change afterwards.
  const Exponents& degrees() const;

  GeneratorList generators;
  const fmpz_mpoly_ctx_struct* ring;
  fmpz_mpoly_t poly{};

 private:
  mutable std::once_flag has_degrees_;
  mutable Exponents degrees_;
};

using SharedData = std::shared_ptr<const Polynomial::Data>;

[[noreturn]] void fail_as_too_large();

/// The sorted union; one of the two lists itself if it holds the other.
GeneratorList united(const GeneratorList& left, const GeneratorList& right);

/// `data` in the ring of `generators`, which must include its own.
SharedData lifted(const SharedData& data, const GeneratorList& generators);

}  // namespace odeseries
