#pragma once

#include <map>
#include <vector>
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/term.h"
#include "odeseries/analysis/summation/approximant.h"

namespace odeseries {

/// Many terms at many times, with each basis function worked out once for each time.
class TermTable {
 public:
  void add(const Term& term, int digits) {
    auto& own = terms_.emplace_back();
    for (const auto& [basis, coefficient] : term.entries())
      own.emplace_back(bases_.try_emplace(basis, bases_.size()).first->second,
                       tightly_enclosed(coefficient, digits));
  }

  Balls at(const Ball& time) const {
    Balls functions(bases_.size());
    for (const auto& [basis, place] : bases_)
      functions[place] = times_basis(1, basis, enclose(basis.rate), enclose(basis.frequency), time);
    Balls values;
    for (const auto& term : terms_) {
      Ball& total = values.emplace_back();
      for (const auto& [place, coefficient] : term) total = total + coefficient * functions[place];
    }
    return values;
  }

 private:
  std::map<Basis, std::size_t> bases_;
  std::vector<std::vector<std::pair<std::size_t, Ball>>> terms_;
};

}  // namespace odeseries
