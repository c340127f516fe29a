#include "odeseries/analysis/accuracy/exact_solution.h"

#include <fmt/core.h>

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/algebra/constants/identities.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/integral_operator.h"
#include "odeseries/algebra/layout.h"
#include "odeseries/algebra/space_calculus.h"
#include "odeseries/analysis/accuracy/branches.h"
#include "odeseries/analysis/accuracy/regularity.h"
#include "odeseries/base/error.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/methods/operators/linear_operator.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/structure.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

class ExactVerifier {
 public:
  ExactVerifier(const Model& model, GiNaC::exvector formulas)
      : model_(model), result_{std::move(formulas), {Evidence::Means::given_formula, true}, {}} {}

  ExactSolution run() && {
    find_guards();
    for (std::size_t i = 0; i < model_.equations().size(); ++i) {
      const Equation& equation = model_.equations()[i];
      const std::string name = equation.unknown.get_name();
      require_equation(i, "the equation for " + name);
      for (int k = 0; !traits(model_).boundary && k < std::ssize(equation.start_values); ++k)
        require_zero(
            [&] { return at(i, k, model_.start_point()) - equation.start_values[k]; },
            "the start value of " + plain(in_partials(model_, to_formula(derivative(equation.unknown, k)))));
    }
    for (const Condition& condition : model_.conditions()) require_condition(condition);
    require_regular_on_interval();
    for (const Condition& condition : model_.side_conditions()) {
      if (!meets_side(condition.left - condition.right)) result_.missed_sides.push_back(condition);
    }
    return std::move(result_);
  }

 private:
  /// A quotient of tangents is regular at their poles, which shows once they are sines and cosines.
  void find_guards() {
    const ex any = GiNaC::wild();
    GiNaC::exvector parts;
    for (const ex& formula : result_.unknowns) {
      const ex in_sines = formula.subs(GiNaC::tan(any) == GiNaC::sin(any) / GiNaC::cos(any));
      parts.push_back(in_sines.is_equal(formula) ? formula : in_sines.normal());
    }
    result_.guards = strict_guards_ = guards_of(parts);
    for (const ex& guard : guards_of_continuity(right_sides_of(model_)))
      strict_guards_.push_back(with_formulas(guard));
    for (const ex& guard : guards_of(right_sides_of(model_))) result_.guards.push_back(with_formulas(guard));
  }

  /// A radicand of the equations may touch zero, as in a dead core, unless the proof rests on a sign under a
  /// root.
  std::optional<Breakdown> first_obstacle(Ball from, const Ball& to) const {
    constexpr int most_touches = 20;
    constexpr double beside = 1e-9;  // Of the way that is left, and well past the uncertainty of a zero.
    const GiNaC::symbol& t = model_.variable();
    if (auto zero = GuardWatch(strict_guards_, t).first_zero(from, to);
        zero && GuardWatch::is_past(to, *zero, from))
      return zero;
    const GuardWatch watch(result_.guards, t);
    for (int touches = 0;; ++touches) {
      std::optional<Breakdown> zero = watch.first_zero(from, to);
      if (!zero || !GuardWatch::is_past(to, *zero, from)) return std::nullopt;
      if (took_roots_ || touches == most_touches || zero->cause == Breakdown::Cause::lost) return zero;
      from = (zero->time + Ball(beside) * (to - zero->time)).midpoint();
      for (const ex& radicand : guards_of(right_sides_of(model_), false)) {
        try {
          if (enclose(with_formulas(radicand), {{t, from}}).sign() <= 0) return zero;
        } catch (const std::domain_error&) {
          return zero;
        }
      }
    }
  }

  /// Conditions at a second point, and a Fredholm integral, make each value depend on the whole interval.
  void require_regular_on_interval() {
    const ex& start = model_.start_point();
    GiNaC::exvector ends;
    if (traits(model_).boundary)
      ends.push_back(traits(model_).half_line ? start + GuardWatch::reach : right_end(model_));
    for (const ex& integral : integrals_in(model_))
      ends.insert(ends.end(), {Integral(integral).lower, Integral(integral).upper});
    const WorkingPrecision precision(bits_for(40));
    for (const ex& end : ends) {
      if (!symbols_of({start, end}).empty()) continue;
      const auto zero = first_obstacle(ball_of(start), ball_of(end));
      if (!zero) continue;
      result_.evidence.proved = false;
      if (zero->cause != Breakdown::Cause::lost)
        throw InputError(fmt::format("the claimed exact solution, or the equation along it, is singular at "
                                     "{} = {:.10g}, inside the interval",
                                     model_.variable().get_name(), zero->time.to_double()),
                         "correct --exact or the model");
    }
  }

  /// As it stands, or else on the branches that it starts on.
  Zero zero_test_of(const ex& gap, const Coefficient& value) {
    const Zero plainly = zero_test(value);
    try {
      const ex taken = plainly == Zero::proved ? gap : on_starting_branches(gap, model_);
      if (taken.is_equal(gap) || !vanishes(to_coefficient(taken))) return plainly;
      took_roots_ = true;
      return Zero::proved;
    } catch (const std::domain_error&) {
      return plainly;
    }
  }

