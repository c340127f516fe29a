#include "odeseries/analysis/accuracy/crossings.h"

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/analysis/boundary/boundary_crossings.h"
#include "odeseries/analysis/boundary/start_errors.h"
#include "odeseries/analysis/flow/radius.h"
#include "odeseries/analysis/summation/approximant.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// The two sides without denominators, whose zeros would otherwise end the search.
Equality cleared(const ex& left, const ex& right) {
  const GiNaC::relational as_quotient =
      GiNaC::tan(GiNaC::wild()) == GiNaC::sin(GiNaC::wild()) / GiNaC::cos(GiNaC::wild());
  GiNaC::exset divisors;
  for (const ex& part : parts_of({left.subs(as_quotient), right.subs(as_quotient)}, is_reciprocal))
    divisors.insert(part.op(0).numer());
  if (divisors.empty()) return {left, right, {}};
  const ex a = left.subs(as_quotient).numer_denom();
  const ex b = right.subs(as_quotient).numer_denom();
  return {a.op(0) * b.op(1), b.op(0) * a.op(1), {divisors.begin(), divisors.end()}};
}

/// The derivatives in a condition, of any order, as the equations give them.
ex in_terms_of_states(const ex& side, const Flow& flow) {
  GiNaC::exmap tops;
  GiNaC::exset states;
  for (const Flow::State& state : flow.states) states.insert(state.expression);
  for (const Flow::State& state : flow.states) {
    const bool primed = is_derivative(state.expression);
    const ex next = derivative(ex_to<GiNaC::symbol>(primed ? state.expression.op(0) : state.expression),
                               primed ? state.expression.op(1) + 1 : 1);
    if (!states.contains(next)) tops[next] = state.rate;
  }
  return substituted(side, tops);
}

/// A coefficient that is a ball stays one.
ex as_function(const Term& term, const ex& elapsed) {
  constexpr int least_digits = 40;
  GiNaC::exvector parts;
  for (const auto& [basis, coefficient] : term.entries()) {
    const Inexact* own = coefficient.inexact();
    if (own != nullptr && own->ball().certain_digits() < least_digits) ask_for_more_digits();
    parts.push_back((own != nullptr ? as_located(own->ball()) : to_ex(coefficient)) *
                    to_ex(Term(1, basis), elapsed));
  }
  return GiNaC::add(parts);
}

/// Fractional powers have no Taylor series at the start itself, and only short steps near it. So the search
/// begins a little later, and past the stretches on which a ball shows that the sides differ.
ex first_time_to_search(const Model& model, const ex& gap, const Coefficient& until) {
  constexpr int stretches = 52;
  const WorkingPrecision precision(bits_for(40));
  ex elapsed = (to_ex(until) - model.start_point()) * numeric(unit_at(16));
  try {
    for (int k = 0; k < stretches; ++k, elapsed *= 2) {
      const Ball times =
          Ball::hull(enclose(model.start_point() + elapsed), enclose(model.start_point() + 2 * elapsed));
      if (enclose(gap, {{model.variable(), times}}).contains_zero()) break;
    }
  } catch (const std::domain_error&) {
    // The search itself says where the condition ends.
    return model.start_point() + elapsed;
  }
  return model.start_point() + elapsed;
}

CrossingList on_series(const Solution& solution, const ex& left, const ex& right, const Coefficient& until) {
  const Model& model = solution.model();
  const Approximant sums = approximant_of(solution);
  GiNaC::exmap values;
  GiNaC::exvector unknowns;
  for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
    const Equation& equation = model.equations()[i];
    for (int order = 0; order <= (is_integer(equation.order) ? to_int(equation.order) : 0); ++order) {
      values[derivative(equation.unknown, order)] =
          as_function(differentiate(sums.unknowns[i].above, order), elapsed_time(model));
    }
    unknowns.push_back(values[equation.unknown]);
  }
  Equality condition = cleared(left, right);
  for (ex* side : {&condition.left, &condition.right}) *side = substituted(*side, values);
  for (ex& divisor : condition.divisors) divisor = substituted(divisor, values);
  if (const ex gap = condition.left - condition.right;
      contains(gap, is_derivative) || contains(gap, is_applied)) {
    throw InputError(
        "a condition may hold the unknowns and their derivatives up to the order of their equations");
  }

  const ex first = traits(model).fractional_powers()
                       ? first_time_to_search(model, condition.left - condition.right, until)
                       : model.start_point();
  return search_crossings({model.variable(), first}, condition, unknowns, until);
}

}  // namespace

Crossings find_crossings(const Model& posed, const Solution& solution, const ex& left, const ex& right,
                         const Coefficient& until) {
  const Model& model = solution.model();
  const GiNaC::exvector variables = variables_of(model);
  std::vector<GiNaC::symbol> symbols = symbols_of({left, right});
  std::erase_if(symbols, [&](const ex& symbol) {
    return std::ranges::any_of(variables, [&](const ex& other) { return other.is_equal(symbol); });
  });
  if (contains(left - right, is_integral))
    throw InputError("a condition cannot hold an integral, or a function that is defined by one",
                     "write it in the unknowns and their derivatives");
  require_values(solution.parameters);
  require_values(symbols);
  const Coefficient span = until - to_coefficient(model.start_point());
  if (sign_of(span) == 0 ||
      (sign_of(span) < 0 && (traits(model).fractional_powers() || traits(posed).boundary)))
    throw InputError("the end of the interval must be later than the start", "change --until");
  Crossings crossings{on_series(solution, left, right, until), std::nullopt, std::nullopt, false};
  if (traits(posed).boundary) {
    if (traits(posed).memory()) return crossings;
    const BoundarySolutions truth = solve_boundary_problem(posed, 17, approximate(span));
    if (truth.found.empty()) return crossings;
    const Equality condition = cleared(left, right);
    const BoundarySolution& followed =
        truth.found[start_errors(posed, truth, {approximant_of(solution)}).chosen];
    crossings.reference = crossings_along(posed, followed, condition.left, condition.right, until);
    return crossings;
  }
  const std::optional<Flow> flow = flow_of(model);
  if (!flow) return crossings;
  if (solution.tends_to_power_series() && !flow->singular_model)
    crossings.radius = radius_of_convergence(*flow);
  crossings.past_radius = crossings.radius && std::abs(approximate(span)) > *crossings.radius;
  if (flow->can_restart())
    crossings.reference =
        search_crossings(*flow, cleared(in_terms_of_states(left, *flow), in_terms_of_states(right, *flow)),
                         unknowns_of(model), until);
  return crossings;
}

}  // namespace odeseries
