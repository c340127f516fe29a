#include "odeseries/analysis/accuracy/exact_solution.h"

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/layout.h"
#include "odeseries/algebra/space_calculus.h"
#include "odeseries/base/error.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/structure.h"

namespace odeseries {
namespace {

class ExactVerifier {
 public:
  ExactVerifier(const Model& model, GiNaC::exvector formulas)
      : model_(model), result_{std::move(formulas), true, {}} {}

  ExactSolution run() && {
    for (std::size_t i = 0; i < model_.equations().size(); ++i) {
      const Equation& equation = model_.equations()[i];
      const std::string name = equation.unknown.get_name();
      require_zero([&] { return top_derivative(i) - with_formulas(equation.right_side); },
                   "the equation for " + name);
      for (int k = 0; !is_boundary_value(model_) && k < std::ssize(equation.start_values); ++k)
        require_zero(
            [&] { return at(i, k, model_.start_point()) - equation.start_values[k]; },
            "the start value of " + plain(in_partials(model_, to_formula(derivative(equation.unknown, k)))));
    }
    for (const Condition& condition : model_.conditions()) require_condition(condition);
    for (const Condition& condition : model_.side_conditions()) {
      if (!meets_side(condition.left - condition.right)) result_.missed_sides.push_back(condition);
    }
    return std::move(result_);
  }

 private:
  ex at(std::size_t unknown, int order, const ex& time) const {
    return result_.unknowns[unknown].diff(model_.variable(), order).subs(model_.variable() == time);
  }

  ex with_formulas(const ex& e) const {
    GiNaC::exmap values;
    for (const Access& access : accesses_of(model_, {e})) {
      ex value = at(access.unknown, access.order, access.time_scale * model_.variable());
      for (const ex& variable : access.across) value = value.diff(ex_to<GiNaC::symbol>(variable));
      values[access.expression] = value;
    }
    return substituted(e, values);
  }

  ex top_derivative(std::size_t i) const {
    const ex& order = model_.equations()[i].order;
    if (is_integer(order)) return at(i, to_int(order), model_.variable());
    try {
      const Term term =
          to_term(result_.unknowns[i], model_.variable(), model_.start_point(), {std::nullopt, true});
      return to_ex(caputo_derivative(term, to_coefficient(order)), elapsed_time(model_));
    } catch (const std::domain_error&) {
      throw InputError("a fractional derivative can be verified only of a finite sum of powers of " +
                           model_.variable().get_name(),
                       "leave out --exact, or give the order a whole value");
    }
  }

  void require_zero(const std::function<ex()>& gap, const std::string& what) {
    constexpr std::size_t longest = 200;
    Coefficient value;
    try {
      value = to_coefficient(gap());
    } catch (const std::domain_error&) {
      throw InputError("the exact solution has no value in " + what, "correct --exact");
    }
    const Zero zero = zero_test(value);
    result_.is_proved = result_.is_proved && zero == Zero::proved;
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
    result_.is_proved = false;
    if (!vanishes_far_out(gap(), {model_.variable()}))
      throw InputError("the claimed exact solution does not satisfy " + plain(condition),
                       "correct --exact or the model");
  }

  static bool vanishes_far_out(const ex& e, const GiNaC::exset& far) {
    const WorkingPrecision precision(1000);
    SymbolValues values;
    for (const GiNaC::symbol& symbol : symbols_of({e}))
      values[symbol] = far.contains(symbol) ? Ball(1e12) : enclose(sample_value(symbol.get_name(), 0));
    const Ball value = enclose(e, values);
    return value.is_finite() && value.upper().log2() < -16;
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
  return ExactVerifier(model, std::move(formulas)).run();
}

}  // namespace odeseries
