#include "odeseries/analysis/memory/memory_system.h"

#include <cfloat>

#include "odeseries/kernel/gauss_element.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/conditions.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/classes/time_roots.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// Enough for 1 - cos(t) on the first panel of the finest mesh.
constexpr long cancelling_bits = 4096;

TapeEvaluator<Ball> with_all_bits(const Tape& tape) {
  const WorkingPrecision precision(cancelling_bits);
  return TapeEvaluator<Ball>(tape);
}

/// 1, unless all memory comes from conformable derivatives, one of which is barely past a whole order.
ex root_of_clock(const Model& model) {
  const Traits& kind = traits(model);
  if (model.derivative_kind() != api::Derivative::conformable || kind.boundary || kind.delay ||
      !integrals_in(model).empty())
    return 1;
  ex root = 1;
  for (const Equation& equation : model.equations()) {
    if (equation.order.is_zero()) return 1;
    if (const ex own = 1 / (equation.order - equation.start_values.size() + 1); ball_of(root) < ball_of(own))
      root = own;
  }
  constexpr int least_root = 8;
  return ball_of(root) < least_root ? 1 : root;
}

double number_of(const ex& constant) { return ball_of(constant).to_double(); }

class SystemBuilder {
 public:
  SystemBuilder(const Model& model, MemorySystem& system)
      : model_(model), system_(system), origin_(to_ex(system.origin)), root_(root_of_clock(model)) {}

  void run() && {
    signals_[time_] = 0;
    system_.unknowns.resize(model_.equations().size());
    for (std::size_t i = 0; i < system_.unknowns.size(); ++i) add_derivatives(i);
    for (const Access& access : accesses_of(model_)) add_access(access);
    for (const ex& integral : integrals_in(model_)) add_integral(integral);
    for (std::size_t i = 0; i < system_.unknowns.size(); ++i) {
      const Equation& equation = model_.equations()[i];
      const ex scale = root_ * GiNaC::pow(time_, root_ * (is_conformable(equation)
                                                              ? equation.order - equation.start_values.size()
                                                              : 0) +
                                                     root_ - 1);
      system_.unknowns[i].right_side = function(scale * equation.right_side);
      const GiNaC::exvector all = unknowns_of(model_);
      ex guess = 0;
      try {
        for (const ex& term : equation.order.is_zero()
                                  ? CanonicalOrder().terms(without_integrals(equation.right_side))
                                  : GiNaC::exvector())
          guess += contains_any(term, {all.begin(), all.end()}) ? 0 : term;
      } catch (const std::domain_error&) {
        guess = 1;
      }
      system_.unknowns[i].first_guess = function(guess);
    }
    if (!system_.is_causal)
      std::ranges::for_each(all_conditions(model_), [this](const Condition& one) { add_condition(one); });
  }

 private:
  bool is_conformable(const Equation& equation) const {
    return model_.derivative_kind() == api::Derivative::conformable && !is_integer(equation.order);
  }

  std::size_t add(MemorySystem::Step step) {
    system_.steps.push_back(std::move(step));
    return system_.signal_count() - 1;
  }

  /// In the time since the origin, so that a tiny one keeps its digits.
  ex shifted(const ex& e) const {
    return substituted(e, {{model_.variable(), origin_ + GiNaC::pow(time_, root_)}});
  }

  std::size_t function(const ex& e) {
    if (signals_.contains(e)) return signals_[e];
    GiNaC::exmap stand_ins;
    std::map<std::size_t, ex> used;
    const std::function<void(const ex&)> collect = [&](const ex& part) {
      if (!signals_.contains(part)) return void(std::for_each(part.begin(), part.end(), collect));
      stand_ins[part] = used[signals_[part]] =
          part.is_equal(time_) ? part : named_symbol("_signal" + std::to_string(signals_[part]));
    };
    collect(e);
    used[0] = time_;
    GiNaC::exvector inputs;
    std::vector<std::size_t> indices;
    for (const auto& [index, input] : used) {
      indices.push_back(index);
      inputs.push_back(input);
    }
    return add(MemorySystem::Function(shifted(substituted(e, stand_ins)), inputs, indices));
  }

