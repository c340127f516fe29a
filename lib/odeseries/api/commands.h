// One function for each command of docs/commands.md. Each throws InputError, LimitError or Cancelled.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "odeseries/api/options.h"
#include "odeseries/api/results.h"

namespace odeseries::api {

SeriesResult series(const Model& model, const Options& options = {});

/// Without `unknowns`, the nonlinearity must have just one symbol. Of `options`, it takes one order.
PolynomialsResult polynomials(const Value& nonlinearity, const std::vector<std::string>& unknowns = {},
                              const Options& options = {});

CompareResult compare(const Model& model, const Options& options = {});

/// What `options` leave open is taken from the claim's `options:` comment. Messages call the claim `name`.
CheckResult check(const Model& model, std::string_view claim, const Options& options = {},
                  const std::string& name = "claim");

EvalResult eval(const Model& model, const EvalOptions& request, const Options& options = {});

/// Without `degrees`, the order is shared out between numerator and denominator.
PadeResult pade(const Model& model, const std::optional<PadeDegrees>& degrees = {},
                const Options& options = {});

ClosedFormResult closed_form(const Model& model, const Options& options = {});

CrossingsResult crossings(const Model& model, const CrossingsOptions& request, const Options& options = {});

EquilibriaResult equilibria(const Model& model, const Options& options = {});

PlotResult plot(const Model& model, const PlotOptions& request, const Options& options = {});

/// Covers the case that the model was read with, or without one every case of its text.
ReportResult report(const Model& model, const ReportOptions& request = {}, const Options& options = {});

BoundaryResult boundary(const Model& model, const BoundaryOptions& request = {}, const Options& options = {});

/// HAM's squared residual. Without orders, it takes 2, 4 and 6.
ResidualResult residual(const Model& model, const ResidualOptions& request = {}, const Options& options = {});

SolverResult solver(const Model& model);

ShowResult show(const Model& model);

}  // namespace odeseries::api
