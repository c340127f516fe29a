// What is said of a boundary value problem.
#pragma once

#include "odeseries/analysis/series_findings.h"
#include "odeseries/compare/component_comparison.h"
#include "odeseries/emit/documents/document.h"

namespace odeseries {

/// A start value that the conditions fix, or a value at the right end.
struct FoundValue {
  ex expression;
  Ball value;
};

/// The start values that are not given outright.
std::vector<FoundValue> found_start_values(const Model& model, const BoundarySolution& solution);
/// None on the half line.
std::vector<FoundValue> found_end_values(const Model& model, const BoundarySolution& solution);

/// How many solutions there are, and whether there may be others.
std::string completeness_sentence(const BoundarySolutions& solutions);
Document boundary_document(const Model& model, const BoundarySolutions& solutions, int digits);

/// Adds a last row for the truth, too.
void add_start_columns(const StartErrors& errors, int digits, Document::Table& table);
void add_truth_sentences(const Model& model, const StartErrors& errors, Document& document);
/// A table of the missing start values, and what the truth beside them rests on.
Document start_errors_document(const Model& model, const StartErrors& errors, int digits);
/// Of start values that are over 1% off, and of a true solution that is missing or one of several.
std::vector<std::string> start_warnings(const Model& model, const StartErrors& errors);

/// To follow the remarks of the series itself.
std::vector<Text> findings_remarks(const Model& model, const SeriesFindings& findings);

Document comparison_document(const ComponentComparison& comparison);

}  // namespace odeseries
