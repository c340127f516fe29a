#pragma once

#include "odeseries/algebra/term.h"
#include "odeseries/compare/decimals.h"
#include "odeseries/read/claims/claim.h"

namespace odeseries {

/// A claimed function of time.
struct PrintedTerm {
  /// With each decimal as it was printed.
  Term value;
  /// For each basis function that was written, even with a zero.
  std::map<Basis, DecimalSum> coefficients;

  Rational degree() const { return coefficients.empty() ? 0 : coefficients.rbegin()->first.weight; }
};

/// Multiplies each line of the claim out. These decimals are exact: one in an exponent, a divisor or a
/// function's argument; the start in t - 0.5; and a number of the model's own that is calculated with, as in
/// 0.1^2/2.
std::vector<PrintedTerm> printed_terms(const Claim& claim, const Model& model);

}  // namespace odeseries
