#pragma once

#include "odeseries/algebra/term.h"

namespace odeseries {

/// Products of terms in balls. All that falls on one basis function is one dot product of Arb's, and the
/// exponents are added as whole numbers over a common denominator.
class BallProducts {
 public:
  /// None unless the terms are made of powers and exponentials, with short exponents that lie close together.
  static std::optional<Term> sum(const Term::Pairs& pairs, const Term::Precision& precision, long bits);

 private:
  static const BallRows& rows_of(const Term& term, long bits);
};

}  // namespace odeseries
