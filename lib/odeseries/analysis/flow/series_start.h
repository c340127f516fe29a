#pragma once

#include "odeseries/analysis/flow/flow.h"

namespace odeseries {

/// The first step from the start of a flow's singular_model. It follows the exact series, and is so short
/// that what is cut from that should be negligible. Nothing proves it.
struct SeriesStart {
  /// Of each state, as a polynomial in the variable.
  GiNaC::exvector rates;
  double log_length;  ///< to base 2
};
SeriesStart series_start(const Flow& flow, double bits);

}  // namespace odeseries
