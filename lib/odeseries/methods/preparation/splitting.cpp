#include "odeseries/methods/preparation/splitting.h"

#include <fmt/core.h>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/base/limits.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/methods/method_table.h"
#include "odeseries/methods/preparation/start.h"
#include "odeseries/model/classes/conditions.h"
#include "odeseries/model/classes/singular_start.h"
#include "odeseries/model/classes/space.h"
#include "odeseries/model/classes/time_roots.h"
#include "odeseries/model/distribution.h"
#include "odeseries/model/traits.h"
#include "odeseries/model/wording.h"

namespace odeseries {
namespace {

class Splitter {
 public:
  Splitter(const Model& model, bool diagonal)
      : model_(model), diagonal_(diagonal), time_(elapsed_time(model)), start_(model) {
    for (const Access& access : accesses_of(model)) accesses_.insert(access.expression);
    varying_ = accesses_;
    varying_.insert(model.variable());
  }

  /// As it is written, if that is regular; else with its 0/0 taken whole; else about its pole.
  SplitEquation split(const Equation& equation) {
    SplitEquation parts = by_terms(equation, with_time_outside_roots(model_, equation.right_side));
    const std::optional<std::string> singularity = start_.singularity_of(parts.forcing);
    if (!singularity && is_consistent(equation, parts)) return with_operator(equation, parts);
    if (contains(parts.forcing, is_integral) || equation.order.is_zero()) refuse_start(singularity);
    if (const std::optional<SplitEquation> about = about_root(equation, parts)) return *about;
    parts = by_terms(equation, start_.with_removables(equation.right_side));
    parts.mended = true;
    if (!start_.singularity_of(parts.forcing) && is_consistent(equation, parts))
      return with_operator(equation, parts);
    if (const std::optional<SplitEquation> about = about_pole(equation)) return *about;
    refuse_start(singularity);
  }

  /// For `residual` = 0, with the user's own L. Terms are then in closed form, so nothing is expanded at the
  /// start.
  SplitEquation split(const Equation& equation, const ex& residual, const ex& own) {
    const std::string name = equation.unknown.get_name();
    if (contains(own, is_across))
      throw InputError("L can hold only derivatives by the time", "correct --linear");
    if (!is_integer(equation.order) || equation.order.is_zero())
      throw InputError("a fractional or a purely integral equation takes no L of your own",
                       "leave out --linear");
    GiNaC::exvector weights;
    ex rest = own;
    for (int k = 0; k <= to_int(equation.order); ++k) {
      const ex access = derivative(equation.unknown, k);
      weights.push_back(slope_in(own, equation, k));
      rest -= weights.back() * access;
      varying_.insert(access);
    }
    const ex leading = weights.back();
    if (!rest.expand().is_zero() || leading.is_zero() ||
        std::ranges::any_of(weights, [&](const ex& weight) { return contains_any(weight, varying_); })) {
      throw InputError(fmt::format("L must be linear in {}, with constant coefficients, and of the "
                                   "equation's order, {}; {} is not",
                                   name, plain(equation.order), plain(own)),
                       "correct --linear");
    }
    weights.pop_back();
    for (ex& weight : weights) weight /= leading;
    SplitEquation parts = beside(equation, own, residual);
    parts.linear = with_own_terms(equation, weights, leading);
    return parts;
  }

  /// For `residual` = 0, with the highest derivative as L.
  SplitEquation split(const Equation& equation, const ex& residual) {
    if (traits(model_).fractional && model_.derivative_kind() != api::Derivative::caputo)
      throw InputError("with this derivative, an equation must be solved for it", "leave out --as-written");
    SplitEquation parts = beside(equation, derivative(equation.unknown, equation.order), residual);
    parts.linear = derivative_operator(model_, equation);
    return parts;
  }

 private:
  /// All of `residual` but `own`, which may hold the highest derivative of any unknown.
  SplitEquation beside(const Equation& equation, const ex& own, const ex& residual) {
    for (const Access& access : accesses_of(model_, {own, residual})) {
      accesses_.insert(access.expression);
      varying_.insert(access.expression);
    }
    ex forcing = 0;
    for (const ex& term : distributed(own - residual, varying_, order_)) forcing += term;
    return by_terms(equation, forcing, false);
  }

  [[noreturn]] static void refuse_start(const std::optional<std::string>& singularity) {
    throw InputError("the series cannot be built from this start: " +
                         singularity.value_or("the equation has a pole there"),
                     "start at another point");
  }

  /// The derivative of `e` by derivative k of the equation's unknown.
  static ex slope_in(const ex& e, const Equation& equation, int k) {
    const GiNaC::symbol stand_in;
    GiNaC::exmap there;
    GiNaC::exmap back;
    for (int j = 0; j <= limits::derivative_order; ++j)
      back[there[derivative(equation.unknown, j)] = j == k ? stand_in : GiNaC::symbol()] =
          derivative(equation.unknown, j);
    return substituted(substituted(e, there).diff(stand_in), back);
  }

