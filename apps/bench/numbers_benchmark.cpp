#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <regex>

#include "benchmarks.h"
#include "process.h"

namespace odeseries::bench {
namespace {

using Command = std::vector<std::string>;

/// A job, and perhaps the same recursion in PARI/GP, which prints digits that our output must hold too.
struct NumericJob {
  std::string title;
  Command command;
  const char* peer = nullptr;
};

constexpr const char* sir_in_pari = R"(default(realprecision, 38); N = 400; a = 0.9;
S = vector(N + 1); J = S; S[1] = 0.9; J[1] = 0.1;
for(n = 0, N - 1, p = sum(k = 0, n, S[k + 1]*J[n - k + 1])/2; g = gamma(n*a + 1)/gamma((n + 1)*a + 1); S[n + 2] = -p*g; J[n + 2] = (p - J[n + 1]/10)*g);
print(S); print(J); printf("%.29g\n", J[N + 1]); quit
)";

/// Adomian's polynomials of each function by its own recurrence, in series of t cut after t^58.
constexpr const char* second_order_in_pari = R"(default(realprecision, 38); N = 30; cut = O(t^59);
u = vector(N + 1); v = u; s = u; c = u; l = u; r = u; u[1] = 1. + t/2;
s[1] = sin(u[1] + cut); c[1] = cos(u[1] + cut); l[1] = log(2 + u[1] + cut); r[1] = sqrt(3 + u[1] + cut);
{for(n = 0, N - 1, v[n + 1] = deriv(u[n + 1]);
  if(n, s[n + 1] = sum(k = 1, n, k*u[k + 1]*c[n - k + 1])/n; c[n + 1] = -sum(k = 1, n, k*u[k + 1]*s[n - k + 1])/n;
    l[n + 1] = (u[n + 1] + cut - sum(k = 1, n - 1, k*l[k + 1]*u[n - k + 1])/n)/(2 + u[1]);
    r[n + 1] = (u[n + 1] + cut - sum(k = 1, n - 1, r[k + 1]*r[n - k + 1]))/(2*r[1]));
  u[n + 2] = intformal(intformal(truncate(r[n + 1] - s[n + 1] + sum(k = 0, n, l[k + 1]*v[n - k + 1]) + cut))))}
printf("%.10g\n", subst(vecsum(u), t, 1/2)); quit
)";

/// In polynomials of x and E = exp(-x). D + n is inverted on each power of E.
constexpr const char* blasius_in_pari = R"(default(realprecision, 115); N = 40; h = -0.8;
slope(p) = deriv(p, x) - E*deriv(p, E);
part(p, r) = if(!r, intformal(p, x), my(q = 0, d = p/r); while(d != 0, q += d; d = -deriv(d, x)/r); q);
inverse(p) = sum(n = 1, poldegree(p, E), E^n*part(part(part(polcoef(p, n, E), -n), 1 - n), -1 - n));
at0(p) = subst(subst(p, x, 0), E, 1);
f = vector(N + 1); g = f; f[1] = x - 1. + E; image = 0;
{for(m = 1, N, g[m] = slope(slope(f[m]));
  image += h*(slope(g[m]) + sum(k = 1, m, f[k]*g[m + 1 - k])/2);
  w = inverse(image); b = at0(slope(w)); f[m + 1] = w + b*E - at0(w) - b)}
printf("%.10g\n", at0(slope(slope(vecsum(f))))); quit
)";

