#pragma once

#include <map>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/analysis/summation/basis_values.h"

namespace odeseries {

/// Many terms at many times, with each basis function worked out once for each time.
class TermTable {
 public:
  void add(const Term& term, int digits) {
    Row& own = terms_.emplace_back();
    for (const auto& [basis, coefficient] : term.entries()) {
      own.places.push_back(bases_.try_emplace(basis, bases_.size()).first->second);
      own.coefficients.push_back(tightly_enclosed(coefficient, digits));
    }
  }

  Balls at(const Ball& time) const {
    Balls functions(bases_.size());
    BasisValues value_of(time);
    for (const auto& [basis, place] : bases_) functions[place] = value_of(basis);
    Balls values;
    for (const Row& term : terms_)
      values.push_back(Ball::sparse_dot(term.coefficients, functions, term.places));
    return values;
  }

 private:
  struct Row {
    std::vector<std::size_t> places;
    Balls coefficients;
  };

  std::map<Basis, std::size_t> bases_;
  std::vector<Row> terms_;
};

}  // namespace odeseries