  /// For a right side with a power of the time between -1 and 0, which can be integrated.
  std::optional<SplitEquation> about_root(const Equation& equation, SplitEquation parts) {
    if (traits(model_).time_root == 1 || !is_consistent(equation, parts)) return std::nullopt;
    parts.forcing = parts.source - parts.remainder - parts.nonlinear;
    for (const ex& term : order_.terms(parts.forcing)) {
      if (lowest_time_power(model_, term) <= -1 || start_.singularity_of(term * time_)) return std::nullopt;
    }
    parts.mended = parts.over_time = true;
    return with_operator(equation, parts);
  }

  static ex top_of(const Equation& equation) { return derivative(equation.unknown, equation.order - 1); }

  static bool is_consistent(const Equation& equation, const SplitEquation& parts) {
    return parts.singular_strength.is_zero() || equation.start_values.back().is_zero();
  }

  /// Whether the last by_terms() moved any into L.
  bool has_own_terms() const {
    return std::ranges::any_of(lower_, [](const ex& coefficient) { return !coefficient.is_zero(); });
  }

  SplitEquation by_terms(const Equation& equation, const ex& right_side, bool with_pole = true) {
    const std::size_t order = is_integer(equation.order) ? to_int(equation.order) : 0;
    lower_.assign(order, 0);
    SplitEquation parts{nullptr, 0, 0, 0, right_side, 0};
    for (const ex& term : distributed(right_side, varying_, order_)) {
      const auto access = sole_access(term);
      const ex coefficient = access ? -term / *access : 0;
      std::size_t own = 0;
      while (access && own < order && !access->is_equal(derivative(equation.unknown, own))) ++own;
      const bool constant = !coefficient.has(model_.variable());
      if (!access) {
        contains_any(term, accesses_) ? parts.nonlinear -= term : parts.source += term;
      } else if (diagonal_ && own < order && constant) {
        lower_[own] += coefficient;
      } else if (const auto strength =
                     own + 1 == order && !constant && with_pole ? pole_strength(coefficient) : std::nullopt) {
        parts.singular_strength += *strength;
      } else {
        parts.remainder -= term;
      }
    }

    if (has_own_terms() || !parts.singular_strength.is_zero())
      parts.forcing = parts.source - parts.remainder - parts.nonlinear;
    return parts;
  }

  SplitEquation with_operator(const Equation& equation, SplitEquation parts) const {
    parts.linear = !parts.singular_strength.is_zero() ? singular(equation, parts.singular_strength)
                   : has_own_terms()                  ? with_own_terms(equation, lower_)
                                                      : derivative_operator(model_, equation);
    return parts;
  }

  /// For u^(m) = G/t, where G is regular and is zero at the start. With v for u^(m-1) and k = -dG/dv there, L
  /// takes k*(v - v(0))/t, and what remains of G/t no longer feeds v back at the same power.
  std::optional<SplitEquation> about_pole(const Equation& equation) {
    const std::optional<ex> residue =
        traits(model_).ordinary() ? residue_at(equation.right_side, model_.variable(), model_.start_point())
                                  : std::nullopt;
    if (!residue) return std::nullopt;
    ex numerator = 0;
    for (const ex& term : distributed(equation.right_side, varying_, order_)) numerator += term * time_;
    numerator = start_.with_removables(numerator);
    const GiNaC::symbol v;
    const auto derived = [&](const ex& e, const Equation& other) {
      return substituted(substituted(e, {{top_of(other), v}}).diff(v), {{v, top_of(other)}});
    };
    const auto slope_by = [&](const Equation& other) {
      return start_.value_of(derived(*residue, other)).normal();
    };
    const auto curves = [&](const Equation& other) {
      const ex slope = derived(*residue, other);
      return std::ranges::any_of(model_.equations(),
                                 [&](const Equation& third) { return !derived(slope, third).is_zero(); });
    };
    const auto couples = [&](const Equation& other) {
      return &other != &equation && !slope_by(other).is_zero();
    };
    if (start_.singularity_of(numerator) || std::ranges::any_of(model_.equations(), couples))
      return std::nullopt;
    if (!to_coefficient(start_.value_of(*residue)).is_zero()) refuse_pole(equation, *residue);

    const ex strength = -slope_by(equation);
    const ex rest = (numerator + strength * (top_of(equation) - equation.start_values.back())) / time_;
    if (diagonal_) throw InputError("--linear diagonal has no meaning at a singular start", "leave it out");
    return SplitEquation{
        strength.is_zero() ? derivative_operator(model_, equation) : singular(equation, strength),
        0,
        -rest,
        0,
        rest,
        strength,
        true,
        true,
        std::ranges::any_of(model_.equations(), curves)};
  }

