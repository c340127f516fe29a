#pragma once

#include <string>
#include <vector>

#include "odeseries/read/syntax/vocabulary.h"
#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// An expression as it was written, before names have values.
struct Syntax {
  enum class Kind {
    number,
    name,    ///< with primes, and with operands if it is called
    caputo,  ///< operands: the order, and the argument if there is one
    euler,
    sum,
    negation,
    product,
    reciprocal,
    power,
    factorial,
    derivative,  ///< `primes` times, by the space variable in the text or else by the time
    on_side,     ///< operands: an unknown or its derivative, and its coordinates
    integral,    ///< text: the dummy. Operands: the integrand and the two limits.
    at_start,    ///< operands: an expression, and the start point at which it is taken
    refusal,     ///< text: the error to give if the value is ever needed
  };

  Kind kind;
  std::string text;
  Position at;
  std::vector<Syntax> operands{};
  int primes = 0;
  std::string hint{};    ///< of a refusal
  std::string remark{};  ///< a note to give if the value is ever needed
};

/// Parses all of `tokens` as one expression, or throws an InputError that points at the fault.
Syntax parse_expression(TokenSpan tokens, const Vocabulary& vocabulary);

}  // namespace odeseries
