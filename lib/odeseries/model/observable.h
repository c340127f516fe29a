#pragma once

#include <optional>
#include <string>
#include <vector>

#include "odeseries/model/model.h"

namespace odeseries {

/// What the manual calls a quantity: an expression in the parameters, the unknowns and their derivatives,
/// their values at points, and integrals between constant limits.
struct Observable {
  /// An expression with a stand-in for each value of an unknown.
  struct Masked {
    struct Reading {
      GiNaC::symbol stand_in;
      std::size_t unknown;
      int order;
      /// None means the variable.
      std::optional<ex> point;
    };

    ex expression;
    std::vector<Reading> readings;
  };
  /// Its dummy is the model's variable.
  struct Definite {
    GiNaC::symbol stand_in;
    Masked integrand;
    ex lower;
    ex upper;
  };

  /// Throws InputError for what no command can evaluate, such as a value at infinity.
  Observable(const Model& model, std::string own_name, const ex& value);

  std::string name;
  /// As it is shown, with the names of constants, and their values.
  ex definition;
  std::vector<std::pair<std::string, ex>> constants{};
  std::vector<Definite> integrals;
  Masked outer;
  /// Those that have no value.
  std::vector<GiNaC::symbol> parameters;
  /// Whether it is a function of the variables, and not one number.
  bool varies;
};

}  // namespace odeseries
