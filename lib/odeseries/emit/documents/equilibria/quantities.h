#pragma once

#include <functional>

#include "odeseries/algebra/layout.h"
#include "odeseries/analysis/equilibria/equilibria.h"

namespace odeseries {

using CoefficientWriter = std::function<Formula(const Coefficient&)>;

/// A quantity at `point`: factored, or a decimal if the point is inexact or digits are asked for.
Formula equilibrium_formula(const Coefficient& value, const SteadyState& point, const Digits& digits);
Formula complex_formula(const ComplexBall& z, int digits);

Formula eigenvalue_symbol(const Model& model);
/// The polynomial in that symbol with these coefficients, lowest first.
Formula polynomial_formula(const Model& model, const std::vector<Formula>& coefficients);
Formula characteristic_formula(const Model& model, const Equilibrium& equilibrium, const Digits& digits);
/// The simple eigenvalues, one formula each. A negative number under a root may be written with i.
std::vector<Formula> eigenvalue_formulas(const Stability& stability, bool with_imaginary_unit,
                                         const CoefficientWriter& written = factored_formula);

}  // namespace odeseries
