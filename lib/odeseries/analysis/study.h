#pragma once

#include <optional>
#include <string>
#include <vector>

#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/analysis/closed_form/closed_form.h"
#include "odeseries/analysis/control/hbar_curve.h"
#include "odeseries/analysis/control/squared_residual.h"
#include "odeseries/analysis/equilibria/equilibria.h"
#include "odeseries/analysis/series_findings.h"
#include "odeseries/compare/comparison.h"
#include "odeseries/compare/component_comparison.h"
#include "odeseries/methods/styles/styled_series.h"

namespace odeseries {

/// A result, or why there is none.
template <class Result>
struct Part {
  std::optional<Result> result;
  std::string reason;  ///< an error's message, without its hint
};

struct Case {
  std::string name;  ///< empty for a model that needs no case to have all its values
  Model model;
  /// What this case makes of each parameter of the general model.
  GiNaC::exvector values;
  /// All that have a value in it, for the captions.
  std::vector<std::pair<std::string, ex>> given_values{};
};

struct CaseStudy : Case {
  Part<Equilibria> equilibria;
  Part<StyledSeries> series;
  Part<Comparison> comparison;
  Part<Evaluation> table;
  Part<Evaluation> curves;
  /// Where no power is final, this comparison takes the place of the other.
  Part<ComponentComparison> component_comparison{};
  Part<BoundarySolutions> solutions{};
  Part<SeriesFindings> findings{};
  Part<ClosedForm> closed_form{};
  /// For HAM, at the order and at half of it.
  Part<std::vector<std::pair<std::string, HbarCurve>>> hbar_curves{};
  Part<ResidualTable> residuals{};
};

/// Everything that a report states.
struct Study {
  Model model;
  Part<Equilibria> equilibria;
  Part<StyledSeries> series;
  std::vector<CaseStudy> cases;
  Part<ClosedForm> closed_form{};
};

inline Rational report_tolerance() { return unit_at(6); }

}  // namespace odeseries
