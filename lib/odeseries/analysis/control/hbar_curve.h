#pragma once

#include <optional>
#include <vector>

#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/analysis/control/residual_integral.h"

namespace odeseries {

/// How a HAM approximation depends on hbar. It converges where the curve is flat.
struct HbarCurve {
  Balls hbars;
  std::vector<Column> values;  ///< [unknown]
  /// [unknown]: the true value, where there is a way to find it.
  Column reference;
  /// What is plotted: each unknown at `time`, or without one its derivative of this order at the start.
  std::optional<Coefficient> time;
  std::vector<int> derivative_orders;
  /// For a PDE, the value of each space variable.
  GiNaC::exvector place{};
};

/// At the end of the domain, if it has one, and at its middle place.
HbarCurve hbar_curve(const Model& model, const SeriesOptions& options, const ResidualDomain& domain,
                     const std::vector<Coefficient>& hbars);

}  // namespace odeseries