  ex at(std::size_t unknown, int order, const ex& time) const {
    const ex slope = result_.unknowns[unknown].diff(model_.variable(), order);
    if (!time.is_equal(model_.start_point())) return slope.subs(model_.variable() == time);
    // A positive symbolic power of the time is 0 at the start.
    GiNaC::exmap values{{model_.variable(), time}};
    for (const ex& part : parts_of({slope}, is_a_power)) {
      if (part.op(0).is_equal(elapsed_time(model_)) && is_valid_order(part.op(1))) values[part] = 0;
    }
    try {
      return substituted(slope, values);
    } catch (const GiNaC::pole_error&) {
      return limit_at_start(slope);
    }
  }

  /// Of a 0/0 such as sin(t)/t. Throws std::domain_error at a pole.
  ex limit_at_start(const ex& e) const {
    try {
      const ex series = GiNaC::series_to_poly(e.series(model_.variable() == model_.start_point(), 1));
      return series.subs(model_.variable() == model_.start_point());
    } catch (const std::runtime_error&) {
      throw std::domain_error("has no limit");
    }
  }

  ex with_formulas(const ex& e) const {
    GiNaC::exmap values;
    for (const Access& access : accesses_of(model_, {e})) {
      ex value =
          is_integer(access.any_order())
              ? at(access.unknown, access.order, access.time_scale * model_.variable())
              : fractional(access.unknown,
                           *derivative_operator(access.any_order(), start_value_count(access.any_order())));
      for (const ex& variable : access.across) value = value.diff(ex_to<GiNaC::symbol>(variable));
      values[access.expression] = value;
    }
    return substituted(e, values);
  }

  /// `e` with each integral in closed form, or else in symbols for integrals from the start, whose
  /// derivatives go into `slopes`.
  ex integrated(const ex& e, GiNaC::exmap& slopes) const {
    return with_integrals(e, [&](const ex& whole) {
      const Integral integral(whole);
      const ex operand = integrated(integral.operand, slopes);
      const TermArithmetic closed(std::nullopt, true);
      const GiNaC::symbol& dummy = named_symbol("_dummy");
      const ex& start = model_.start_point();
      try {
        if (std::ranges::none_of(slopes, [&](const auto& entry) { return operand.has(entry.first); }))
          return to_ex(
              IntegralOperator(whole, start, closed)(to_term(operand, model_.variable(), start, closed)),
              elapsed_time(model_));
      } catch (const std::domain_error&) {
        if (!integral.is_causal(start) || traits(model_).abel_kernel) refuse_integral();
      }
      const auto pairs =
          separated_kernel(integral.kernel.subs(dummy_mark() == dummy), model_.variable(), dummy, start);
      if (!pairs) refuse_integral();
      ex total = 0;
      for (const auto& [outer, inner] : *pairs) {
        const ex own = named_symbol("_integral" + std::to_string(slopes.size()));
        slopes[own] = inner.subs(dummy == model_.variable()) * operand;
        total += to_ex(outer, elapsed_time(model_)) * own;
      }
      return total;
    });
  }

  [[noreturn]] static void refuse_integral() {
    throw InputError("an integral of the exact solution has no closed form here, so it cannot be verified",
                     "leave out --exact");
  }

  /// Each integral without a closed form is divided free and differentiated away. What is zero at the start
  /// and has no slope is zero.
  void require_equation(std::size_t i, const std::string& what) {
    const Equation& equation = model_.equations()[i];
    const GiNaC::symbol& t = model_.variable();
    GiNaC::exmap slopes;
    ex gap = (is_integer(equation.order) ? at(i, to_int(equation.order), t)
                                         : fractional(i, *derivative_operator(model_, equation))) -
             integrated(with_formulas(equation.right_side), slopes);
    GiNaC::exmap start{{t, model_.start_point()}};
    for (const auto& entry : slopes) start[entry.first] = 0;
    for (std::size_t round = 0; round < slopes.size(); ++round) {
      for (const GiNaC::symbol& symbol : symbols_of({gap})) {
        if (!slopes.contains(symbol) || gap.diff(symbol).has(symbol) ||
            may_vanish(to_coefficient(substituted(gap.diff(symbol), start))))
          continue;
        const ex freed = gap.subs(symbol == 0) / gap.diff(symbol);
        require_zero([&] { return substituted(freed, start); }, what);
        gap = freed.diff(t) + slopes[symbol];
        for (const auto& [other, slope] : slopes) gap += freed.diff(ex_to<GiNaC::symbol>(other)) * slope;
        break;
      }
    }
    for (const auto& entry : slopes) {
      if (!vanishes(to_coefficient(gap.diff(ex_to<GiNaC::symbol>(entry.first))))) refuse_integral();
    }
    require_zero([&] { return gap; }, what);
  }

