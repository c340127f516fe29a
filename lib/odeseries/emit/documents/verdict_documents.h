#pragma once

#include "odeseries/compare/check.h"
#include "odeseries/compare/comparison.h"
#include "odeseries/emit/documents/document.h"

namespace odeseries {

Document comparison_document(const Comparison& comparison, const std::optional<int>& digits);
Document check_document(const Model& model, const CheckedClaim& result);

/// How a residual was worked out, in words.
std::string residual_arithmetic(const Solution& solution, const Residual& residual);

/// What is to be expected of a method other than the usual three.
void add_theory(const Solution& solution, Document& document);

}  // namespace odeseries
