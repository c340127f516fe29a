#include "odeseries/analysis/accuracy/regularity.h"

#include <algorithm>
#include <cmath>

#include "odeseries/base/guard.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/integrals.h"

namespace odeseries {
namespace {

/// Enough for the difference in 1 - cos(t), at the least distance from the start.
constexpr long guard_bits = 256;
/// A zero is located to this share of its distance from the start.
constexpr double zero_width = 0x1p-50;
/// Beside a zero at the start, the search begins this far out, in units of the way or of 1 if that is less.
constexpr double start_gap = 0x1p-40;
/// Closing in on one zero takes a few hundred.
constexpr int most_trials = 5000;

/// Its factors but for those that are never zero, as exp(u) and 1 - tanh(u) are, though far out no precision
/// shows it.
ex without_safe_factors(const ex& guard) {
  ex rest = 1;
  for (const ex& factor :
       is_a<GiNaC::mul>(guard) ? GiNaC::exvector(guard.begin(), guard.end()) : GiNaC::exvector{guard}) {
    const ex base = is_a_power(factor) ? factor.op(0) : factor;
    const auto is_tanh = [](const ex& e) { return builtin_of(e) == &builtin_named("tanh"); };
    const bool is_gap_of_tanh =
        std::ranges::any_of(std::array{base - 1, base + 1, 1 - base, -1 - base}, is_tanh);
    if (!is_gap_of_tanh && !is_a<numeric>(base) && !calls(base, Builtin::Family::exponential)) rest *= factor;
  }
  return rest;
}

}  // namespace

/// By its range, or else by the mean value form of Moore, "Interval Analysis", which is the narrower near a
/// multiple zero.
bool GuardWatch::Guard::is_clear(const Ball& a, const Ball& b, Balls fixed) const {
  std::vector<Interval> inputs(fixed.begin(), fixed.end());
  inputs.push_back(Interval::hull(Interval(a), Interval(b)));
  const Interval values = range(inputs)[0];
  if (!values.is_finite() || !values.lower().is_zero()) return values.is_finite();
  const Ball whole = fixed.emplace_back(Ball::hull(a, b));
  const Ball slope = value_and_slope(fixed)[1];
  fixed.back() = whole.midpoint();
  const Ball narrower = value_and_slope(fixed)[0] + slope * (whole - fixed.back());
  return narrower.is_finite() && narrower.sign() != 0;
}

GiNaC::exvector guards_of(const GiNaC::exvector& expressions, bool with_divisors) {
  GiNaC::exset guards;
  for (const ex& power : parts_of(expressions, is_a_power)) {
    if (!is_integer(power.op(1)) || (with_divisors && is_reciprocal(power))) guards.insert(power.op(0));
  }
  for (const ex& call : parts_of(expressions, builtin_of)) {
    if (builtin_of(call) != &builtin_named("tan"))
      guards.insert(builtin_of(call)->room(call.op(0)));
    else if (with_divisors)
      guards.insert(GiNaC::cos(call.op(0)));
  }
  return in_text_order(guards);
}

GiNaC::exvector guards_of_continuity(const GiNaC::exvector& expressions) {
  const GiNaC::exset parts = parts_of(expressions, [](const ex& e) {
    return is_a_power(e) ? !e.op(1).info(GiNaC::info_flags::positive) : builtin_of(e) != nullptr;
  });
  return guards_of({parts.begin(), parts.end()});
}

GuardWatch::GuardWatch(const GiNaC::exvector& guards, const GiNaC::symbol& variable,
                       const GiNaC::exvector& fixed) {
  const WorkingPrecision precision(guard_bits);
  GiNaC::exvector inputs = fixed;
  inputs.emplace_back(variable);
  const GiNaC::exset known(inputs.begin(), inputs.end());
  const auto lacks_value = [&](const ex& part) {
    return (is_symbol(part) && !known.contains(part)) || is_unspecified(part) || is_integral(part);
  };
  for (const ex& whole : guards) {
    const ex guard = without_safe_factors(whole);
    if (guard.has(variable) && !contains(guard, lacks_value))
      guards_.push_back({TapeEvaluator<Interval>(Tape({guard}, inputs)),
                         TapeEvaluator<Ball>(Tape({guard, guard.diff(variable)}, inputs))});
  }
}

std::optional<Breakdown> GuardWatch::first_zero(const Ball& from, const Ball& to, const Balls& fixed,
                                                bool counts_start) const {
  const WorkingPrecision precision(guard_bits);
  const int direction = (to - from).sign();
  double length = std::abs((to - from).to_double());
  const auto at = [&](double distance) { return from + Ball(direction * distance); };
  const double gap = start_gap * std::min(length, 1.0);
  std::optional<Breakdown> first;
  for (const Guard& guard : guards_) {
    const bool starts_clear = guard.is_clear(from, from, fixed);
    if (!starts_clear && counts_start) return Breakdown{from, Breakdown::Cause::singular_formula};
    // As x t is at x = 0, a guard may be zero all the way. The formula is then as regular as it is at the
    // start.
    if (!starts_clear && !guard.is_clear(at(gap), at(gap), fixed) &&
        !guard.is_clear(at(length / M_PI), at(length / M_PI), fixed))
      continue;
    double done = starts_clear ? 0 : gap;
    double step = length;
    for (int trial = 0; done < length; ++trial) {
      poll_cancellation();
      const double next = std::min(done + step, length);
      const bool is_zero = step < zero_width * done;
      if (is_zero || trial == most_trials) {
        // Beside a zero the guard is small but known. Where its digits have run out, it may be neither.
        Balls point = fixed;
        point.push_back(at(done));
        const bool is_seen = is_zero && guard.value_and_slope(point)[0].certain_digits() > 2;
        first = {at(length = done), is_seen ? Breakdown::Cause::singular_formula : Breakdown::Cause::lost};
      } else if (guard.is_clear(at(done), at(next), fixed)) {
        done = next;
        step *= 2;
      } else {
        step /= 4;
      }
    }
  }
  // The search stops a few of its last steps short of a zero.
  constexpr double short_by = 256;
  if (first) first->time = first->time.widened(Magnitude(short_by * zero_width * length));
  return first;
}

bool GuardWatch::is_past(const Ball& point, const Breakdown& zero, const Ball& from) {
  return (point - zero.time).sign() * (zero.time - from).sign() > 0;
}

}  // namespace odeseries
