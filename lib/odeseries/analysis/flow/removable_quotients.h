// Quotients such as x/(exp(x) - 1), whose 0/0 a solution may pass through or rest on.
#pragma once

#include "odeseries/model/expressions.h"

namespace odeseries {

/// The same function, with each 0/0 that can be found cancelled. To that end a call such as exp(z) is written
/// as 1 + z R(z), where R is one of remainders.h. `leaves` are the parts of `e` that vary.
ex cancel_removable_quotients(const ex& e, const GiNaC::exset& leaves);

}  // namespace odeseries
