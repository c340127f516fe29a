#include <fmt/format.h>
#include <ginac/ginac.h>

#include <fstream>
#include <iostream>
#include <regex>

#include "benchmarks.h"
#include "process.h"

namespace odeseries::bench {
namespace {

struct SolitonPeer {
  std::string name;
  std::vector<std::string> probe;
  std::vector<std::string> command;
  /// Adomian's recursion in polynomials of T = tanh(x), through the order {0}.
  const char* script;
};

std::vector<SolitonPeer> soliton_peers() {
  return {{"PARI/GP",
           {"gp", "--version"},
           {"gp", "-q", "-f", "-s", "1G"},
           R"(slope(p) = deriv(p, T)*(1 - T^2);
u = vector({0} + 1); ux = u; u[1] = 2*T^2 - 2;
for(n = 1, {0}, ux[n] = slope(u[n]); u[n + 1] = (6*sum(k = 1, n, u[k]*ux[n + 1 - k]) - slope(slope(ux[n])))/n; print(u[n + 1]))
quit
)"},
          {"SymPy",
           {"/usr/bin/python3", "-c", "import sympy"},
           {"/usr/bin/python3"},
           R"(from sympy import QQ, ring
_, T = ring("T", QQ)
slope = lambda p: p.diff(T)*(1 - T**2)
u, ux = [2*T**2 - 2], []
for n in range(1, {0} + 1):
    ux.append(slope(u[-1]))
    u.append((6*sum(a*b for a, b in zip(u, reversed(ux))) - slope(slope(ux[-1])))/n)
    print(u[-1])
)"}};
}

/// The last component in the output, at t = 1 and tanh(x) = 3/5.
GiNaC::ex last_component() {
  std::ifstream file("output");
  std::string last;
  for (std::string line; std::getline(file, line);) last = line.substr(line.find('=') + 1);
  for (const auto& [pattern, value] :
       {std::pair(R"(tanh\(x\)|T)", "(3/5)"), {R"(cosh\(x\))", "(5/4)"}, {R"(\*\*)", "^"}, {"t", "1"}})
    last = std::regex_replace(last, std::regex(pattern), value);
  return GiNaC::parser()(last);
}

Cost series_cost(const std::string& model, int order) {
  return typical_cost({ODESERIES_PROGRAM, "series", ODESERIES_GOLDEN "/" + model + ".model", "--order",
                       std::to_string(order)},
                      "output");
}

}  // namespace

bool benchmark_evolution_equations() {
  bool equal = true;
  std::cout << "\n| workload | system | time | time over ours | same answer |\n|---|---|---|---|---|\n";
  for (const int order : {20, 200}) {
    const double ours = series_cost("kdv", order).seconds;
    const GiNaC::ex wanted = last_component();
    std::cout << fmt::format("| KdV soliton, order {} | odeseries | {:.3f} s | | |", order, ours)
              << std::endl;
    for (SolitonPeer& peer : soliton_peers()) {
      if (!succeeds(peer.probe)) continue;
      std::ofstream("soliton") << fmt::format(fmt::runtime(peer.script), order);
      peer.command.emplace_back("soliton");
      const double theirs = typical_cost(peer.command, "output").seconds;
      const bool same = last_component().is_equal(wanted);
      equal = equal && same;
      std::cout << fmt::format("| | {} | {:.3f} s | {:.1f} | {} |", peer.name, theirs, theirs / ours,
                               same ? "yes" : "NO")
                << std::endl;
    }
  }
  std::cout << fmt::format("| reaction-diffusion, ten symbols, order 6 | odeseries | {:.3f} s | | |",
                           series_cost("reaction-diffusion", 6).seconds)
            << std::endl;
  return equal;
}

}  // namespace odeseries::bench
