// The formulas and phrases that every command's output shares.
#pragma once

#include <string>
#include <vector>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/layout.h"
#include "odeseries/emit/documents/document.h"
#include "odeseries/model/classes/conditions.h"
#include "odeseries/model/model.h"

namespace odeseries {

/// An empty document that knows the model's symbols.
Document document_for(const Model& model);
/// Over `index`, from 0 on.
Formula infinite_sum(const Formula& index, const Formula& term);
Formula finite_sum(const Formula& index, const Formula& first, const Formula& last, const Formula& term);
/// A product in which `operand` stays out of any fraction that `weight` is.
Formula weighted_phrase(const Formula& weight, const Formula& operand);

std::string unknown_name(const Model& model, std::size_t unknown);
Formula unknown_formula(const Model& model, std::size_t unknown);
Formula variable_formula(const Model& model);
/// Any space variables, and then `time`.
std::vector<Formula> arguments_of(const Model& model, const Formula& time);
/// M(t).
Formula function_formula(const Model& model, std::size_t unknown);
/// M, M', ...
Formula derivative_formula(const Model& model, std::size_t unknown, int order);
/// M_n(t).
Formula component_formula(const Model& model, std::size_t unknown, const Formula& index);
/// t^2*exp(-t), or t^0 for the constant.
Formula basis_formula(const Model& model, const Basis& basis);
/// t^n, written out for n = 0 too.
Formula power_of_time(const Model& model, const Coefficient& exponent);
/// With parameters before unknowns in each product.
Formula model_formula(const Model& model, const ex& e);

/// The model's equations, and its start values or conditions, in its own syntax.
Document::Equations model_equations(const Model& model);
Document::Equations start_conditions(const Model& model);
/// With symbols for those that a boundary value problem lacks.
Document::Equations start_values(const Model& model);

/// A number as its author would have typed it: a decimal if that is exact.
Formula value_formula(const ex& value);

/// A signed decimal without trailing zeros.
std::string short_decimal(const cln::cl_R& value, int digits);
Formula short_decimal_formula(const cln::cl_R& value, int digits);
Formula short_decimal_formula(double value, int digits);

/// The first of `candidates`, or else the last with a number after it, that names nothing in the model.
std::string fresh_name(const Model& model, const std::vector<std::string>& candidates);

/// left = right, for use inside a sentence.
Formula condition_formula(const Model& model, const Condition& condition);

}  // namespace odeseries
