#pragma once

#include <map>
#include <set>

#include "odeseries/algebra/shortening/namer.h"
#include "odeseries/methods/operators/linear_operator.h"
#include "odeseries/model/classes/conditions.h"

namespace odeseries {

/// What makes L^-1 meet the linear conditions of a boundary value problem: it adds the one solution of L u =
/// 0 that does so.
class ConditionFit {
 public:
  /// One term for each unknown.
  using Functions = std::vector<Term>;

  struct Reading {
    PointValue value;
    Coefficient weight;
    Coefficient elapsed;
  };
  struct LinearCondition {
    Condition written;
    bool is_limit;
    std::vector<Reading> readings;
    Coefficient constant;
  };

  /// Throws InputError if a condition is not linear, or if L has no inverse under the conditions.
  ConditionFit(const Model& model, const std::vector<std::shared_ptr<const LinearOperator>>& operators);

  /// The function with the L u of `u` that meets the conditions; with `homogeneous`, their constant terms are
  /// left out. Throws InputError if there is none, as when a term of `u` grows towards infinity.
  Functions fitted(Functions u, bool homogeneous, const Namer* namer) const;

  const std::vector<LinearCondition>& conditions() const { return conditions_; }
  /// The functions that the solutions of L u = 0 are made of, for one unknown.
  std::set<Basis> null_bases(std::size_t unknown) const;
  /// The symbols that were taken to be positive, to tell what decays.
  const std::set<Coefficient, CoefficientLess>& assumed_positive() const { return assumed_positive_; }
  /// What had to be divided by, where that holds symbols.
  const std::vector<Coefficient>& divisors() const { return divisors_; }

 private:
  /// For each condition, what keeps it from holding: a constant, and at infinity each term that does not
  /// decay.
  using Defects = std::vector<Term>;
  /// A solution of L u = 0 whose defect is 1 in one place, where those of the others are 0.
  struct Remedy {
    Functions u;
    Defects defects;
    std::size_t condition;
    Basis basis;
  };

  Defects defects_of(const Functions& u, bool homogeneous) const;
  bool decays(const Basis& basis) const;
  void add_remedy(Functions u, const Model& model);

  std::vector<LinearCondition> conditions_;
  std::vector<Remedy> remedies_;
  ex elapsed_time_;
  std::vector<Coefficient> divisors_;
  mutable std::set<Coefficient, CoefficientLess> assumed_positive_;
};

}  // namespace odeseries
