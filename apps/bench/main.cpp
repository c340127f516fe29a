#include <algorithm>
#include <filesystem>
#include <iostream>

#include "benchmarks.h"

int main(int argc, char** argv) {
  using namespace odeseries::bench;
  const std::vector<std::string> known{"form",     "pari", "maxima", "sympy",   "scaling", "true",
                                       "boundary", "pde",  "sums",   "numbers", "solver"};
  const std::vector<std::string> parts = argc > 1 ? std::vector<std::string>(argv + 1, argv + argc) : known;
  const auto among = [](const std::vector<std::string>& words, const std::string& word) {
    return std::ranges::count(words, word) > 0;
  };
  if (!std::ranges::all_of(parts, [&](const std::string& part) { return among(known, part); })) {
    std::cerr
        << "usage: apps/bench/run [form] [pari] [maxima] [sympy] [scaling] [true] [boundary] [pde] [sums] "
           "[numbers] [solver]\n";
    return 2;
  }
  try {
    std::filesystem::create_directories(ODESERIES_SCRATCH);
    std::filesystem::current_path(ODESERIES_SCRATCH);
    const bool with_peers = std::ranges::any_of(parts, [](const std::string& part) {
      return part == "form" || part == "pari" || part == "maxima" || part == "sympy";
    });
    bool equal = !with_peers || benchmark_series(parts);
    if (among(parts, "scaling")) benchmark_scaling();
    if (among(parts, "true")) benchmark_hard_solutions();
    if (among(parts, "boundary")) benchmark_boundary_problems();
    if (among(parts, "pde")) equal = benchmark_evolution_equations() && equal;
    if (among(parts, "sums")) benchmark_sums_and_cycles();
    if (among(parts, "numbers")) equal = benchmark_numbers() && equal;
    if (among(parts, "solver")) benchmark_solver();
    std::filesystem::remove("output");
    return equal ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 2;
  }
}
