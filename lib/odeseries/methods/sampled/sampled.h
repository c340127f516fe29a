#pragma once

#include "odeseries/algebra/coefficient.h"
#include "odeseries/methods/sampled/mesh.h"

namespace odeseries {

/// A function u on a mesh, held as L u and the derivatives that L leaves free. All its derivatives then
/// follow by integration, and none by differences. A right side is held in the same way, without such
/// derivatives.
struct Sampled {
  Values image;
  /// For an L of a whole order, u, u', ... at the first end of each panel; otherwise at the start alone. None
  /// means zeros.
  Values states{};
};

Sampled operator+(const Sampled& a, const Sampled& b);
Sampled operator*(const Coefficient& factor, const Sampled& u);

/// One for each unknown.
using Sampleds = std::vector<Sampled>;

}  // namespace odeseries
