#pragma once

#include "odeseries/model/model.h"

namespace odeseries {

/// `e` with sqrt(u^2) as u or -u, asin(sin(u)) as u, and the like, as they are at the model's start. That
/// holds until a guard of `e` is zero. Throws std::domain_error if a part has no value there.
GiNaC::ex on_starting_branches(const GiNaC::ex& e, const Model& model);

}  // namespace odeseries
