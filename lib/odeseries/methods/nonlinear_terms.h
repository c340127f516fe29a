#pragma once

#include "odeseries/methods/problem.h"

namespace odeseries {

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

}  // namespace odeseries
