// The JSON of every command. docs/json.md describes the fields.
#pragma once

#include <ostream>

#include "odeseries/analysis/accuracy/crossings.h"
#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/analysis/closed_form/closed_form.h"
#include "odeseries/analysis/equilibria/equilibria.h"
#include "odeseries/analysis/series_findings.h"
#include "odeseries/compare/check.h"
#include "odeseries/compare/comparison.h"
#include "odeseries/compare/component_comparison.h"
#include "odeseries/methods/oscillation/lindstedt.h"
#include "odeseries/methods/styles/styled_series.h"

namespace odeseries {

void write_json(std::ostream& out, const Model& model, const std::vector<std::string>& cases);
void write_json(std::ostream& out, const StyledSeries& series, const SeriesFindings& findings);
void write_json(std::ostream& out, const ShortForm& polynomials, Style style);
void write_json(std::ostream& out, const Comparison& comparison);
void write_json(std::ostream& out, const Model& model, const CheckedClaim& result);
void write_json(std::ostream& out, const Model& model, const Evaluation& evaluation, int digits);
void write_json(std::ostream& out, const Model& model, const Pade& pade);
void write_json(std::ostream& out, const Model& model, const Crossings& crossings, int digits);
void write_json(std::ostream& out, const Model& model, const Equilibria& equilibria);

void write_json(std::ostream& out, const Model& model, const ClosedForm& form);
void write_json(std::ostream& out, const Oscillation& oscillation);
void write_json(std::ostream& out, const ComponentComparison& comparison);
void write_json(std::ostream& out, const Model& model, const BoundarySolutions& solutions, int digits);
void write_json(std::ostream& out, const Sweep<Evaluation>& sweep, int digits);
void write_json(std::ostream& out, const Sweep<BoundarySolutions>& sweep, int digits);
void write_json(std::ostream& out, const Model& model, const ResidualTable& table, int digits);

}  // namespace odeseries
