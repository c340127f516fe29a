#include "workloads.h"

namespace odeseries::bench {
namespace {

/// Case 1 of Lotka-Volterra. Entry j + 1 is coefficient j times 10 * 100^j * j!, an integer.
constexpr const char* fractions_script =
    R"(prey = vector({n} + 1); predator = prey; prey[1] = 5; predator[1] = 3; scale = 10;
for(j = 0, {n} - 1, row = binomial(j); met = sum(i = 0, j, row[i + 1]*prey[i + 1]*predator[j - i + 1]);\
  prey[j + 2] = 40*prey[j + 1] - 8*met; predator[j + 2] = 5*met - 20*predator[j + 1];\
  scale *= 100*(j + 1); print([prey[j + 2], predator[j + 2]]/scale))
)";

constexpr const char* sir_script = R"(t; well = vector({n} + 1); ill = well; well[1] = x + l*t; ill[1] = y;
for(j = 1, {n}, met = b*sum(i = 1, j, well[i]*ill[j + 1 - i]); well[j + 1] = intformal(-met - m*well[j], t);\
  ill[j + 1] = intformal(met - (g + m)*ill[j], t); print([well[j + 1], ill[j + 1]]))
)";

/// ADM's components of x'' = -`force`, sorted out of the Taylor series by a marker as ours are.
std::string marked_script(const std::string& force, const std::string& further_rates,
                          const std::string& degree) {
  return "marker; t; parts = vector({n} + 1); u = x + O(marker^({n} + 1));\n"
         "for(step = 0, " +
         degree +
         ", for(j = 0, {n}, parts[j + 1] += polcoef(u, j, marker)*t^step/step!);\\\n"
         "  u = truncate(u); u = deriv(u, x)*y - deriv(u, y)*marker*(" +
         force + ")" + further_rates +
         " + O(marker^({n} + 1)))\n"
         "for(j = 0, {n}, print([parts[j + 1], j]))\n";
}

std::vector<std::string> golden(const std::string& name) { return {ODESERIES_GOLDEN "/" + name + ".model"}; }

std::vector<std::string> by(const std::string& method, const std::string& model) {
  return {"--method", method, "-e", "independent t; " + model};
}

}  // namespace

std::vector<Workload> workloads() {
  const std::map<std::string, std::string> lotka{{"m0", "x"}, {"n0", "y"}};
  const Workload::Assignments lotka_field{{"x", "a*x - b*x*y"}, {"y", "c*x*y - k*y"}};
  const std::map<std::string, std::string> greek{{"alpha", "a"}, {"beta", "b"}, {"gamma", "c"}, {"rho", "r"},
                                                 {"sigma", "s"}, {"nu", "v"},   {"x0", "x"},    {"y0", "y"}};
  const std::map<std::string, std::string> waves{{"sin", "s"}, {"cos", "c"}};
  const std::string duffing = "u'' + d*u' + k*u + c*u^3 = 0; u(0) = x; u'(0) = y";
  const std::string pendulum = "u'' + d*u' + g*sin(u) = 0; u(0) = x; u'(0) = y";
  const std::string sir = "S' = l - b*S*J - m*S; J' = b*S*J - (g + m)*J; S(0) = x; J(0) = y";
  return {{"Lotka-Volterra", golden("lotka-volterra"), 40, "a, b, c, k", lotka_field, {"x", "y"}, {}, lotka},
          {"competition",
           golden("competition"),
           18,
           "a, b, c, r, s, v",
           {{"x", "a*x - b*x*y - c*x^2"}, {"y", "-r*y + s*x*y - v*y^2"}},
           {"x", "y"},
           {},
           greek},
          {"predator-harvesting",
           golden("predator-harvesting"),
           14,
           "a, b, c, h",
           {{"x", "x*(1 - x) - a*x*y*w"}, {"y", "b*x*y*w - (c + h)*y"}},
           {"x", "y"},
           {},
           greek},
          {.title = "Lotka-Volterra in fractions",
           .arguments = {golden("lotka-volterra")[0], "--case", "1"},
           .order = 1000,
           .script = fractions_script},
          {"Duffing, Taylor",
           by("taylor", duffing),
           70,
           "c, d, k",
           {{"x", "y"}, {"y", "-d*y - k*x - c*x^3"}},
           {"x"}},
          {"damped pendulum, Taylor",
           by("taylor", pendulum),
           56,
           "d, g",
           {{"x", "y"}, {"y", "-d*y - g*s"}, {"s", "c*y"}, {"c", "-s*y"}},
           {"x"},
           {},
           waves},
          {"Lotka-Volterra from 4 and 9",
           by("taylor", "M' = a*M - b*M*N; N' = c*M*N - k*N; M(0) = 4; N(0) = 9"),
           36,
           "a, b, c, k",
           lotka_field,
           {"x", "y"},
           {{"x", "4"}, {"y", "9"}}},
          {"Riccati with t, Taylor",
           by("taylor", "u' = a*t + b*u + c*u^2 + d; u(0) = x"),
           50,
           "a, b, c, d",
           {{"x", "a*z + b*x + c*x^2 + d"}, {"z", "1"}},
           {"x"},
           {{"z", "0"}}},
          {"SIR with births, Taylor",
           by("taylor", sir),
           28,
           "l, b, g, m",
           {{"x", "l - b*x*y - m*x"}, {"y", "b*x*y - (g + m)*y"}},
           {"x", "y"}},
          {.title = "SIR with births, ADM", .arguments = by("adm", sir), .order = 16, .script = sir_script},
          {.title = "Duffing, ADM",
           .arguments = by("adm", duffing),
           .order = 30,
           .script = marked_script("d*y + k*x + c*x^3", "", "4*{n} + 1")},
          {.title = "damped pendulum, ADM",
           .arguments = by("adm", pendulum),
           .order = 30,
           .peer_names = waves,
           .script = marked_script("d*y + g*s", " + deriv(u, s)*c*y - deriv(u, c)*s*y", "2*{n}")}};
}

}  // namespace odeseries::bench
