// asinh, acosh, atanh, erf and erfc, through every command and format.
#include <fmt/format.h>

#include <cmath>

#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE(
    "the inverse hyperbolic and error functions have SymPy's series, and are read back from each format" *
    doctest::test_suite("unsanitized")) {
  const Workspace here;
  here.write("oracle.py", R"(import sys, sympy as sp
exec(open("terms.py").read())
f, start = getattr(sp, sys.argv[1]), sp.Rational(sys.argv[2])
z = sp.Symbol("z")
slope = z
for n in range(1, 5):
    slope = sp.diff(slope, z)*f(z)
    print(abs(sp.N((y[n] - slope.subs(z, start)*t**n/sp.factorial(n)).subs(t, 1), 40)) < 1e-30, end=" ")
)");
  for (const auto& [name, start] :
       {std::pair("asinh", "-1/2"), {"acosh", "3/2"}, {"atanh", "1/3"}, {"erf", "-1/2"}, {"erfc", "1/2"}}) {
    const std::string model = fmt::format("-e \"y' = {}(y); y(0) = {}\"", name, start);
    CAPTURE(model);
    CHECK(here.output(fmt::format("odeseries series {} -o terms.py && \"$PYTHON\" oracle.py {} {}", model,
                                  name, start)) == "True True True True ");
    here.output("odeseries compare " + model);
    for (const std::string format : {"text", "latex", "mathematica", "maple"})
      CHECK_HAS(here.output(
                    fmt::format("odeseries series {0} --format {1} | odeseries check {0} -", model, format)),
                "All 5");
  }
}

TEST_CASE("the true solution, the C terms and the solver agree with an integral of each of them" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  const double root_pi = std::sqrt(std::acos(-1.0));
  const double of_erf = 0.5 * std::erf(0.5) + std::expm1(-0.25) / root_pi;
  for (const auto& entry : std::vector<std::pair<std::string, double>>{
           {"asinh(t)", 0.5 * std::asinh(0.5) - std::sqrt(1.25) + 1},
           {"acosh(2 + t)", 2.5 * std::acosh(2.5) - std::sqrt(5.25) - 2 * std::acosh(2.0) + std::sqrt(3.0)},
           {"atanh(t)", 0.5 * std::atanh(0.5) + 0.5 * std::log(0.75)},
           {"erf(t)", of_erf},
           {"1 - erf(t)", 0.5 - of_erf},
           {"erfc(t)", 0.5 - of_erf}}) {
    const std::string model = "-e \"y' = " + entry.first + "; y(0) = 0\"";
    CAPTURE(model);
    const auto expected = doctest::Approx(entry.second).epsilon(1e-13);
    CHECK(here.json("odeseries eval --at 0.5 " + model)["unknowns"]["y"]["reference"][0].get<double>() ==
          expected);
    here.write("main.c", R"(#include <stdio.h>
#include "terms.c"
#include "steps.c"
int main(void) { double t = 0.5, a, b; terms_eval(0, t, &a); steps_solve(0, 1e-15, 1, &t, &b); printf("[%.17g, %.17g]", a, b); })");
    const auto values = nlohmann::json::parse(
        here.output(fmt::format("odeseries series {0} --method taylor --order 45 --name terms -o terms.c && "
                                "odeseries solver {0} --name steps -o steps.c && cc main.c -lm && ./a.out",
                                model)));
    CHECK((values[0].get<double>() == expected && values[1].get<double>() == expected));
  }
}

TEST_CASE(
    "the inverse hyperbolic and error functions are read as papers and programs spell them, and keep to "
    "their domains") {
  const Workspace here;
  for (const auto& [spelling, meant] : {std::pair("\\operatorname{erf}(y)", "erf(y)"),
                                        {"\\erfc y", "erfc(y)"},
                                        {"Erf[y]", "erf(y)"},
                                        {"\\mathrm{erf}^2(y)", "erf(y)^2"},
                                        {"ArcSinh[y]", "asinh(y)"},
                                        {"arccosh(y)", "acosh(y)"},
                                        {"arcosh(y)", "acosh(y)"},
                                        {"\\operatorname{artanh}\\left(y\\right)", "atanh(y)"},
                                        {"Asinh(y)", "A*sinh(y)"}})
    CHECK_HAS(here.output(fmt::format("odeseries show -e \"y' = {}; y(0) = c\"", spelling)),
              fmt::format("y' = {}\n", meant));
  for (const std::string outside : {"acosh(y); y(0) = 1/2", "acosh(y); y(0) = 1", "acosh(y); y(0) = -2",
                                    "atanh(y); y(0) = 1", "atanh(y); y(0) = 2"})
    CHECK_MESSAGE(here.run("odeseries series -e \"y' = " + outside + '"').status == 2, outside);
  CHECK_HAS(here.output("printf \"y'=erf(y)\\ndone\\n\" >m.ode; odeseries show m.ode"), "y' = erf(y)");
  CHECK_HAS(here.output("odeseries eval -e 'u_t = u_xx; u(x, 0) = erf(x/2)' --exact 'u = erf(x/(2*sqrt(1 + "
                        "t)))' --at 0.1 --space x=1"),
            "verified by substitution");
  CHECK_HAS(here.output("odeseries check -e \"y' = asinh(y); y(0) = 3/4\" - <<<'y[1] = log(2)*t'"), "right");

  const Model model = read_model("y' = erfc(c) + erf(1/3); y(0) = 0");
  CHECK(to_double(component_of(model, {}, 0).subs({{model.variable(), 1}, {expr("c"), 2}})) ==
        doctest::Approx(std::erfc(2) + std::erf(1.0 / 3)).epsilon(1e-14));
}

TEST_CASE("a model keeps erf and its like for symbols and functions of its own") {
  const Workspace here;
  CHECK(here.output("odeseries series -e \"y' = erf*y + erfx; y(0) = 1\" --order 0")
            .starts_with("y[0] = 1 + erfx*t\n"));
  CHECK(here.output("odeseries series -e \"asinh(z) = 3*z; y' = a; y(0) = 0\" --set 'a = asinh(2)' --order 0")
            .starts_with("y[0] = 6*t\n"));
  CHECK(
      here.output("odeseries series -e \"function erf; y' = erf(y); y(0) = 0\" --set 'erf(z) = 5' --order 0")
          .starts_with("y[0] = 5*t\n"));
}

TEST_CASE("a 0/0 with an error function keeps its factor 1/sqrt(pi)") {
  // By mpmath's quad and SciPy's DOP853.
  const Workspace here;
  const auto value = [&](const std::string& model, const std::string& time) -> double {
    return here.json("odeseries eval -e \"" + model + "\" --at " + time)["unknowns"]["y"]["reference"][0];
  };
  CHECK(value("y' = erf(t)/t; y(0) = 0", "0.5") == doctest::Approx(0.5491939999).epsilon(1e-10));
  CHECK(value("y' = (1 - erfc(t))/t; y(0) = 0", "1") == doctest::Approx(1.022244360).epsilon(1e-9));
  CHECK(value("y' = erf(y)/y; y(0) = -1", "3") == doctest::Approx(1.711803).epsilon(1e-6));
  here.write("main.c", R"(#include <stdio.h>
#include "m.c"
int main(void) { double t = 3, y; const int status = model_solve(0, 1e-14, 1, &t, &y); printf("%.6f", y); return status; })");
  CHECK(here.output("odeseries solver -e \"y' = erf(t)/t; y(0) = 0\" -o m.c && cc main.c -lm && ./a.out") ==
        "2.080368");
}

}  // namespace odeseries::test
