#include "odeseries/analysis/numerics/double_exponential.h"

#include <cln/float.h>
#include <cln/real.h>

#include "odeseries/model/builtins.h"

namespace odeseries {
namespace {

/// With these, the nodes are at most 1/300 apart, and the last is 3e-23 from its end.
constexpr int nodes_a_unit = 256;
constexpr int last_node = 896;

}  // namespace

DoubleExponential::DoubleExponential() {
  const WorkingPrecision precision(bits_for(60));
  const Builtin& exp = builtin_named("exp");
  for (int k = -last_node; k <= last_node; ++k) {
    const Ball rising = (Ball(k) / nodes_a_unit).call(exp);
    const Ball odds = (Ball::pi() * (rising - 1 / rising) / 2).call(exp);
    nodes.push_back(cln::rational((odds / (1 + odds)).to_float()));
    weights.push_back(Ball::pi() * (rising + 1 / rising) / 2 * odds / (1 + odds) / (1 + odds) / nodes_a_unit);
  }
}

std::optional<Ball> DoubleExponential::integral(const std::vector<std::optional<Ball>>& values) const {
  Ball fine;
  Ball coarse;
  Magnitude size;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!values[k]) return std::nullopt;
    const Ball part = weights[k] * *values[k];
    fine = fine + part;
    if (k % 2 == 0) coarse = coarse + 2 * part;
    size = size + part.upper();
  }
  const Magnitude ends = (nodes_a_unit * weights[0] * (values.front()->abs() + values.back()->abs())).upper();
  const Magnitude error = (fine.midpoint() - coarse.midpoint()).upper() * Magnitude(4) + ends;
  if (size * Magnitude(1e-3) < error) return std::nullopt;
  return fine.widened(error);
}

}  // namespace odeseries