  void add_derivatives(std::size_t i) {
    const Equation& equation = model_.equations()[i];
    MemorySystem::Unknown& own = system_.unknowns[i];
    const std::size_t count = equation.start_values.size();
    own.last_order = count == 0 ? 0 : is_conformable(equation) ? 1 : number_of(equation.order - count + 1);
    if (count > 0) system_.least_power = std::min(system_.least_power, number_of(equation.order - count + 1));
    own.derivatives.resize(count + 1, 1 + i);
    signals_[derivative(equation.unknown, equation.order)] = 1 + i;
    for (std::size_t k = count; k-- > 0;) {
      signals_[derivative(equation.unknown, k)] = own.derivatives[k] = add(MemorySystem::Memory{
          .input = k + 1 == count
                       ? own.derivatives[count]
                       : function(root_ * GiNaC::pow(time_, root_ - 1) * derivative(equation.unknown, k + 1)),
          .order = k + 1 == count ? own.last_order : 1,
          .start = system_.start_values.size()});
      system_.start_values.push_back(
          symbols_of({equation.start_values[k]}).empty() ? number_of(equation.start_values[k]) : 0);
    }
  }

  void add_access(const Access& access) {
    if (signals_.contains(access.expression)) return;
    const std::vector<std::size_t>& derivatives = system_.unknowns[access.unknown].derivatives;
    if (is_applied(access.expression)) {
      signals_[access.expression] = add(
          MemorySystem::Delay{derivatives[access.order], number_of(access.time_scale), number_of(-origin_)});
      return;
    }
    const std::size_t above = start_value_count(access.any_order());
    const double order =
        number_of((above + 1 == derivatives.size() ? model_.equations()[access.unknown].order : ex(above)) -
                  access.any_order());
    system_.least_power = std::min(system_.least_power, order);
    signals_[access.expression] = add(MemorySystem::Memory{derivatives[above], order});
  }

  std::optional<double> limit_of(const ex& limit) const {
    return limit.is_equal(model_.variable()) ? std::nullopt : std::optional(number_of(limit - origin_));
  }

  MemorySystem::Kernel kernel_of(const ex& kernel, const GiNaC::symbol& dummy,
                                 const Integral& integral) const {
    GiNaC::exvector in_time{kernel};
    for (const ex& limit : {integral.lower, integral.upper}) {
      try {
        in_time.push_back(kernel.subs(dummy == shifted(limit) - origin_));
      } catch (const std::domain_error&) {
        continue;
      }
    }
    for (const ex& call : parts_of({kernel}, builtin_of)) {
      ex free = 0;
      CanonicalOrder order;
      for (const ex& term : order.terms(call.op(0))) free += term.has(dummy) ? 0 : term;
      if (calls(call, Builtin::Family::exponential)) in_time.push_back(GiNaC::exp(free));
    }
    return {TapeEvaluator<double>(Tape({kernel}, {dummy, time_})), Features({kernel}, {dummy, time_}),
            Features(in_time, {time_})};
  }

  void add_integral(const ex& e) {
    const Integral integral(e);
    const GiNaC::symbol& dummy = named_symbol("_dummy");
    const std::size_t operand = function(integral.operand);
    ex total = 0;
    for (const auto& [smooth, order] : integral.parts(dummy)) {
      MemorySystem::Memory memory{operand, number_of(order), std::nullopt, limit_of(integral.lower),
                                  limit_of(integral.upper)};
      const bool is_plain = symbols_of({smooth}).empty() && memory.order <= 1;
      if (!is_plain)
        memory.kernel = kernel_of(shifted(smooth.subs(dummy == origin_ + dummy)), dummy, integral);
      system_.least_power =
          std::min(system_.least_power, is_integer(order) ? 1 : std::min(memory.order, 0.99));
      const ex part = named_symbol("_part" + std::to_string(system_.steps.size()));
      signals_[part] = add(std::move(memory));
      total += GiNaC::tgamma(order) * (is_plain ? smooth : 1) * part;
    }
    const std::size_t whole = function(total);
    signals_[e] = whole;
  }

