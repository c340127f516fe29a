#pragma once

#include <string>
#include <vector>

#include "odeseries/algebra/space_calculus.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/methods/operator_form.h"
#include "odeseries/methods/solution.h"
#include "odeseries/methods/styles/styled_polynomials.h"

namespace odeseries {

/// The formulas that a derivation is written in, for one problem.
class OperatorNotation {
 public:
  explicit OperatorNotation(const Solution& solution);

  const OperatorForm::Equation& equation(std::size_t unknown) const { return form_.equations[unknown]; }

  /// A letter that neither the model nor the options use. The same candidates give the same letter.
  Formula letter(const std::vector<std::string>& candidates) const;
  /// One that has not been given out, either.
  Formula new_letter(std::vector<std::string> candidates) const;
  /// Every name that has been given out.
  std::vector<std::string> letters() const { return {letters_.begin(), letters_.end()}; }
  /// `name` for a single equation, and name_M for the equation of M in a system.
  Formula per_equation(const std::string& name, std::size_t unknown) const;
  Formula component(std::size_t unknown, const Formula& index) const;
  Formula term(const Term& value) const {
    const SpaceForm* space = solution_.space_form();
    return space != nullptr ? space->formula(space->reduced(value), elapsed_formula(model_), {})
                            : term_formula(value, elapsed_formula(model_));
  }

  /// `e` with each unknown replaced by its component `index`; with `at_dummy`, as functions of the dummy
  /// time.
  Formula with_components(const ex& e, const Formula& index, bool at_dummy = false) const;
  /// The kernel G(t, s) of L^-1.
  Formula kernel(std::size_t unknown, int sign = 1) const;
  Formula dummy() const { return Formula::symbol(dummy_.get_name()); }
  /// The integral from the start to t of factor * integrand, over the dummy time.
  Formula integral(const Formula& factor, const Formula& integrand) const;
  /// The sum over n of component n times parameter^n.
  Formula expansion(std::size_t unknown, const Formula& parameter) const;

  const GiNaC::exvector& shapes() const { return form_.nonlinear.shapes; }
  /// A_n, for the first of shapes().
  Formula polynomial(std::size_t shape, const Formula& index) const;
  /// Polynomials 0 to count - 1 of each of shapes() in turn.
  ShortForm polynomials(int count, Style style) const;
  /// An equation's right side without its source, in stand-ins that with_components() makes polynomials of.
  const ex& rest(std::size_t unknown) const { return form_.nonlinear.right_sides[unknown]; }
  /// Coefficient `index` of an equation's right side without its source, in the components and those
  /// polynomials.
  Formula collected(std::size_t unknown, const Formula& index) const {
    return with_components(form_.nonlinear.right_sides[unknown], index);
  }

 private:
  Formula access_formula(const Access& access, const Formula& index, const GiNaC::symbol* time) const;

  const Solution& solution_;
  const Model& model_;
  mutable std::set<std::string> letters_;
  /// The letter that per_equation() gave each name.
  mutable std::map<std::string, std::string> roles_;
  GiNaC::symbol dummy_;
  /// t - s is kept as one symbol, or it would come out as -(s - t).
  GiNaC::symbol gap_{"~gap"};
  OperatorForm form_;
  std::vector<std::string> families_;
};

}  // namespace odeseries
