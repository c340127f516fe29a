// Picard's iteration and VIM.
#include "odeseries/emit/documents/derivation/derivation.h"

namespace odeseries {

void Derivation::iteration_under_conditions() {
  document_.say({"Take the linear part and its inverse"});
  state_operator_under_conditions();
  document_.say(
      {solution_.method() == Method::vim
           ? "The Lagrange multiplier is minus the Green's function of that inverse, so the correction "
             "functional is"
           : "Each iterate is corrected by the inverse of its residual, which keeps the conditions:"});
  state_iteration(true);
}

void Derivation::state_iteration(bool as_correction) {
  display("iteration", [&](std::size_t i, const auto& equation) {
    const Formula side = notation_.with_components(equation.forcing, n_);
    const Formula residual = Formula::sum(
        {notation_.with_components(equation.linear, n_), notation_.with_components(-equation.forcing, n_)});
    return Lines{{component_formula(model_, i, next_),
                  as_correction ? Formula::sum({component_formula(model_, i, n_), -inverse_on(i, residual)})
                                : Formula::sum({notation_.term(equation.start), inverse_on(i, side)})}};
  });
  document_.say({"starting from"});
  state_first_approximation();
}

void Derivation::iteration_with_integrals() {
  if (has_derivatives()) {
    document_.say({"Take the linear part and its inverse"});
    state_operator(true);
  }
  document_.say({solution_.method() == Method::vim
                     ? "With the multiplier that makes it stationary, the correction functional is"
                     : "Picard's method puts each iterate into the right side:"});
  state_iteration(solution_.method() == Method::vim);
}

void Derivation::picard() {
  if (solution_.meets_conditions()) return iteration_under_conditions();
  if (traits(model_).integrals) return iteration_with_integrals();
  document_.say({is_system() ? "With their start values, the equations are equivalent to integral "
                               "equations. Picard's method puts each iterate into their right sides:"
                             : "With its start values, the equation is equivalent to an integral equation. "
                               "Picard's method puts each iterate into its right side:"});

  display("iteration", [&](std::size_t i, const auto& equation) {
    const Formula integral =
        notation_.integral(notation_.kernel(i), notation_.with_components(equation.forcing, n_, true));
    return Lines{
        {component_formula(model_, i, next_), Formula::sum({notation_.term(equation.start), integral})}};
  });
  document_.say({"starting from"});
  state_first_approximation();
}

void Derivation::variational_iteration() {
  if (solution_.meets_conditions()) return iteration_under_conditions();
  if (traits(model_).integrals) return iteration_with_integrals();
  document_.say({"The correction functional is"});
  const auto multiplier = [&](std::size_t i) {
    return Formula::call(notation_.per_equation("lambda", i), {variable_formula(model_), notation_.dummy()});
  };
  display("functional", [&](std::size_t i, const auto& equation) {
    const Formula residual = Formula::sum({notation_.with_components(equation.linear, n_, true),
                                           notation_.with_components(-equation.forcing, n_, true)});
    return Lines{
        {component_formula(model_, i, next_),
         Formula::sum({component_formula(model_, i, n_), notation_.integral(multiplier(i), residual)})}};
  });
  document_.say({"Only the linear part"});
  state_operator(false);
  document_.say(
      {"is varied. The functional is stationary when the Lagrange multiplier is minus the Green's function "
       "of that part:"});
  display("multiplier", [&](std::size_t i, const auto& /*equation*/) {
    return Lines{{multiplier(i), notation_.kernel(i, -1)}};
  });
  document_.say({"The iteration starts from"});
  state_first_approximation();
}

}  // namespace odeseries
