#include <fmt/format.h>
#include <iostream>
#include "benchmarks.h"
#include "process.h"

namespace odeseries::bench {

void benchmark_hard_solutions() {
  const std::vector<std::pair<std::string, std::vector<std::string>>> jobs{
      {"y' = sqrt(1 − y²) to 2, which ends at π/2",
       {"eval", "-e", "y' = sqrt(1 - y^2); y(0) = 0", "--at", "2"}},
      {"y' = −exp(t) y to 20", {"eval", "-e", "y' = -exp(t)*y; y(0) = 1", "--at", "20"}},
      {"the logistic curve's crossings of 1, to 200",
       {"crossings", "-e", "y' = y*(1 - y); y(0) = 1/2", "--where", "y=1", "--until", "200"}},
      {"a Kepler orbit of eccentricity 0.99, ten turns",
       {"eval", "-e",
        "r = (x^2 + y^2)^(3/2); x'' = -x/r; y'' = -y/r; x(0) = 0.01; y(0) = 0; x'(0) = 0; y'(0) = sqrt(199)",
        "--at", "20*pi"}},
      {"a pulse with edges 1e-6 wide",
       {"eval", "-e", "y' = tanh(1e6*(t - 5)) - tanh(1e6*(t - 6)); y(0) = 0", "--at", "10"}},
      {"Lorenz to 35",
       {"eval", std::string(ODESERIES_GOLDEN) + "/lorenz.model", "--case", "chaotic", "--at", "35"}}};
  std::cout << "\n| true solution | time |\n|---|---|\n";
  for (auto [title, command] : jobs) {
    command.insert(command.begin(), ODESERIES_PROGRAM);
    std::cout << fmt::format("| {} | {:.2f} s |", title, typical_cost(command, "output").seconds)
              << std::endl;
  }
}

}  // namespace odeseries::bench
