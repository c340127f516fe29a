#pragma once

#include <optional>
#include <string>
#include <vector>

#include "odeseries/emit/documents/document.h"

namespace odeseries {

/// A document of formulas as a program sees it: names that are given values, in order.
struct Script {
  struct Assignment {
    std::string name;
    std::optional<int> index;  ///< of a component. Those of one name follow each other, from 0.
    Formula value;
  };
  /// One derivative of a function that has no formula.
  struct Derivative {
    std::string function;
    std::vector<int> orders;  ///< for each argument

    bool is_plain() const;
    bool operator==(const Derivative&) const = default;
  };

  explicit Script(const Document& document);

  /// The arguments of the left sides, then every other symbol that has no value.
  std::vector<std::string> symbols;
  std::vector<std::string> functions;
  std::vector<Derivative> derivatives;
  /// The abbreviations of a short style, and then what was asked for.
  std::vector<Assignment> assignments;
  std::vector<std::string> abbreviations;
  std::vector<std::string> results;
  std::vector<std::string> opening_comments;
  std::vector<std::string> closing_comments;
};

/// `call` is of the kind call.
Script::Derivative derivative_in(const Formula& call);

}  // namespace odeseries
