#include <fmt/format.h>
#include <regex>

#include "odeseries/model/builtins.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

/// The first unknown's series through t^order is that of `solution`, which is in the symbols p, q, r, s and
/// x.
struct Solved {
  std::string model;
  std::string solution;
  int order;
};

/// Names that some system reserves, and what the solutions call them.
const std::vector<std::pair<std::string, std::string>> awkward_names{
    {"gamma", "p"}, {"lambda", "q"}, {"E", "r"},  {"k_on", "s"}, {"D", "p"}, {"N", "q"},
    {"end", "r"},   {"kon", "p"},    {"Pi", "q"}, {"myN", "s"},  {"x", "x"}, {"t", "t"}};
const std::map<std::string, std::string> values{{"p", "2/3"}, {"q", "5/4"}, {"r", "3/7"},
                                                {"s", "4/9"}, {"x", "1/3"}, {"t", "2/5"}};

const std::vector<Solved> solved_models{
    {"I' = gamma*I*(1 - I/N); I(0) = E; param myN", "q/(1 + (q/r - 1)*exp(-p*t))", 5},
    {"N' = myN*O; O' = -lambda^2*N/myN; N(0) = end; O(0) = 0; param myN, end", "r*cos(q*t)", 4},
    {"y' = k_on*y + kon*y; y(0) = Pi + pi + 2^(1/3); param k_on, kon, Pi",
     "(q + Pi + 2^(1/3))*exp((s + p)*t)", 3},
    {"y' = y^2; y(0) = 1/3", "1/(3 - t)", 60},
    {"y' = (gamma + lambda + E + k_on)*y; y(0) = 1", "exp((p + q + r + s)*t)", 7},
    {"u_t = D*u_xx + D*u*u_x; u(x,0) = 2*tanh(x + 1) + 1", "2*tanh(x + 1 + p*t) + 1", 3}};

double exact_value(const ex& e) {
  GiNaC::exmap point;
  for (const auto& [name, value] : values) point[expr(name)] = expr(value);
  return to_double(e.subs(point));
}

/// Runs `command` with each format that can be run here, and returns the value of the first result in each.
std::vector<double> run_scripts(const Workspace& here, const std::string& command) {
  std::string python_values;
  std::string octave_values;
  for (const auto& [name, stands_for] : awkward_names) {
    python_values += fmt::format("'{}': sp.Rational('{}'), ", name, values.at(stands_for));
    octave_values += fmt::format("{}_ = {};", name, values.at(stands_for));
    if (name != "end" && name != "gamma") octave_values += fmt::format("{0} = {0}_;", name);
  }
  here.output(command + " -o terms.m && " + command + " -o terms.py");
  std::smatch signature;
  const std::string matlab = here.read("terms.m");
  REQUIRE(std::regex_search(matlab, signature, std::regex(R"(^function \[(\w+).*\] = (terms\([^)]*\)))")));
  here.write("run.py",
             fmt::format("from terms import *\nresult = {}\nresult = sp.Add(*result) if isinstance(result, "
                         "list) else result\n"
                         "assert not result.atoms(sp.Float)\n"
                         "print(result.subs({{sp.Symbol(k): v for k, v in {{{}}}.items()}}).evalf(20))\n",
                         signature.str(1), python_values));
  // An array for t shows that each operation is elementwise.
  here.write("run_it.m", fmt::format("{} t = [0.1, t];\nresult = {};\nif iscell(result) result = plus(0, "
                                     "result{{:}}); end\nprintf('%.17g', result(end));\n",
                                     octave_values, signature.str(2)));
  return {std::stod(here.output("$PYTHON run.py")),
          std::stod(here.output("octave-cli --norc --no-history run_it.m"))};
}

void check_scripts(const std::string& command, const ex& expected) {
  INFO(command);
  for (const double value : run_scripts(Workspace(), command))
    CHECK(value == doctest::Approx(exact_value(expected)).epsilon(1e-13));
}

std::string every_builtin() {
  std::string sum = "0";
  int weight = 0;
  for (const std::string& name : builtin_names())
    sum += fmt::format(" + {}*{}({})", ++weight, name, name == "acosh" ? "1/E" : "E");
  return sum;
}

}  // namespace