  void add_condition(const Condition& condition) {
    GiNaC::exvector inputs;
    std::vector<std::pair<std::size_t, double>> values;
    for (const PointValue& value : point_values_of(model_, condition)) {
      inputs.push_back(value.expression);
      values.emplace_back(system_.unknowns[value.unknown].derivatives[value.order],
                          number_of(value.point - origin_));
    }
    system_.conditions.push_back(
        {TapeEvaluator<double>(Tape({condition.left - condition.right}, inputs)), values});
  }

  const Model& model_;
  MemorySystem& system_;
  ex origin_;
  ex root_;
  ex time_ = named_symbol("_elapsed");
  std::map<ex, std::size_t, GiNaC::ex_is_less> signals_;
};

}  // namespace

MemorySystem::Function::Function(const ex& e, const GiNaC::exvector& symbols,
                                 std::vector<std::size_t> signals)
    : tape(Tape({e}, symbols)),
      in_balls(with_all_bits(Tape({e}, symbols))),
      features({e}, symbols),
      inputs(std::move(signals)) {}

double MemorySystem::Function::precisely(const std::vector<double>& values) const {
  for (long bits = spline_bits;; bits *= 2) {
    const WorkingPrecision precision(bits);
    const Ball value = in_balls(Balls(values.begin(), values.end()))[0];
    if (bits == cancelling_bits ||
        (value.is_finite() && (value.certain_digits() > DBL_DIG || value.upper().log2() < DBL_MIN_EXP / 2)))
      return value.is_finite() && value.upper().log2() < DBL_MAX_EXP ? value.to_double() : NAN;
  }
}

MemorySystem::MemorySystem(const Model& model, const std::vector<Coefficient>& times) {
  if (traits(model).half_line) throw InputError("the model has a memory, and a condition at infinity");
  const Model solved = integral_form(model);
  std::vector<Coefficient> points{to_coefficient(model.start_point())};
  for (const api::Condition& condition : model.conditions())
    std::ranges::transform(points_of({condition}), std::back_inserter(points), to_coefficient);
  for (const ex& e : integrals_in(solved)) {
    for (const ex& limit : {Integral(e).lower, Integral(e).upper}) {
      if (!limit.is_equal(model.variable())) points.push_back(to_coefficient(limit));
    }
  }
  // Where it is only the centre of the series, the start may lie outside the interval.
  if (all_conditions(solved).empty() && points.size() > 1 && !traits(model).delay)
    points.erase(points.begin());
  const std::size_t joint_count = points.size();
  points.insert(points.end(), times.begin(), times.end());
  const auto [first, last] =
      std::ranges::minmax(points, {}, [](const Coefficient& point) { return approximate(point); });
  origin = first;
  root = number_of(root_of_clock(solved));
  span = first == last ? 1 : clock(approximate(last - first));
  for (std::size_t k = 0; k < joint_count; ++k) joints.push_back(approximate(points[k] - origin));
  const bool from_start = origin == to_coefficient(model.start_point());
  if (!from_start && traits(model).fractional_powers())
    throw InputError("the model has fractional powers, and reads a time before its start");
  is_causal = from_start && !traits(model).boundary && !traits(solved).fredholm;
  least_power = 1.0 / traits(solved).time_root;
  for (const Access& access : accesses_of(solved)) {
    if (const double factor = number_of(access.time_scale); factor < 0 || factor > 1)
      throw InputError("a delay's factor does not lie between 0 and 1");
  }
  SystemBuilder(solved, *this).run();
}

}  // namespace odeseries
