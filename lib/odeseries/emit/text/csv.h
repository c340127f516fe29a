#pragma once

#include <ostream>

#include "odeseries/analysis/accuracy/evaluation.h"

namespace odeseries {

void write_csv(std::ostream& out, const Model& model, const Evaluation& evaluation, int digits);

void write_csv(std::ostream& out, const Sweep<Evaluation>& sweep, int digits);

}  // namespace odeseries
