#pragma once

#include <string>
#include <utility>
#include <vector>

#include "odeseries/base/source.h"

namespace odeseries {

/// The flags and their values in a claim's `# options:` or `% options:` comment, where our own output records
/// how it was made. They are written as on a command line. A flag without a value has an empty one.
std::vector<std::pair<std::string, std::string>> recorded_options(const Source& claim);

/// What follows the colon in the first comment line that begins with `opening`, which holds one; or "".
std::string recorded_comment(const Source& claim, std::u32string_view opening);

}  // namespace odeseries
