// What is said and drawn of a PDE.
#pragma once

#include "odeseries/analysis/accuracy/evaluation.h"
#include "odeseries/analysis/space/side_conditions.h"
#include "odeseries/emit/documents/document.h"

namespace odeseries {

/// A sentence for each.
std::vector<Text> side_remarks(const Model& model, const std::vector<SideVerdict>& verdicts);
/// For those that fail.
std::vector<std::string> side_warnings(const Model& model, const std::vector<SideVerdict>& verdicts);
std::vector<std::string> side_warnings(const Model& model, const ExactSolution& exact);

/// A curve for each time, over the one space variable that has several values: of the quantities, or with
/// `of_error` of the error, or without an exact solution of the change between orders.
Figure profile_figure(const Model& model, const Evaluation& evaluation, bool of_error);
/// A heat map of the same for the first approximant, over the two of the variables that have several values.
Figure map_figure(const Model& model, const Evaluation& evaluation, bool of_error);

}  // namespace odeseries
