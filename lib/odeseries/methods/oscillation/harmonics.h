#pragma once

#include <array>
#include "odeseries/algebra/arithmetic.h"

namespace odeseries {

/// Periodic functions of the phase s, as polynomials in cos(s) and sin(s) whose degree in the sine is
/// below 2. The kernel multiplies those far faster than sums of harmonics.
class Harmonics {
 public:
  const Coefficient& cosine() const { return cosine_; }
  const Coefficient& sine() const { return sine_; }

  Coefficient reduced(const Coefficient& f) const;
  /// By s.
  Coefficient slope(const Coefficient& f) const;
  /// At s = 0.
  Coefficient at_start(const Coefficient& f) const;

  /// particular'' + particular = f - secular[0] cos(s) - secular[1] sin(s).
  struct Response {
    Coefficient particular;
    std::array<Coefficient, 2> secular;
  };
  Response response(const Coefficient& f) const;

  /// As a sum of cos(k s) and sin(k s).
  Term fourier(const Coefficient& f) const;
  bool is_polynomial(const Coefficient& f) const;

 private:
  /// The coefficient of each power of the cosine, without the sine and with it.
  using Powers = std::array<std::vector<Coefficient>, 2>;
  Powers powers_of(const Coefficient& f) const;
  Coefficient sum_of(const Powers& powers) const;

  Coefficient cosine_ = to_coefficient(named_symbol("_cosine"));
  Coefficient sine_ = to_coefficient(named_symbol("_sine"));
};

/// For an Expansion in the small parameter.
struct HarmonicArithmetic : CoefficientArithmetic {
  Value kept(const Tape& /*tape*/, std::size_t /*node*/, int /*order*/, const Value& value) const {
    if (!harmonics.is_polynomial(value)) throw std::domain_error("is no finite sum of harmonics");
    return harmonics.reduced(value);
  }

  Harmonics harmonics{};
};

}  // namespace odeseries
