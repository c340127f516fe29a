#pragma once

#include "odeseries/model/canonical.h"

namespace odeseries {

/// The terms of `e` with its brackets multiplied out, except those that hold nothing `varying`. A product
/// that would give very many is left whole.
GiNaC::exvector distributed(const ex& e, const GiNaC::exset& varying, CanonicalOrder& order);

}  // namespace odeseries
