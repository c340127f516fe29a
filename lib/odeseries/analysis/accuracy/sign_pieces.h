#pragma once

#include <vector>
#include "odeseries/kernel/ball.h"

namespace odeseries {

/// A stretch on which a function is certain to have this sign; or, with sign 0, one on which it may be zero.
struct SignPiece {
  Ball from;
  Ball to;
  int sign;
};

/// Covers the interval from 0 to `length`, in that order, for any function within `error` of the polynomial.
std::vector<SignPiece> sign_pieces(Balls polynomial, const Magnitude& error, const Ball& length);

}  // namespace odeseries