TEST_CASE("Python and MATLAB give the exact values, whatever the names" *
          doctest::test_suite("unsanitized")) {
  for (const Solved& solved : solved_models) {
    for (const char* style : {"expanded", "compact", "recursive --show sum"})
      check_scripts(
          fmt::format("odeseries series -e \"{}\" --order {} --style {}", solved.model, solved.order, style),
          taylor_polynomial(expr(solved.solution), solved.order));
  }
  check_scripts(R"(odeseries pade -e "y' = lambda*y; y(0) = 1" --degrees 1/1)", expr("(2 + q*t)/(2 - q*t)"));
  check_scripts(R"(odeseries closed-form -e "I' = gamma*I*(1 - I/N); I(0) = E")",
                expr(solved_models[0].solution));
  check_scripts(R"(odeseries series -e "D^(1/2) y = -N*y; y(0) = 1" --order 2)",
                expr("1 - 2*q*sqrt(t/Pi) + q^2*t"));
}

TEST_CASE("each built-in function has its own name in each system" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  here.write("all.model", "y' = 0; y(0) = " + every_builtin());
  const double expected =
      here.json("odeseries eval all.model --set E=3/7 --at 0")["unknowns"]["y"]["series"][0];
  for (const double value : run_scripts(here, "odeseries series all.model --order 1"))
    CHECK(value == doctest::Approx(expected).epsilon(1e-13));
  const std::string mathematica = here.output("odeseries series all.model --format mathematica");
  for (const char* name :
       {"ArcSin[myE]", "Gamma[myE", "Log[myE]", "Sqrt[myE]", "Exp[myE]", "ArcSinh[myE]", "Erfc[myE]"})
    CHECK_HAS(mathematica, name);
  const std::string maple = here.output("odeseries series all.model --format maple");
  for (const char* name : {"arcsin(E)", "GAMMA(E", "ln(E)", "arctanh(E)", "erf(E)"}) CHECK_HAS(maple, name);
}

TEST_CASE("check reads Mathematica and Maple back, and finds a changed sign in them" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  std::vector<std::pair<std::string, std::string>> cases{
      {"y' = y; y(0) = " + every_builtin(), "--order 1"},
      {"function h, p; I' = I*h(I) - gamma*N*p(I, N); N' = N*p(I, N)/D; I(0) = E; N(0) = 1/2", "--order 3"},
      {"u_t = u_xx + u_yy + u^2; u(x,y,0) = f(x,y); function f", "--order 2"},
      {"y' = 1 + y^2/1000; y(0) = 1", "--order 3 --digits 6"},
      {"N' = N^2 + t; N(0) = E", "--method picard --order 3"},
      {"N'' + gamma*N^2 = 0; N(0) = 0; N(1) = 1", "--order 2"},
      {"D^alpha N = -gamma*N^2; N(0) = 1", "--order 3"}};
  for (const Solved& solved : solved_models) cases.emplace_back(solved.model, "--order 3");
  for (const auto& one : cases) {
    here.write("m.model", one.first);
    for (const char* flags :
         {"mathematica", "maple --style compact", "mathematica --style recursive", "maple --show sum"}) {
      INFO(one.first, " as ", std::string(flags));
      here.output(fmt::format("odeseries series m.model {} --format {} -o claim", one.second, flags));
      CHECK(here.json("odeseries check m.model claim")["checked"] >= 2);
      CHECK(here.run("sed -E '/^(#|\\(\\*)/!s/= /= -/' claim | odeseries check m.model -").status == 1);
    }
  }
  here.write("m.model", "N'' + N + eps*N^3 = 0; N(0) = E; N'(0) = 0");
  here.output(
      "odeseries series m.model --method lindstedt --small eps --order 2 -o claim.wl && odeseries check "
      "m.model claim.wl");
}

TEST_CASE("Mathematica gets no pattern and no reserved name, and Maple none that is protected") {
  const Workspace here;
  here.write("m.model", "I' = -gamma*D*I + k_on*Re*1.5e-7; I(0) = E; param k_on, Re");
  CHECK(here.output("odeseries series m.model --order 0 --format mathematica --digits 2") ==
        "(* names: myE = E, kon = k_on, myRe = Re, myI = I *)\nClear[myI];\nmyI[0] = myE + "
        "1.5*^-7*kon*myRe*t;\n"
        "(* The sum is exact through t^0; its higher terms are provisional. *)\n");
  CHECK_HAS(here.output("odeseries series m.model --order 1 --format maple"), "\nmyI[1] := -myGamma*myD*E*t");
}

TEST_CASE("unspecified functions are SymPy's, and handles in MATLAB" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  // With p = x y^2, the second derivative at the start is p_x p + p_y = 4*12 + 12.
  const std::string command =
      R"(odeseries series -e "function p; x' = p(x, y); y' = 1; x(0) = 3; y(0) = 2" --order 2 --method taylor)";
  here.output(command + " -o terms.py && " + command + " -o terms.m");
  CHECK(here.output("$PYTHON -c 'from terms import *; print(x[2].replace(p, lambda a, b: a*b**2).doit())'") ==
        "30*t**2\n");
  CHECK(here.output("octave-cli --norc --no-history --eval 'x = terms(1, @(a, b) b^2, @(a, b) a*b^2, @(a, b) "
                    "2*a*b); disp(x{3})'") == "30\n");
}

TEST_CASE("numbers that are too long for a system are written otherwise, or refused" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  const std::string command = R"(odeseries series -e "y' = y; y(0) = 7^6000" --order 0)";
  here.output(command + " -o terms.py && $PYTHON -c 'from terms import *; assert y[0] == 7**6000'");
  CHECK_HAS(here.run(command + " --format matlab").err, "past the range of MATLAB's doubles");
  CHECK_HAS(here.run("odeseries polynomials 'u^2' --format matlab --name 'x;y'").err,
            "cannot name a MATLAB function");
}

}  // namespace odeseries::test