  [[noreturn]] void refuse_pole(const Equation& equation, const ex& residue) const {
    const std::size_t index = &equation - model_.equations().data();
    const std::optional<ex> forced =
        forced_start_value(model_.equations(), index, model_.variable(), model_.start_point());
    const Formula term = to_formula(residue / time_, variables_of(model_));
    throw InputError(fmt::format("no power series: the term {} is singular at the start unless {}",
                                 plain(term.is(Formula::Kind::negation) ? -term : term),
                                 forced ? fmt::format("{}({}) = {}", plain(top_of(equation)),
                                                      plain(model_.start_point()), plain(*forced))
                                        : "its numerator is zero there"));
  }

  /// The unknown or derivative in which `term` is linear, if it holds no other.
  std::optional<ex> sole_access(const ex& term) {
    std::optional<ex> found;
    for (const auto& [base, exponent] : order_.factors(term).powers) {
      if (!contains_any(base, accesses_) && !contains_any(exponent, accesses_)) continue;
      if (found || !accesses_.contains(base) || !exponent.is_equal(1)) return std::nullopt;
      found = base;
    }
    return found;
  }

  /// k, if `coefficient` is k/(t - t0).
  std::optional<ex> pole_strength(const ex& coefficient) const {
    const ex strength = coefficient * time_;
    return strength.has(model_.variable()) ? std::nullopt : std::optional(strength);
  }

  std::shared_ptr<const LinearOperator> singular(const Equation& equation, const ex& strength) const {
    const Formula signed_term = to_formula(strength * top_of(equation) / time_, variables_of(model_));
    const std::string term = plain(signed_term.is(Formula::Kind::negation) ? -signed_term : signed_term);
    if (diagonal_)
      throw InputError("--linear diagonal has no meaning beside the singular term " + term, "leave it out");
    const Coefficient k = to_coefficient(strength);
    if (k.is_constant() && sign_of(k) < 0)
      throw InputError(
          "the start values fix no unique solution: the term " + term + " is singular at the start",
          "start at another point");
    return singular_operator(to_int(equation.order), strength, equation.start_values.back());
  }

  /// The r of each exp(r t + c) or cos(r t + c) in the model, in a fixed order.
  GiNaC::exvector source_rates() const {
    GiNaC::exset rates;
    for (const ex& call : parts_of(right_sides_of(model_), builtin_of)) {
      const ex rate = contains_any(call, accesses_) ? 0 : call.op(0).diff(model_.variable());
      if (!rate.is_zero() && !rate.has(model_.variable())) rates.insert(rate);
    }
    return in_text_order(rates);
  }

  std::shared_ptr<const LinearOperator> with_own_terms(const Equation& equation, const GiNaC::exvector& lower,
                                                       const ex& leading = 1) const {
    try {
      return constant_coefficient_operator(lower, source_rates(), leading);
    } catch (const std::domain_error& error) {
      throw InputError(
          "the linear part of the equation for " + equation.unknown.get_name() + " " + error.what(),
          diagonal_ ? "leave out --linear diagonal" : "choose another --linear");
    }
  }

  const Model& model_;
  bool diagonal_;
  ex time_;
  Start start_;
  GiNaC::exset accesses_;
  GiNaC::exset varying_;
  GiNaC::exvector lower_;
  CanonicalOrder order_;
};

}  // namespace

ex written_residual(const Model& model, std::size_t index) {
  const Equation& equation = model.equations()[index];
  const ex top = derivative(equation.unknown, equation.order);
  const GiNaC::exvector& residuals = Wording::of(model).residuals;
  if (residuals.empty() || (contains(residuals[index], is_applied) && !traits(model).delay))
    return top - equation.right_side;
  // Of the terms of its factor, the simplest decides: the 1 of (1 - b*y)*y''.
  CanonicalOrder order;
  const ex simplest = std::ranges::min(order.terms(slope_by(residuals[index], top).expand()), {},
                                       [&](const ex& term) { return order.factors(term).powers.size(); });
  return order.factors(simplest).scale.is_negative() ? -residuals[index] : residuals[index];
}

bool is_typed_solved(const Model& model, std::size_t index) {
  const Equation& equation = model.equations()[index];
  return (written_residual(model, index) - derivative(equation.unknown, equation.order) + equation.right_side)
      .expand()
      .is_zero();
}

std::vector<SplitEquation> split_equations(const Model& model, const SeriesOptions& options) {
  Splitter splitter(model, options.diagonal);
  std::vector<SplitEquation> equations;
  for (const Equation& equation : model.equations()) {
    const std::size_t i = equations.size();
    const auto own = options.operators.find(equation.unknown);
    equations.push_back(own != options.operators.end()
                            ? splitter.split(equation, written_residual(model, i), own->second)
                        : !is_as_written(options) || is_typed_solved(model, i)
                            ? splitter.split(equation)
                            : splitter.split(equation, written_residual(model, i)));
  }
  return equations;
}

}  // namespace odeseries
