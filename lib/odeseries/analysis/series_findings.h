#pragma once

#include "odeseries/analysis/accuracy/observation.h"
#include "odeseries/analysis/control/squared_residual.h"
#include "odeseries/analysis/space/side_conditions.h"

namespace odeseries {

/// The numbers that go with a series.
struct SeriesFindings {
  /// If hbar was chosen by its residual.
  std::optional<BestHbar> hbar{};
  /// Whether the missing start values were to be fitted: they are symbols of the series, and the only ones.
  bool needs_fit = false;
  std::optional<ConstantFit> fit{};
  /// Beside a fit or a chosen hbar.
  std::optional<StartErrors> start{};
  /// Of a PDE.
  std::vector<SideVerdict> sides{};
  std::vector<ObservedFormula> quantities{};
};

SeriesFindings series_findings(const Model& model, const SeriesOptions& options,
                               const std::optional<BestHbar>& hbar = {});

}  // namespace odeseries
