#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "support/algebra.h"

namespace odeseries::test {

/// One of the worked problems of problems.json, whose values were confirmed in SymPy, mpmath or SciPy.
struct WorkedProblem {
  nlohmann::json data;

  std::string id() const { return data["id"]; }
  /// -e and the model, quoted for the shell; with `options`, its flags too.
  std::string arguments(bool options = true) const;
};

/// Those whose name begins with one of `kinds`, such as "bvp".
std::vector<WorkedProblem> worked_problems(const std::vector<std::string>& kinds);

/// Our plain text by GiNaC's parser, which calls pi and Gamma otherwise.
ex printed(std::string text);

/// Holds the components that `series` gives against the problem's own, if it has any. Returns how many there
/// were.
std::size_t check_components(const WorkedProblem& problem);

}  // namespace odeseries::test
