#pragma once

#include "odeseries/read/model_file.h"

namespace odeseries {

/// Left side less right side of each equation of a section, and what each is to be solved for.
class WrittenEquations {
 public:
  /// Throws InputError unless there is one equation for each unknown.
  WrittenEquations(const Section& section, Scope& scope, std::vector<std::string>& notes);

  const GiNaC::exvector& residuals() const { return residuals_; }

  /// The highest derivative of each unknown.
  GiNaC::exvector derivatives() const;
  /// Solved for those, with only a place for each start value of a symbolic order. Beside integrals, `start`
  /// is where the first kind must hold.
  std::vector<Equation> solved(const ex& start);

 private:
  void require_square() const;
  GiNaC::exmap start_counts() const;

  const Section& section_;
  Scope& scope_;
  std::vector<std::string>& notes_;
  GiNaC::exvector residuals_;
  GiNaC::exmap orders_;
  std::vector<Equation> equations_;
};

ex residual_of(const EquationText& text, Scope& scope);

}  // namespace odeseries
