#pragma once

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/model/classes/integrals.h"

namespace odeseries {

/// Each of `pairs` is a function of the variable and one of the dummy, and the kernel is the sum of their
/// products. None unless it is made of powers, exponentials, sines and cosines in which the two can be
/// parted.
std::optional<std::vector<std::pair<Term, ex>>> separated_kernel(const ex& kernel,
                                                                 const GiNaC::symbol& variable,
                                                                 const GiNaC::symbol& dummy, const ex& start);

/// An integral as a linear operation on terms.
class IntegralOperator {
 public:
  /// A kernel that cannot be separated is expanded in the variable, if the arithmetic has a degree. Otherwise
  /// this throws std::domain_error.
  IntegralOperator(const ex& e, const ex& start, const TermArithmetic& arithmetic);

  /// Unless it runs from the start to the variable, an integrand that was cut is taken as it stands.
  Term operator()(const Term& operand) const;

 private:
  /// outer(t) times the integral of this order of inner * operand.
  struct Piece {
    Term outer;
    Term inner;
    ex order;
  };
  Term at_limit(const Term& primitive, const ex& limit) const;

  Integral integral_;
  ex start_;
  std::vector<Piece> pieces_;
  /// Of an expanded kernel.
  Term::Precision precision_;
};

/// `arithmetic`, able to integrate.
TermArithmetic with_integrals(TermArithmetic arithmetic, const ex& start);

}  // namespace odeseries
