#pragma once

#include <set>

#include "odeseries/methods/solution.h"
#include "odeseries/model/structure.h"

namespace odeseries {

class Problem;

/// The distinct nonlinearities of a problem, each without its factor, as papers give each a family of
/// polynomials.
struct NonlinearTerms {
  explicit NonlinearTerms(const Problem& problem);

  /// The shortest first.
  GiNaC::exvector shapes;
  /// For each equation, its right side without the source, with shape_stand_in(k) in place of shape k.
  GiNaC::exvector right_sides;
  /// Each integral inside a shape, with such stand-ins in its operand.
  GiNaC::exmap integrals;
};

ex shape_stand_in(std::size_t index);

/// `solution` itself; or, where a transform takes a derivative with a regular kernel as it was posed, its
/// steps beside the same equations with Caputo's, which split into the same parts.
Solution as_derived(const Solution& solution);

/// What a derivation states of a solution's problem.
struct OperatorForm {
  /// An equation as L u + R u + N u = g. See SplitEquation.
  struct Equation {
    ex linear, remainder, nonlinear, source, forcing;
    /// L u less the forcing; as it was typed, if that is what the method takes.
    ex whole;
    /// As it was typed, whatever the method takes.
    ex written;
    /// Of L^-1: a function of the time and the dummy, or of the gap between them.
    ex kernel;
    /// The solution of L u = 0 with the start values; 0 where every step meets conditions.
    Term start;
    /// Under conditions, for modified ADM: what its first component would usually be.
    Term usual;
    /// The solution of L u = 0 with the model's own start values, whether or not those hold symbols for
    /// missing ones.
    Term from_start;
    /// For HPM, the initial approximation and L of it.
    Term guess, image;
    /// Under conditions, the functions that the solutions of L u = 0 are made of.
    std::set<Basis> null_bases;
    /// As it was written, its right side has no value at the start.
    bool is_mended;
  };

  OperatorForm(const Solution& solution, const ex& dummy, const ex& gap);

  std::vector<Equation> equations;
  std::vector<Access> accesses;
  NonlinearTerms nonlinear;
};

}  // namespace odeseries
