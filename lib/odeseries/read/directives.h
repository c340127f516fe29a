// What a text says of its model as a whole.
#pragma once

#include "odeseries/read/model_file.h"

namespace odeseries {

/// Takes the statements `derivative KIND` and `periodic NAME` out, and notes them in `general` with the
/// ranges that the source gives.
void take_directives(const std::shared_ptr<const Source>& source, std::vector<Tokens>& statements,
                     Section& general);

/// `model` under those directives. Throws InputError if a symbolic order is taken to lie outside its written
/// range.
Model with_directives(const Model& model, const Section& section);

}  // namespace odeseries
