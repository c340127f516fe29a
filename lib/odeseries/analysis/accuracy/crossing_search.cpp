#include "odeseries/analysis/accuracy/crossing_search.h"

#include <algorithm>
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/analysis/accuracy/sign_pieces.h"
#include "odeseries/analysis/flow/precisions.h"
#include "odeseries/analysis/flow/stepped_solution.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

constexpr int crossing_digits = 16;

/// None if the sides have no value at the start.
std::optional<bool> holds_at_start(const Flow& flow, const Equality& condition) {
  GiNaC::exmap start{{flow.variable, flow.start_point}};
  for (const Flow::State& state : flow.states) start[state.expression] = state.start_value;
  try {
    const ex gap = substituted(condition.left - condition.right, start);
    if (!enclose(gap).contains_zero()) return false;
    const Zero found = zero_test(to_coefficient(gap));
    return found == Zero::apparent ? std::nullopt : std::optional(found == Zero::proved);
  } catch (const std::domain_error&) {
    return std::nullopt;
  }
}

/// Whether the gap between the sides changes at a rate that is a multiple of itself, as 1 - y does for
/// y' = y (1 - y). Then it is zero always or never, however small it becomes.
bool is_invariant(const Flow& flow, const Equality& condition) {
  const auto is_singular = [](const Flow::State& state) { return !state.singular_strength.is_zero(); };
  if (flow.singular_model || std::ranges::any_of(flow.states, is_singular)) return false;
  GiNaC::exmap as_symbols;
  for (const Flow::State& state : flow.states)
    as_symbols[state.expression] = named_symbol(plain(state.expression));
  const ex gap = substituted(condition.left - condition.right, as_symbols);
  ex change = gap.diff(flow.variable);
  for (const Flow::State& state : flow.states)
    change +=
        gap.diff(ex_to<GiNaC::symbol>(as_symbols[state.expression])) * substituted(state.rate, as_symbols);
  if (contains(gap, is_located_number) || !is_cheap_to_expand(change)) return false;
  const Coefficient rate = to_coefficient(change);
  const Coefficient own = to_coefficient(gap);
  return vanishes(rate) || (!own.is_zero() && rate.numerator().divided_by(own.numerator()));
}

/// One run at one precision.
class Search {
 public:
  /// `observed` is the two sides, the divisors, and what is shown.
  Search(const Flow& flow, const GiNaC::exvector& observed, std::size_t divisors, const Coefficient& until,
         int digits)
      : stepper_(flow, observed, digits, tightly_enclosed(until - to_coefficient(flow.start_point), 1)),
        end_(tightly_enclosed(until, digits + 10)),
        left_(flow.states.size()),
        first_shown_(left_ + 2 + divisors),
        margin_(Magnitude::two_to(static_cast<double>(bits_for(digits / 4)))) {}

  CrossingList run(bool equal_at_start) {
    equal_at_start_ = equal_at_start;
    for (bool done = false; !done && stepper_.advance();) {
      done = stepper_.reaches(end_);
      Balls gap;
      for (std::size_t k = 0; k < stepper_.polynomial(left_).size(); ++k)
        gap.push_back(stepper_.polynomial(left_)[k] - stepper_.polynomial(left_ + 1)[k]);
      widest_gap_ = std::max(widest_gap_, gap[0].upper());
      for (const SignPiece& piece : sign_pieces(gap, error(left_) + error(left_ + 1),
                                                done ? end_ - stepper_.time() : stepper_.length()))
        take(piece);
    }
    list_.breakdown = stepper_.breakdown();
    if (list_.breakdown && !open_ && stepper_.steps() > 0) take_end();
    list_.always = open_ && sign_before_ == 0;
    if (!list_.always) close(0);
    return list_;
  }

  double work() const { return stepper_.work(); }

 private:
  /// Without a proof, the earlier steps' errors get a margin, and a second run must agree.
  Magnitude error(std::size_t function) const {
    return stepper_.error(function) * (stepper_.is_proved() ? Magnitude(1) : margin_);
  }

  void take(const SignPiece& piece) {
    if (piece.sign != 0) {
      close(piece.sign);
      sign_before_ = piece.sign;
      return;
    }
    const Ball offset = Ball::hull(piece.from, piece.to);
    Balls here{stepper_.time() + offset};
    for (std::size_t i = left_ + 2; i < stepper_.function_count(); ++i)
      here.push_back(horner(stepper_.polynomial(i), offset).widened(error(i)));
    for (std::size_t i = 0; open_ && i < here.size(); ++i) here[i] = Ball::hull(here[i], (*open_)[i]);
    open_ = std::move(here);
  }

  /// A solution may end just as it meets the condition, as y' = -sqrt(y) does y = 0.
  void take_end() {
    const auto last = [&](std::size_t function) { return stepper_.polynomial(function)[0]; };
    if (list_.breakdown->cause == Breakdown::Cause::blow_up ||
        widest_gap_ <= (last(left_) - last(left_ + 1)).upper() * margin_)
      return;
    open_ = {stepper_.time()};
    for (std::size_t i = left_ + 2; i < stepper_.function_count(); ++i) open_->push_back(last(i));
  }

  void close(int sign_after) {
    if (!open_) return;
    const Balls found = *std::exchange(open_, std::nullopt);
    const auto shown = found.begin() + static_cast<std::ptrdiff_t>(first_shown_ - left_ - 1);
    if (std::any_of(found.begin() + 1, shown, std::mem_fn(&Ball::contains_zero))) return;
    list_.crossings.push_back({found[0],
                               {shown, found.end()},
                               sign_before_ == 0 ? equal_at_start_ : sign_before_ * sign_after < 0});
  }

