#pragma once

#include <string>
#include <vector>

namespace odeseries::bench {

// Each prints Markdown tables, and works in the current folder.

/// Beside those of `peer_names` that are installed. Returns false if any answer differs from ours.
bool benchmark_series(const std::vector<std::string>& peer_names);
void benchmark_scaling();
void benchmark_hard_solutions();
void benchmark_boundary_problems();
/// Beside PARI/GP and SymPy, if they are installed. Returns false if any answer differs from ours.
bool benchmark_evolution_equations();
/// Beside PARI/GP, if it is installed. Returns false if any answer differs from ours.
bool benchmark_numbers();
void benchmark_sums_and_cycles();
/// Beside Boost.odeint, and heyoka if $HEYOKA_PYTHON or else python3 can import it.
void benchmark_solver();

}  // namespace odeseries::bench
