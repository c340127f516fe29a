#include "odeseries/kernel/interval.h"

#include <algorithm>
#include "odeseries/kernel/arb.h"

namespace odeseries {
namespace {

/// Enough for a function's values, unless it is asked how near its argument is to 1.
constexpr slong function_bits = 64;

arf_struct* end_of(Ball& ball) { return arb_midref(raw(ball)); }
const arf_struct* end_of(const Ball& ball) { return arb_midref(raw(ball)); }

Ball product_end(const Ball& a, const Ball& b, arf_rnd_t direction) {
  Ball product;
  arf_mul(end_of(product), end_of(a), end_of(b), WorkingPrecision::bits(), direction);
  return product;
}

}  // namespace

Interval::Interval(const Ball& ball) {
  if (!ball.is_finite()) {
    *this = everything();
    return;
  }
  arb_get_lbound_arf(end_of(low_), raw(ball), WorkingPrecision::bits());
  arb_get_ubound_arf(end_of(high_), raw(ball), WorkingPrecision::bits());
}

Interval Interval::hull(const Interval& a, const Interval& b) {
  return {std::min(a.low_, b.low_), std::max(a.high_, b.high_)};
}

Interval Interval::common(const Interval& a, const Interval& b) {
  return {std::max(a.low_, b.low_), std::min(a.high_, b.high_)};
}

Magnitude Interval::upper() const { return std::max(low_.upper(), high_.upper()); }

Magnitude Interval::lower() const {
  return low_.sign() > 0 ? low_.lower() : high_.sign() < 0 ? high_.lower() : Magnitude();
}

Interval Interval::widened(const Magnitude& by) const {
  if (by.is_zero()) return *this;
  const Ball margin(by);
  return *this + Interval(-margin, margin);
}

Interval operator+(const Interval& a, const Interval& b) {
  if (!a.is_finite() || !b.is_finite()) return Interval::everything();
  Interval sum;
  arf_add(end_of(sum.low_), end_of(a.low_), end_of(b.low_), WorkingPrecision::bits(), ARF_RND_FLOOR);
  arf_add(end_of(sum.high_), end_of(a.high_), end_of(b.high_), WorkingPrecision::bits(), ARF_RND_CEIL);
  return sum;
}

Interval operator*(const Interval& a, const Interval& b) {
  if (!a.is_finite() || !b.is_finite()) return Interval::everything();
  if (arf_sgn(end_of(a.low_)) >= 0) {
    return {product_end(arf_sgn(end_of(b.low_)) >= 0 ? a.low_ : a.high_, b.low_, ARF_RND_FLOOR),
            product_end(arf_sgn(end_of(b.high_)) >= 0 ? a.high_ : a.low_, b.high_, ARF_RND_CEIL)};
  }
  if (arf_sgn(end_of(a.high_)) <= 0) return -(-a * b);
  return {std::min(product_end(a.low_, b.high_, ARF_RND_FLOOR), product_end(a.high_, b.low_, ARF_RND_FLOOR)),
          std::max(product_end(a.low_, b.low_, ARF_RND_CEIL), product_end(a.high_, b.high_, ARF_RND_CEIL))};
}

Interval Interval::inverse() const {
  if (!is_finite() || lower().is_zero()) return everything();
  Interval result;
  arf_ui_div(end_of(result.low_), 1, end_of(high_), WorkingPrecision::bits(), ARF_RND_FLOOR);
  arf_ui_div(end_of(result.high_), 1, end_of(low_), WorkingPrecision::bits(), ARF_RND_CEIL);
  return result;
}

Interval Interval::abs() const {
  if (!is_finite() || low_.sign() >= 0) return *this;
  return high_.sign() <= 0 ? -*this : Interval(0, std::max(-low_, high_));
}

Interval Interval::pow(const Interval& exponent) const {
  if (!is_finite() || low_.sign() <= 0) return everything();
  const WorkingPrecision precision(function_bits);
  const Ball power = Ball::hull(exponent.low_, exponent.high_);
  return hull(Interval(low_.pow(power)), Interval(high_.pow(power)));
}

Interval Interval::call(const Builtin& function) const {
  if (!is_finite()) return everything();
  const WorkingPrecision precision(function.domain == Builtin::Domain::real ? function_bits
                                                                            : WorkingPrecision::bits());
  if (function.family == Builtin::Family::hyperbolic && function.symmetry == Builtin::Symmetry::even)
    return hull(Interval(abs().low_.call(function)), Interval(abs().high_.call(function)));
  if (!arb_functions(function).monotonic) return Interval(Ball::hull(low_, high_).call(function));
  return hull(Interval(low_.call(function)), Interval(high_.call(function)));
}

std::optional<Interval> around_root(const Balls& polynomial, Interval range, const Ball& slope) {
  const Balls slopes = derivative_of(polynomial);
  // It ends when a step takes off less than a third.
  for (Magnitude width = Magnitude::infinite();
       (range.high() - range.low()).upper() * Magnitude(1.5) < width;) {
    width = (range.high() - range.low()).upper();
    const Ball whole = Ball::hull(range.low(), range.high());
    const Ball nearby = horner(slopes, whole);
    const Ball& divisor = slope.is_finite() && slope.radius() < nearby.radius() ? slope : nearby;
    range =
        Interval::common(range, Interval(whole.midpoint() - horner(polynomial, whole.midpoint()) / divisor));
    if (range.high() < range.low()) return std::nullopt;
  }
  return range;
}

}  // namespace odeseries
