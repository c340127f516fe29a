#pragma once

#include "odeseries/compare/check.h"
#include "odeseries/methods/oscillation/lindstedt.h"

namespace odeseries {

/// Checks components, sums and the frequency, written in the phase under any usual name. Without an order, a
/// sum or the frequency is held against the expansion that ends at its own highest power. The model that is
/// returned has the phase for its variable, and the frequency for a last unknown.
std::pair<Model, CheckedClaim> check_oscillation(const std::shared_ptr<const Source>& source,
                                                 const std::function<Oscillation(int order)>& expansion,
                                                 std::optional<int> order,
                                                 const std::map<std::string, std::string>& typesetting);

}  // namespace odeseries
