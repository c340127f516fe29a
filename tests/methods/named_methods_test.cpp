// DJM, OHAM, modified ADM, and the homotopy as it was written. The expected values are worked by hand, or by
// GiNaC's own integration.

#include "support/algebra.h"
#include "support/problems.h"
#include "support/workspace.h"

namespace odeseries::test {
namespace {

ex integral_from_zero(const ex& polynomial) {
  return GiNaC::integral(expr("t"), 0, expr("t"), polynomial.expand()).eval_integ();
}

nlohmann::json components_of(const std::string& model, const std::string& options) {
  return Workspace().json("odeseries series -e \"" + model + "\" " + options)["unknowns"];
}

}  // namespace

TEST_CASE("DJM's components are the differences of K at the partial sums") {
  const Model model = read_model("y' = t + a*y^2; y(0) = 1");
  ex sum = expr("1 + t^2/2");
  ex before = 0;
  for (int n = 1; n <= 3; ++n) {
    const ex now = integral_from_zero(expr("a") * sum * sum);
    CHECK_SAME(component_of(model, {.method = Method::djm, .order = 3}, n), now - before);
    sum += now - std::exchange(before, now);
  }
}

TEST_CASE("OHAM has the problems of first and second order of Marinca and Herisanu") {
  const Model model = read_model("y' = 1 - y^2; y(0) = 0");
  const SeriesOptions options{.method = Method::oham, .order = 2};
  CHECK_SAME(component_of(model, options, 0), expr("t"));
  CHECK_SAME(component_of(model, options, 1), expr("C1*t^3/3"));
  CHECK_SAME(component_of(model, options, 2), expr("(C1 + C1^2 + C2)*t^3/3 + 2*C1^2*t^5/15"));
  CHECK(components_of("y' = C1 - y^2; y(0) = 0", "--method oham --order 1")["y"]["components"][1] ==
        "C1^2*K1*t^3/3");
  CHECK(components_of("y' = 1 - y^2; y(0) = 0", "--method oham --hbar C1=-1,C2=0 --order 2") ==
        components_of("y' = 1 - y^2; y(0) = 0", "--order 2"));
}

TEST_CASE("fitted constants beat one hbar, and leave the residual that is stated" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  const auto squared = [](const ex& e) { return to_double(integral_from_zero(e * e).subs(expr("t") == 1)); };
  const auto sum_in = [](const nlohmann::json& series, const char* unknown) {
    ex sum = 0;
    for (const std::string component : series["unknowns"][unknown]["components"]) sum += printed(component);
    return sum;
  };
  const GiNaC::symbol& t = named_symbol("t");
  const std::string options = " --hbar best --until 1 --order 3 --method ";
  const auto oham = here.json("odeseries series -e \"y' = -y^2; y(0) = 1\"" + options + "oham");
  const ex y = sum_in(oham, "y");
  CHECK(oham["squared_residual"].get<double>() / squared(y.diff(t) + y * y) ==
        doctest::Approx(1).epsilon(1e-3));
  // The least of any cubic, by SciPy. One hbar leaves 3.1e-4.
  CHECK(oham["squared_residual"].get<double>() < 1.02 * 1.5847e-4);

  const auto each =
      here.json("odeseries series -e \"u' = -2*u^2; v' = u*v/4; u(0) = 1; v(0) = 1\"" + options + "ham");
  const ex u = sum_in(each, "u");
  const ex v = sum_in(each, "v");
  CHECK(each["hbars"]["u"] != each["hbars"]["v"]);
  CHECK(each["squared_residuals"]["v"].get<double>() / squared(v.diff(t) - u * v / 4) ==
        doctest::Approx(1).epsilon(1e-3));

  // A Fredholm equation, where hbar = -3/2 is exact at order 1, and a PDE at the one place x = 2.
  CHECK(here.json(
            "odeseries series -e 'u(x) = x + integral(x*s*u(s), s, 0, 1)' --method ham --hbar best --order 1")
            ["hbar"] == -1.5);
  const auto heat = here.json("odeseries series -e 'u_t = u*u_x; u(x, 0) = x' --space x=2" + options + "ham");
  const ex w = sum_in(heat, "u");
  CHECK(heat["squared_residual"].get<double>() /
            squared((w.diff(t) - w * w.diff(named_symbol("x"))).subs(expr("x") == 2)) ==
        doctest::Approx(1).epsilon(1e-3));
}

TEST_CASE("modified ADM cancels noise terms, or spreads the source") {
  const std::string volterra = "u(x) = cos(x) + sin(x) - integral(u(s), s, 0, x)";
  CHECK(components_of(volterra, "--modified 'u = cos(x)' --order 2")["u"]["components"] ==
        nlohmann::json({"cos(x)", "0", "0"}));
  CHECK(components_of("u(x) = cos(x) - x*(1/2 + sin(2)/4) + integral(x*u(s)^2, s, 0, 1)",
                      "--modified 'u = cos(x)' --order 1")["u"]["components"][1] == "0");
  // The terms of sin(x) + cos(x), less the integral of the component before.
  CHECK(components_of(volterra, "--modified series --order 4")["u"]["components"] ==
        nlohmann::json({"1", "0", "-x^2/2", "0", "x^4/24"}));
  const std::string other =
      Workspace().output("odeseries series -e '" + volterra + "' --modified 'u = sin(x)' --order 1");
  CHECK_HAS(other, "u[1] = -1 + 2*cos(x)");
  CHECK_FALSE(has(other, "exactly"));
}

TEST_CASE("as written, N keeps the highest derivatives of other unknowns, and each has its hbar") {
  const std::string coupled = "u'' = 1; v'' + u'' = 0; u(0) = 0; u(1) = 0; v(0) = 0; v(1) = 0";
  for (const std::string options : {"--as-written", "--linear \"u''\"", "--linear \"u''; v''\""})
    CHECK(components_of(coupled, "--method ham --order 1 " + options)["v"]["components"][1] == "0");
  CHECK_SAME(printed(components_of(coupled, "--method ham --order 1")["v"]["components"][1]),
             expr("t/2 - t^2/2"));
  const auto layer = Workspace().json(
      R"(odeseries series "$SOURCE/tests/support/nanofluid.model" --method ham --hbar f=-0.7,g=h --linear "f''' - f'; theta'' - theta; g'' - g" --order 1)")
                         ["unknowns"];
  CHECK(layer["g"]["components"][1] == "-h*eta*exp(-eta)/2");
  CHECK_SAME(printed(layer["f"]["components"][1]), expr("-7*(1 - exp(-eta))^2/60"));
}

TEST_CASE("each new recursion is read back by check, in every style, and its C gives its values" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  here.write("main.c",
             "#include <stdio.h>\n#include \"m.c\"\nint main(void) { double p[] = {0.5}, v[2]; model_eval(p, "
             "0.25, v); printf(\"%.17g\", v[0]); return 0; }\n");
  for (const std::string model :
       {"y' = t + a*y*z; 2*z' = y - y'; y(0) = 1; z(0) = 2", "D^(1/2) y = 1 - a*y^2; y(0) = 2",
        "y'' = 1 + a*y^2; y(0) = 0; y(1) = 1", "y(t) = 1 + t + a*integral(y(s)^2, s, 0, t)"}) {
    for (const std::string method : {"--method djm", "--method oham --hbar -0.9,0.1",
                                     "--modified 'y = 1 + t'", "--method ham --hbar y=-0.8"}) {
      const std::string job = " -e \"" + model + "\" --order 2 " + method;
      INFO(job);
      for (const std::string style : {"expanded", "compact", "recursive"})
        CHECK(here.run("odeseries series" + job + " --style " + style + " | odeseries check -e \"" + model +
                       "\" -")
                  .status == 0);
      const double value =
          here.json("odeseries eval" + job + " --set a=0.5 --at 0.25")["unknowns"]["y"]["series"][0];
      CHECK(std::stod(
                here.output("odeseries series" + job + " -o m.c && gcc -std=c99 main.c -lm && ./a.out")) ==
            doctest::Approx(value).epsilon(1e-11));
    }
    CHECK_HAS(
        here.output("odeseries compare -e \"" + model + "\" --order 2 --methods adm,ladm,djm,oham,picard"),
        "By theory, DJM");
  }
}

TEST_CASE("every displayed step of a derivation holds in SymPy" * doctest::test_suite("unsanitized")) {
  CHECK_HAS(Workspace().output(
                R"("$PYTHON" -B -m pytest -q --tb=short -p no:cacheprovider "$SOURCE/tests/derivations")"),
            " passed");
}

TEST_CASE("a derivation gives no letter of the model, or of its own, a second meaning") {
  const Workspace here;
  const std::string steps = "odeseries series --show steps --order 1 -e ";
  CHECK_HAS(here.output(steps + "\"x' = r*x*(1 - x/K)\" --method djm"), "x[1] = F(x[0])");
  CHECK_HAS(here.output(steps + "\"C' = -C^2\" --method oham"), "H(p) = K1*p");
  CHECK_HAS(here.output(steps + "\"u' = s*u^2 + k\" --transform shehu"), "exp(-sigma*t/w)");
}

TEST_CASE("an option that a method or a transform cannot take is refused") {
  const Workspace here;
  for (const std::string options :
       {"--method picard --transform laplace", "--method ladm --transform sumudu",
        "--method hpm --modified series", "--method ham --hbar z=1", "--method ham --hbar -1,2",
        "--method dtm --as-written", "--transform fourier"})
    CHECK_MESSAGE(here.run("odeseries series -e \"y' = y^2; y(0) = 1\" " + options).status == 2, options);
  CHECK(here.run("odeseries series -e \"y'' + 2*y'/t + y = 0; y(0) = 1; y'(0) = 0\" --method ladm").status ==
        2);
  CHECK(here.run("odeseries series -e '2*u(x) = x + integral(u(s), s, 0, 1)' --method ham --as-written")
            .status == 2);
}

}  // namespace odeseries::test
