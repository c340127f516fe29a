#pragma once

#include <map>
#include <optional>
#include <set>

#include "odeseries/read/tokens/token.h"

namespace odeseries {

/// The variables and the unknowns of a PDE.
struct SpaceSurvey {
  std::string time;
  std::vector<std::string> space;
  /// Both, in the order of an unknown's arguments.
  std::vector<std::string> arguments;
  std::set<std::string> unknowns;
  /// What the text defines or declares, with the parameters of a function in their bracket.
  std::map<std::string, Tokens> defined;

  std::set<std::string> variables() const { return {arguments.begin(), arguments.end()}; }
};

/// None unless the text can only be a PDE: something with a derivative by the time also has several
/// arguments, or a derivative by another variable that no ordinary model could mean. So the v_x of a
/// projectile stays a name.
std::optional<SpaceSurvey> survey_space(const std::vector<Tokens>& statements);

}  // namespace odeseries
