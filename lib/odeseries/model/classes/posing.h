// Whether conditions make a problem, and which start values they leave open.
#pragma once

#include "odeseries/model/classes/conditions.h"

namespace odeseries {

struct PosedConditions {
  /// With the start values that the conditions at the start point give, and symbols for the others.
  std::vector<Equation> equations;
  ex start_point;
  std::vector<GiNaC::symbol> missing;
  bool is_boundary_value;
};

/// See Model::with_conditions.
PosedConditions pose_conditions(const GiNaC::symbol& variable, std::vector<Equation> equations,
                                const std::vector<Condition>& conditions);

/// The symbol for a missing start value: x0, dx0, d2x0.
std::string start_name(const std::string& unknown, std::size_t primes);

}  // namespace odeseries
