#include <fmt/format.h>
#include <iostream>
#include "benchmarks.h"
#include "process.h"

namespace odeseries::bench {

namespace {

using Jobs = std::vector<std::pair<std::string, std::vector<std::string>>>;

void print_times(const std::string& heading, const Jobs& jobs) {
  std::cout << "\n| " << heading << " | time |\n|---|---|\n";
  for (auto [title, command] : jobs) {
    command.insert(command.begin(), ODESERIES_PROGRAM);
    std::cout << fmt::format("| {} | {:.2f} s |", title, typical_cost(command, "output").seconds)
              << std::endl;
  }
}

}  // namespace

void benchmark_hard_solutions() {
  const Jobs jobs{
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
      {"D^0.8 y = −y + cos(20 t) to 20,000, in 131,000 steps",
       {"eval", "-e", "D^0.8 y = -y + cos(20*t); y(0) = 0", "--at", "20000"}},
      {"Volterra's population model to 50",
       {"eval", std::string(ODESERIES_GOLDEN) + "/volterra-population.model", "--case", "1", "--at", "50"}},
      {"Lorenz to 35",
       {"eval", std::string(ODESERIES_GOLDEN) + "/lorenz.model", "--case", "chaotic", "--at", "35"}}};
  print_times("true solution", jobs);
}

void benchmark_boundary_problems() {
  const auto model = [](const std::string& name) { return ODESERIES_GOLDEN "/" + name + ".model"; };
  const auto blasius_by_ham = [&](const std::string& hbar,
                                  const std::string& order) -> std::vector<std::string> {
    return {"series",  model("blasius"),      "--method", "ham", "--linear", "f''' - f'",
            "--guess", "f = x - 1 + exp(-x)", "--hbar",   hbar,  "--order",  order};
  };
  print_times("boundary value problem",
              {{"Blasius by HAM, order 30, ħ = −0.8", blasius_by_ham("-0.8", "30")},
               {"Blasius by HAM, order 15, the best ħ", blasius_by_ham("best", "15")},
               {"Bratu by ADM, symbolic, order 40", {"series", model("bratu"), "--order", "40"}},
               {"true solutions: Bratu", {"boundary", model("bratu"), "--case", "1"}},
               {"true solution: Troesch at 5", {"boundary", model("troesch"), "--case", "5"}},
               {"true solution: the fin", {"boundary", model("fin"), "--case", "1"}},
               {"true solution: Blasius", {"boundary", model("blasius")}},
               {"true solution: Thomas-Fermi", {"boundary", model("thomas-fermi")}}});
}

void benchmark_sums_and_cycles() {
  const std::string golden = ODESERIES_GOLDEN "/";
  print_times(
      "sum or cycle",
      {{"van der Pol by Lindstedt, order 50",
        {"series", golden + "van-der-pol.model", "--method", "lindstedt", "--small", "eps", "--order", "50"}},
       {"Lotka-Volterra by Lindstedt, a symbolic rate, order 12",
        {"series", "-e", "x' = x*(1 - y); y' = k*y*(x - 1); x(0) = 1 + eps; y(0) = 1", "--method",
         "lindstedt", "--small", "eps", "--order", "12"}},
       {"closed form of the KdV soliton", {"closed-form", golden + "kdv.model"}},
       {"no closed form: Lotka-Volterra", {"closed-form", golden + "lotka-volterra.model"}},
       {"no closed form: the fractional Fisher equation", {"closed-form", golden + "fisher.model"}}});
}

}  // namespace odeseries::bench