  Stepper stepper_;
  Ball end_;
  std::size_t left_;
  std::size_t first_shown_;
  Magnitude margin_;

  CrossingList list_;
  bool equal_at_start_ = false;
  int sign_before_ = 0;
  /// The time, the divisors and what is shown, over a stretch on which the sides may be equal.
  std::optional<Balls> open_;
  Magnitude widest_gap_;
};

/// Widens `fine` by its differences from `coarse`, if the two found the same.
bool reconcile(const CrossingList& coarse, CrossingList& fine, const Ball& start) {
  if (coarse.crossings.size() != fine.crossings.size() ||
      coarse.breakdown.has_value() != fine.breakdown.has_value() ||
      (fine.breakdown && !same_time(coarse.breakdown->time, fine.breakdown->time, start)))
    return false;
  if (fine.breakdown) fine.breakdown->time = agreed_time(coarse.breakdown->time, fine.breakdown->time);
  const auto widen = [](Ball& value, const Ball& rough) {
    if (!rough.contains(value.midpoint()))
      value = value.widened(Magnitude(2) * (rough.midpoint() - value.midpoint()).upper());
  };
  for (std::size_t k = 0; k < fine.crossings.size(); ++k) {
    widen(fine.crossings[k].time, coarse.crossings[k].time);
    for (std::size_t i = 0; i < fine.crossings[k].values.size(); ++i)
      widen(fine.crossings[k].values[i], coarse.crossings[k].values[i]);
  }
  return true;
}

/// Ends the list at the first stretch that is too long to be called a time.
void cut_at_long_stretch(CrossingList& list, const Ball& span) {
  constexpr double longest_share = 1e-4;
  const auto blurred = std::ranges::find_if(list.crossings, [&](const Crossing& crossing) {
    return span.upper() * Magnitude(longest_share) < crossing.time.radius();
  });
  if (blurred == list.crossings.end()) return;
  list.breakdown = {blurred->time.midpoint() - span.sign() * Ball(blurred->time.radius()),
                    Breakdown::Cause::undecided_condition};
  list.crossings.erase(blurred, list.crossings.end());
}

CrossingList settled_search(const Flow& flow, const Equality& condition, const GiNaC::exvector& shown,
                            const Coefficient& until, bool equal_at_start) {
  constexpr double work_for_digits = 2e9;
  constexpr double work_for_touches = 1e8;
  constexpr int most_digits = 300;
  constexpr int digits_for_touches = 100;
  GiNaC::exvector observed{condition.left, condition.right};
  observed.insert(observed.end(), condition.divisors.begin(), condition.divisors.end());
  observed.insert(observed.end(), shown.begin(), shown.end());
  for (ex& function : observed) function = flow.regularised(function);
  std::optional<CrossingList> coarse;
  for (Precisions precisions(crossing_digits);; precisions.rise()) {
    Search search(flow, observed, condition.divisors.size(), until, precisions.digits());
    const Ball start = ball_of(flow.start_point);
    const Ball span = ball_of(to_ex(until)) - start;
    const CrossingList found = search.run(equal_at_start);
    CrossingList fine = found;
    if (coarse && reconcile(*coarse, fine, start)) {
      constexpr double as_good_as_zero = 1e-20;  // A crossing at 0 never gets a certain digit.
      const bool sharp = std::ranges::all_of(fine.crossings, [&](const Crossing& crossing) {
        return crossing.time.certain_digits() >= crossing_digits ||
               crossing.time.upper() < span.upper() * Magnitude(as_good_as_zero);
      });
      const bool certain = !fine.always && std::ranges::all_of(fine.crossings, &Crossing::is_certain);
      const double next_work = search.work() * std::pow(1.0 * precisions.next() / precisions.digits(), 3);
      if ((sharp && certain) || next_work > (sharp ? work_for_touches : work_for_digits) ||
          precisions.next() > (sharp ? digits_for_touches : most_digits)) {
        cut_at_long_stretch(fine, span);
        return fine;
      }
    }
    coarse = found;
  }
}

}  // namespace

CrossingList search_crossings(const Flow& flow, const Equality& condition, const GiNaC::exvector& shown,
                              const Coefficient& until) {
  const std::optional<bool> at_start = holds_at_start(flow, condition);
  const auto own_end = [&]() -> std::optional<Breakdown> {
    if (flow.states.empty()) return std::nullopt;
    const std::vector<Breakdown> ends = stepped_solution(flow, {until}, crossing_digits, false).breakdowns;
    return ends.empty() ? std::nullopt : std::optional(ends[0]);
  };
  if (at_start && is_invariant(flow, condition)) return {{}, own_end(), *at_start, true};
  CrossingList list = settled_search(flow, condition, shown, until, at_start.value_or(false));
  if (!list.breakdown || list.breakdown->cause == Breakdown::Cause::undecided_condition) return list;
  const Ball start = ball_of(flow.start_point);
  if (list.breakdown->term && (list.breakdown->time - start).contains_zero())
    throw InputError(
        "in the condition, the term " + plain(*list.breakdown->term) + " is singular at the start",
        "multiply it out");
  const std::optional<Breakdown> end = own_end();
  list.breakdown->cause = end && same_time(end->time, list.breakdown->time, start)
                              ? end->cause
                              : Breakdown::Cause::singular_condition;
  return list;
}

}  // namespace odeseries
