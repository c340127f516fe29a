// Integral equations as they are written, brought to the form that a Model holds.
#pragma once

#include "odeseries/model/classes/integrals.h"

namespace odeseries {

/// The integral of `integrand` as a sum of api::integral(), one for each function of the unknowns. In the
/// integrand a bare unknown is at the dummy, and one at the variable is an applied(). Throws InputError if an
/// unknown cannot be parted from the variable.
ex as_integrals(const ex& integrand, const std::vector<GiNaC::symbol>& unknowns,
                const GiNaC::symbol& variable, const GiNaC::symbol& dummy, const ex& lower, const ex& upper);

/// Differentiates `residual` = 0, in which `unknowns` stand only under integrals, until one stands outside
/// them. Returns how often. Throws InputError if that fails, or if the equation cannot hold at the start.
int reduce_to_second_kind(ex& residual, const GiNaC::exset& unknowns, const GiNaC::symbol& variable,
                          const ex& start);

/// For equations with no start values: the lower limit of a Volterra integral. Without one it is 0, about
/// which terms are the shortest, unless something could be singular there.
ex natural_start(const GiNaC::exvector& residuals, const GiNaC::symbol& variable);

}  // namespace odeseries
