#pragma once

#include <map>
#include "odeseries/algebra/coefficient.h"

namespace odeseries {

/// Gives some symbols values in one large coefficient after another, inside its functions too.
class Substitution {
 public:
  explicit Substitution(GiNaC::exmap values) : values_(std::move(values)) {}

  /// Throws std::domain_error where the result has no value.
  Coefficient operator()(const Coefficient& value);

 private:
  const Coefficient& image_of(const Generator& generator);
  Coefficient image_of(const Polynomial& polynomial);

  GiNaC::exmap values_;
  std::map<Generator, Coefficient> images_;
};

}  // namespace odeseries
