#pragma once

#include <optional>
#include <string>

#include "odeseries/model/canonical.h"
#include "odeseries/model/structure.h"

namespace odeseries {

/// Where a solution starts, and what its equations do there.
class Start {
 public:
  /// Throws InputError if a start value does not exist.
  explicit Start(const Model& model);

  /// None if every part of `e` is analytic at the start; otherwise a sentence that names one that is not.
  std::optional<std::string> singularity_of(const ex& e);
  /// The same expression with each 0/0 in one variable, such as sin(t)/t, as a function of its own. Other
  /// singular parts stay.
  ex with_removables(const ex& e);
  ex value_of(const ex& e) const { return substituted(e, values_); }

 private:
  GiNaC::exset leaves_in(const ex& e) const;
  ex regrouped(const ex& e);

  const Model& model_;
  bool fractional_;
  /// The variable, and each unknown or derivative that an equation reads.
  GiNaC::exvector leaves_;
  GiNaC::exmap values_;
  CanonicalOrder order_;
};

}  // namespace odeseries
