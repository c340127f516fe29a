#pragma once

#include <string>

#include "odeseries/analysis/closed_form/closed_form.h"
#include "odeseries/analysis/summation/pade.h"
#include "odeseries/emit/c/c_file.h"
#include "odeseries/methods/oscillation/lindstedt.h"
#include "odeseries/methods/polynomials.h"

namespace odeseries {

/// PREFIX_M_pade for each unknown, and PREFIX_eval for all.
CFile pade_in_c(const Model& model, const Pade& pade, const std::string& prefix);

/// PREFIX_M_sum for each sum, PREFIX_M_term for each general term, and PREFIX_eval if all have sums. Throws
/// InputError if there is nothing.
CFile closed_form_in_c(const Model& model, const ClosedForm& form, const std::string& prefix);

/// PREFIX_frequency, PREFIX_M_2 for each component, and PREFIX_eval for the sums.
CFile oscillation_in_c(const Oscillation& oscillation, const std::string& prefix);

/// PREFIX_A_2 for each polynomial. The components, and the derivatives of an unspecified function, are
/// parameters.
CFile polynomials_in_c(const GeneralPolynomials& polynomials, const ex& nonlinearity,
                       const std::string& prefix);

}  // namespace odeseries
