#pragma once

#include "odeseries/read/model_file.h"

namespace odeseries {

/// Evaluates the chosen statements into a Model, and adds to `notes` each start value that it had to supply.
Model assemble(const Section& section, Scope& scope, std::vector<std::string>& notes);

}  // namespace odeseries
