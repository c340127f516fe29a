#pragma once

#include <vector>

#include "odeseries/algebra/coefficient.h"

namespace odeseries {

/// What decides the sign of a value when all its symbols are positive and all its roots are real.
struct SignPart {
  /// Of the same sign as the value: 1, -1 or 0 if that could be proved, else the factors that are in doubt.
  Coefficient part;
  /// Factors of the value that occur squared. Where one is zero, so is the value.
  std::vector<Coefficient> squared{};

  bool is_positive() const { return part == 1; }
};
SignPart sign_part(const Coefficient& value);

/// Whether that can be shown for symbols of any sign.
bool is_never_positive(const Coefficient& value);

/// square + rest, for each symbol in which `value` is quadratic; the rest is free of that symbol.
struct CompletedSquare {
  Coefficient square;
  Coefficient rest;
};
std::vector<CompletedSquare> completed_squares(const Coefficient& value);

}  // namespace odeseries