  ex fractional(std::size_t i, const LinearOperator& derivative) const {
    try {
      if (model_.derivative_kind() == api::Derivative::conformable) {
        const auto count = static_cast<int>(model_.equations()[i].start_values.size());
        return GiNaC::pow(elapsed_time(model_), count - model_.equations()[i].order) *
               at(i, count, model_.variable());
      }
      return to_ex(derivative.apply(to_term(result_.unknowns[i], model_.variable(), model_.start_point(),
                                            {std::nullopt, true})),
                   elapsed_time(model_));
    } catch (const std::domain_error&) {
      throw InputError("a fractional derivative can be verified only of a finite sum of powers of " +
                           model_.variable().get_name(),
                       "leave out --exact, or give the order a whole value");
    }
  }

  void require_zero(const std::function<ex()>& gap, const std::string& what) {
    constexpr std::size_t longest = 200;
    ex whole;
    Coefficient value;
    try {
      value = to_coefficient(whole = with_merged_powers(gap()));
    } catch (const std::domain_error&) {
      throw InputError("the exact solution has no value in " + what, "correct --exact");
    }
    const Zero zero = zero_test_of(whole, value);
    result_.evidence.proved = result_.evidence.proved && zero == Zero::proved;
    if (zero != Zero::no) return;
    const std::string left = value.numerator().size() < longest ? plain(coefficient_formula(value)) : "";
    throw InputError("the claimed exact solution does not satisfy " + what +
                         (left.empty() || left.size() > longest ? "" : ": it leaves " + left),
                     "correct --exact or the model");
  }

  void require_condition(const Condition& condition) {
    const auto gap = [&] {
      GiNaC::exmap values;
      for (const PointValue& value : point_values_of(model_, condition))
        values[value.expression] =
            at(value.unknown, value.order, is_infinite(value.point) ? ex(model_.variable()) : value.point);
      return substituted(condition.left - condition.right, values);
    };
    if (!(condition.left - condition.right).has(api::infinity())) return require_zero(gap, plain(condition));
    if (decays(gap())) return;
    result_.evidence.proved = false;
    if (!vanishes_far_out(gap(), {model_.variable()}))
      throw InputError("the claimed exact solution does not satisfy " + plain(condition),
                       "correct --exact or the model");
  }

  /// Whether `e` is a sum of terms that each fall exponentially.
  bool decays(const ex& e) const {
    try {
      return std::ranges::all_of(
          to_term(e, model_.variable(), model_.start_point(), {std::nullopt, true}).entries(),
          [](const Term::Entry& entry) {
            return entry.basis.rate.is_constant() && sign_of(entry.basis.rate) < 0;
          });
    } catch (const std::domain_error&) {
      return false;
    }
  }

  /// No proof: even t^(-1/2) passes, and an ordinary constant does not.
  static bool vanishes_far_out(const ex& e, const GiNaC::exset& far) {
    constexpr double far_out = 1e12;
    constexpr double log_small = -16;
    const WorkingPrecision precision(1000);
    SymbolValues values;
    for (const GiNaC::symbol& symbol : symbols_of({e}))
      values[symbol] = far.contains(symbol) ? Ball(far_out) : enclose(sample_value(symbol.get_name(), 0));
    const Ball value = enclose(e, values);
    return value.is_finite() && value.upper().log2() < log_small;
  }

  bool meets_side(const ex& gap) const {
    const GiNaC::symbol far("_far");
    try {
      GiNaC::exmap values;
      for (const ex& value : side_values_in(gap)) {
        GiNaC::exmap place;
        for (std::size_t k = 0; k < model_.space().size(); ++k)
          place[model_.space()[k]] = value.op(1).op(k).subs(api::infinity() == far);
        values[value] = substituted(with_formulas(value.op(0)), place);
      }
      return gap.has(api::infinity()) ? vanishes_far_out(substituted(gap, values), {far})
                                      : may_vanish(to_coefficient(substituted(gap, values)));
    } catch (const std::domain_error&) {
      return false;
    }
  }

  const Model& model_;
  ExactSolution result_;
  /// All but the radicands of the equations.
  GiNaC::exvector strict_guards_;
  bool took_roots_ = false;
};

}  // namespace

ExactSolution verify_exact(const Model& model, const GiNaC::exmap& claimed) {
  const GiNaC::exvector unknowns = unknowns_of(model);
  GiNaC::exvector formulas;
  for (const ex& unknown : unknowns) {
    if (!claimed.contains(unknown))
      throw InputError("--exact has no formula for " + plain(unknown), "give one for each unknown");
    formulas.push_back(claimed.at(unknown));
    if (contains_any(formulas.back(), {unknowns.begin(), unknowns.end()}))
      throw InputError("the formula for " + plain(unknown) + " holds an unknown", "write it out");
  }
  if (claimed.size() > unknowns.size())
    throw InputError("--exact has an unknown on the left of each formula");
  return ExactVerifier(integral_form(model), std::move(formulas)).run();
}

std::optional<ExactSolution> proved_solution(const Model& model, const GiNaC::exmap& claimed) {
  try {
    ExactSolution exact = verify_exact(model, claimed);
    return exact.evidence.proved ? std::optional(std::move(exact)) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace odeseries
