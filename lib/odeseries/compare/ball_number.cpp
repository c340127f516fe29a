#include "odeseries/compare/ball_number.h"

#include <stdexcept>
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/kernel/complex_ball.h"

namespace odeseries {
namespace {

ComplexBall complex_value(const ex& e) {
  if (is_a<numeric>(e)) return {enclose(ex_to<numeric>(e).real()), enclose(ex_to<numeric>(e).imag())};
  if (is_a_power(e)) return complex_value(e.op(0)).pow(complex_value(e.op(1)));
  if (const Builtin* function = builtin_of(e)) return complex_value(e.op(0)).call(*function);
  if (!is_a<GiNaC::add>(e) && !is_a<GiNaC::mul>(e)) return {enclose(e)};
  ComplexBall total{is_a<GiNaC::add>(e) ? 0 : 1};
  for (const ex& part : e)
    total = is_a<GiNaC::add>(e) ? total + complex_value(part) : total * complex_value(part);
  return total;
}

}  // namespace

ex as_ball_number(const ex& e) {
  const ComplexBall value = complex_value(e);
  return as_located(value.real) + GiNaC::I * as_located(value.imaginary);
}

bool may_be_zero(const ex& e) { return complex_value(e).overlaps({}); }

}  // namespace odeseries
