#pragma once

#include "odeseries/algebra/layout.h"
#include "odeseries/algebra/recurrences/lie_derivative.h"
#include "odeseries/algebra/shortening/namer.h"
#include "odeseries/model/classes/space.h"

namespace odeseries {

/// The derivative of a coefficient, or of a term, by a space variable. Names that stand for functions of it
/// are differentiated too.
Coefficient differentiate_across(const Coefficient& value, const ex& variable, Namer* namer = nullptr);
Term differentiate_across(const Term& term, const ex& variable, Namer* namer = nullptr);

/// One form for the functions of space that a model's terms are made of, in which a zero is zero as it
/// stands.
///
/// For each argument, one of sin and cos keeps a degree below 2, and so does sinh. Where the model has a tanh
/// or divides by a cosh, everything is in tanh and at most one cosh.
class SpaceForm {
 public:
  /// `more` are further expressions that terms will hold, such as guesses.
  SpaceForm(const Model& model, GiNaC::exvector more);

  Coefficient reduced(Coefficient value) const;
  Term reduced(const Term& term) const;

  /// Factored, with 1 - tanh^2 as 1/cosh^2. Start data, and their divisors, stay as they were written.
  Formula formula(const Coefficient& value, const std::vector<Formula>& inserted) const;
  Formula formula(const Term& term, const Formula& time, const Digits& digits) const;

 private:
  bool depends_on_space(const Generator& generator) const { return contains_any(generator.value(), space_); }
  void keep_as_written(const ex& data);
  Coefficient reduced_in(const Coefficient& value, const ex& call) const;

  GiNaC::exset space_;
  /// By their arguments.
  GiNaC::exset in_tanh_;
  GiNaC::exset in_cosine_;
  /// The start data, as they were written.
  std::map<Coefficient, Formula, CoefficientLess> written_;
  /// Their divisors that have several factors, as 1 + exp(3 x) has.
  std::vector<Coefficient> whole_divisors_;
};

}  // namespace odeseries
