#pragma once

#include "odeseries/model/structure.h"

namespace odeseries {

/// The sets of unknowns, by index, whose equations and conditions hold no other unknown: one for each
/// unknown, each once, the smallest first.
std::vector<std::vector<std::size_t>> closed_subsystems(const Model& model);

/// The model for one of those.
Model subsystem(const Model& model, const std::vector<std::size_t>& unknowns);

}  // namespace odeseries