std::vector<NumericJob> numeric_jobs() {
  const std::string golden = ODESERIES_GOLDEN "/";
  const std::string sir = "D^0.9 S = -0.5*S*I; D^0.9 I = 0.5*S*I - 0.1*I; S(0) = 0.9; I(0) = 0.1";
  const std::string channel = golden + "../tests/support/squeezed-channel.model";
  return {
      {"fractional SIR, order 400, in 29 digits",
       {"series", "-e", sir, "--order", "400", "--digits", "29"},
       sir_in_pari},
      {"the same by `eval`, with its reference solution", {"eval", "-e", sir, "--order", "400", "--at", "1"}},
      {"y'' = −sin y + log(2 + y) y' + √(3 + y), `eval` at order 30",
       {"eval", "-e", "y'' = -sin(y) + log(2 + y)*y' + sqrt(3 + y); y(0) = 1; y'(0) = 0.5", "--order", "30",
        "--at", "0.5"},
       second_order_in_pari},
      {"Blasius by HAM, ħ = −0.8, `eval` at order 40",
       {"eval", golden + "blasius.model", "--method", "ham", "--linear", "f''' - f'", "--guess",
        "f = x - 1 + exp(-x)", "--hbar", "-0.8", "--order", "40"},
       blasius_in_pari},
      {"squeezed channel by HAM, `eval` at order 10", {"eval", channel, "--method", "ham", "--order", "10"}},
      {"the same at order 20, uncut, with its best ħs",
       {"eval", channel, "--method", "ham", "--order", "20", "--degree", "none", "--hbar", "best"}},
      {"`check` of Lotka-Volterra, order 35, 7.7 MB", {"check", golden + "lotka-volterra.model", "claim35"}},
      {"the same at order 54, 60 MB", {"check", golden + "lotka-volterra.model", "claim54"}},
      {"`compare` of predator-harvesting, order 10",
       {"compare", golden + "predator-harvesting.model", "--order", "10"}},
      {"`eval` of a fractional heat equation, with its search for a sum",
       {"eval", "-e", "D^0.7 w = w_xx; w(x, 0) = sin(x) + x", "--order", "2", "--at", "0.5", "--space",
        "x=1"}},
      {"`report` of D^0.7 y = 1 − y", {"report", "-e", "D^0.7 y = 1 - y; y(0) = 2"}},
      {"`closed-form` of a fractional heat equation with two modes",
       {"closed-form", "-e", "D^alpha u = u_xx; u(x, 0) = sin(x) + sin(2*x)"}},
      {"`closed-form` that spends its budget", {"closed-form", "-e", "y' = erfc(y); y(0) = 1e10"}}};
}

std::string whole_output() {
  std::ifstream file("output");
  return {std::istreambuf_iterator<char>(file), {}};
}

/// Those of the last line, without sign, point or exponent.
std::string last_digits(const std::string& text) {
  const std::string line = text.substr(text.rfind('\n', text.size() - 2) + 1);
  return std::regex_replace(line.substr(0, line.find_first_of(" eE\n")), std::regex("[-.]"), "");
}

}  // namespace

bool benchmark_numbers() {
  const std::string model = ODESERIES_GOLDEN "/lotka-volterra.model";
  for (const std::string order : {"35", "54"})
    run_once({ODESERIES_PROGRAM, "series", model, "--order", order}, "claim" + order);
  bool equal = true;
  std::cout << "\n| job | time | peak memory | PARI/GP | same answer |\n|---|---|---|---|---|\n";
  for (auto [title, command, peer] : numeric_jobs()) {
    command.insert(command.begin(), ODESERIES_PROGRAM);
    const Cost ours = typical_cost(command, "output");
    std::string beside = "| |";
    if (peer != nullptr && succeeds({"gp", "--version"})) {
      std::string our_digits = whole_output();
      std::erase(our_digits, '.');
      std::ofstream("recursion") << peer;
      const double theirs = typical_cost({"gp", "-q", "-f", "-s", "1G", "recursion"}, "output").seconds;
      const std::string digits = last_digits(whole_output());
      const bool same = digits.size() > 5 && our_digits.find(digits) != std::string::npos;
      equal = equal && same;
      beside = fmt::format("{:.3f} s | {} |", theirs, same ? "yes" : "NO");
    }
    std::cout << fmt::format("| {} | {:.3f} s | {:.0f} MB | {}", title, ours.seconds, ours.megabytes, beside)
              << std::endl;
  }
  for (const char* claim : {"claim35", "claim54"}) std::filesystem::remove(claim);
  return equal;
}

}  // namespace odeseries::bench
