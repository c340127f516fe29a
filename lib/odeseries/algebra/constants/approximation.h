#pragma once

#include <cln/float.h>
#include <string>
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/base/guard.h"

namespace odeseries {

/// A float for output. Arithmetic is done in balls.
using Real = cln::cl_F;

/// A long float, whose exponent neither overflows nor underflows in practice.
Real to_real(const cln::cl_R& value, int digits);
inline Rational to_rational(const ex& number) {
  expect(is_a<numeric>(number) && ex_to<numeric>(number).is_rational(),
         "a number that is taken as a fraction is one");
  return cln::the<Rational>(ex_to<numeric>(number).to_cl_N());
}
/// 10^-digits.
inline Rational unit_at(int digits) { return cln::expt(Rational(10), -digits); }

/// A constant with `digits` certain digits, however much its terms cancel; exactly 0 if it is proved to be.
/// Where the limit on precision is reached, as at an apparent zero, it has fewer, and an Inexact has those
/// that it has. Throws std::domain_error if it is not real.
Ball tightly_enclosed(const Coefficient& constant, int digits);
/// The same as a float. Throws LimitError unless all the digits are certain.
Real approximate(const Coefficient& constant, int digits);
inline double approximate(const Coefficient& constant) { return tightly_enclosed(constant, 17).to_double(); }

/// -1, 0 or 1, for a constant. Throws LimitError for an apparent zero.
int sign_of(const Coefficient& constant);

/// |value| to `digits` significant digits, as 0.0034 or 1.64e-5. Only an exact result drops its last zeros,
/// and only an exact one is written as an integer, so the text shows how far it can be trusted.
std::string decimal_text(const cln::cl_R& value, int digits);

}  // namespace odeseries
