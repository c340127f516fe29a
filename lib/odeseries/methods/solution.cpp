#include "odeseries/methods/solution.h"

#include <algorithm>
#include <set>
#include <utility>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/methods/problem.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// Of a single factor.
bool can_be_zero(const Coefficient& divisor) {
  return !divisor.is_constant() &&
         !(divisor.numerator().size() == 1 && calls(to_ex(divisor), Builtin::Family::exponential));
}

std::vector<Coefficient> divisors_in(const Solution& solution) {
  std::set<Coefficient, CoefficientLess> found;
  const auto gather = [&](const Coefficient& value) {
    if (value.is_constant()) return;
    for (const Factor& factor : value.denominator()) found.emplace(factor.base);
  };
  bool only_powers = true;
  for (const Terms& step : solution.steps) {
    only_powers = only_powers && std::ranges::all_of(step, &Term::is_power_series);
    for (const Term& term : step) {
      for (const Term::Entry& entry : term.entries()) gather(entry.coefficient);
    }
  }
  if (only_powers && (solution.meets_conditions() || traits(solution.model()).integrals)) return {};
  if (const Namer* namer = solution.namer.get()) {
    for (const Namer::Definition& definition : namer->definitions()) gather(definition.value);
    for (const Coefficient& divisor : std::exchange(found, {})) gather(namer->written_out(divisor).inverse());
  }
  std::erase_if(found, std::not_fn(can_be_zero));
  return {found.begin(), found.end()};
}

}  // namespace

Coefficient safe_exponent(const Model& model, const Rational& weight) {
  Coefficient exponent = weight;
  GiNaC::exvector orders;
  for (const Equation& equation : model.equations()) {
    // With more start values than its weight needs, an order is past that weight.
    if (std::ssize(equation.start_values) <= cln::ceiling1(to_rational(order_weight(equation.order))))
      orders.push_back(equation.order);
  }
  for (const GiNaC::symbol& order : symbols_of(orders)) exponent = exponent * to_coefficient(order);
  return exponent;
}

const Model& Solution::model() const { return problem->model(); }
const Model& Solution::posed() const { return problem->posed(); }
const SeriesOptions& Solution::options() const { return problem->options(); }
bool Solution::closed_form() const { return problem->closed_form(); }
bool Solution::meets_conditions() const { return problem->meets_conditions(); }
bool Solution::gains() const { return problem->gains(); }
const SpaceForm* Solution::space_form() const { return problem->space_form(); }
bool Solution::guess_misses_start() const { return problem->guess_misses_start(); }
Rational Solution::expansion_degree() const { return cut_at.value_or(problem->degree()); }

Term Solution::first_step(std::size_t unknown) const {
  std::vector<Term::Entry> entries = steps[0][unknown].entries();
  for (Term::Entry& entry : entries)
    entry.coefficient = namer ? namer->written_out(entry.coefficient) : entry.coefficient;
  return {std::move(entries), steps[0][unknown].precision()};
}

Term Solution::component(std::size_t unknown, int n) const {
  return iterates(method()) && n > 0 ? steps[n][unknown] - steps[n - 1][unknown] : steps[n][unknown];
}

Term Solution::approximation(std::size_t unknown, int n) const {
  if (iterates(method())) return steps[n][unknown];
  std::vector<Term> components;
  for (int k = 0; k <= n; ++k) components.push_back(steps[k][unknown]);
  return Term::sum(components);
}

Rational Solution::error_weight(int n) const {
  if (terms_of(method()) == Method::taylor)
    return (n + 1) * (traits(model()).fractional ? problem->error_weight(0) : 1);
  return problem->error_weight(revises_terms() ? 0 : n);
}

bool Solution::revises_terms() const {
  if (method() == Method::oham) {
    const std::vector<ex> controls = controls_of(model(), options());
    return !controls.empty() &&
           (!controls[0].is_equal(-1) ||
            !std::all_of(controls.begin() + 1, controls.end(), [](const ex& one) { return one.is_zero(); }));
  }
  return method() == Method::ham && (!options().auxiliary.empty() ||
                                     std::ranges::any_of(model().equations(), [&](const Equation& equation) {
                                       return !hbar_of(options(), equation.unknown).is_equal(-1);
                                     }));
}

bool Solution::tends_to_power_series() const {
  const Traits& kind = traits(model());
  return !closed_form() && !kind.fractional_powers() && !kind.space && !kind.integrals &&
         !meets_conditions() && !revises_terms() && gains();
}

bool Solution::has_adomian_components() const {
  if (is_modified(options()) || method() == Method::oham) return false;
  return terms_of(method()) == Method::adm ||
         (!substitutes_sums(method()) && problem->is_first_order_autonomous() && !problem->has_source());
}

Assumptions Solution::assumptions() const {
  Assumptions all;
  if (closed_form()) all.nonzero = divisors_in(*this);
  for (const SplitEquation& equation : problem->equations())
    std::ranges::copy(equation.linear->assumed_positive(), std::back_inserter(all.positive));
  const ConditionFit* fit = problem->condition_fit();
  if (fit == nullptr) return all;
  all.positive_for_conditions.assign(fit->assumed_positive().begin(), fit->assumed_positive().end());
  std::set<Coefficient, CoefficientLess> said(all.nonzero.begin(), all.nonzero.end());
  for (const Coefficient& divisor : fit->divisors()) {
    for (const Factor& factor : divisor.numerator().factors()) {
      if (const Coefficient base(factor.base); can_be_zero(base) && said.insert(base).second)
        all.nonzero_for_conditions.push_back(base);
    }
  }
  return all;
}

}  // namespace odeseries
