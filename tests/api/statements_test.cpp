// What is said of a result reaches no further than what was shown.
#include <cmath>

#include "support/workspace.h"

namespace odeseries::test {

TEST_CASE("a side condition is said to hold only for the terms that were tested") {
  const Workspace here;
  // u(0, t) = 30240 t^5
  const std::string heat = "odeseries series -e 'u_t = u_xx; u(x, 0) = x^10; u(0, t) = 0'";
  CHECK(here.json(heat)["side_conditions"][0]["below"] == 5);
  CHECK_HAS(here.output(heat + " --order 5"), "FAILS at t^5, by 30240");
  const std::string far = "odeseries series -e 'u_t = u_xx; u(x, 0) = 1 + exp(-x); u(inf, t) = ";
  CHECK(here.json(far + "1'")["side_conditions"][0]["holds"] == true);
  CHECK(here.json(far + "0'")["side_conditions"][0]["holds"] == false);
  const Outcome missed = here.run(
      "echo 'u(x, t) = sin(x)*exp(-t)' | odeseries check -e 'u_t = u_xx; u(x, 0) = sin(x); u(1, t) = 0' -");
  CHECK(missed.status == 1);
  CHECK_HAS(missed.out, "MISS the side condition u(1, t) = 0");
}

TEST_CASE("a component that begins past the claim's degree does not pass for zero") {
  const Workspace here;
  const std::string check = " | odeseries check -e 'u(x) = 1 + integral(sin(x - s)*u(s), s, 0, x)' -";
  CHECK_HAS(here.run("echo 'u[1] = 0'" + check).out, "x^2: claimed 0, correct 1/2");
  CHECK_HAS(here.run("echo 'u[3] = 0'" + check).out, "x^6: claimed 0, correct 1/720");
}

TEST_CASE("an integral equation whose unknown nothing else uses is kept") {
  const Workspace here;
  for (const std::string model : {"u(x) = 1 + integral(2*v(s), s, 0, x); v(x) = 1 + integral(v(s), s, 0, x)",
                                  "v(x) = 1 + integral(v(s), s, 0, x); u(x) = 1 + integral(2*v(s), s, 0, x)"})
    CHECK(here.json("odeseries series -e '" + model + "' --order 1")["unknowns"]["u"]["components"][1] ==
          "2*x");
}

TEST_CASE("with a symbolic order, a sum is exact only below a multiple of that order") {
  CHECK_HAS(Workspace().output("odeseries series -e 'D^alpha y = 1 - y; y(0) = 2' --order 1"),
            "exact below t^(2*alpha)");
}

TEST_CASE("every output of values says that a series was cut") {
  const Workspace here;
  const std::string options = " golden/predator-harvesting.model --case 1 --method adm,picard ";
  for (const std::string command : {"eval --at 1", "eval --at 1 --format csv", "eval --at 1 --format latex",
                                    "eval --at 1 --sweep h=0.1,0.2", "plot --until 1 --format latex"}) {
    const Outcome outcome = here.run("odeseries " + command + options);
    CHECK_HAS(outcome.out + outcome.err, "Picard iterate 4 is cut after");
    CHECK_FALSE(has(outcome.out + outcome.err, "ADM order 4 is cut"));
  }
  const auto fields = here.json("odeseries eval --at 1" + options);
  CHECK(fields["degree"].is_null());
  CHECK(fields["others"][0]["degree"] == 4);
}

TEST_CASE("existence and uniqueness are not assumed at a singular point") {
  const Workspace here;
  // 2 + C (t^(3/2) - 1) solves the first, for every C.
  CHECK(here.json("odeseries boundary -e \"y'' - y'/(2*t) = 0; y'(0) = 0; y(1) = 2\"")["complete"] == false);
  CHECK(here.json("odeseries boundary -e \"y'' + 2*y'/t = y; y'(0) = 0; y(1) = 2\"")["complete"] == true);
  CHECK(here.json("odeseries boundary -e \"y'' = sqrt(t)*y; y(0) = 0; y(1) = 2\"")["complete"] == true);
  // Here y' = C sqrt(cos(t)).
  CHECK(here.json("odeseries boundary -e \"y'' + tan(t)*y'/2 = 0; y(0) = 0; y'(pi/2) = 0\"")["complete"] ==
        false);
  for (const std::string model :
       {"D^alpha y = t^(1 - alpha); y(0) = 0; y'(0) = 0", "D^(1/2) y = y + 1/sqrt(t); y(0) = 1",
        "D^(3/2) y = t^(-2/3); y(0) = 1; y'(0) = 0"})
    CHECK_HAS(here.run("odeseries series -e \"" + model + '"').err, "no solution has its start values");
  CHECK(here.run("odeseries series -e 'D^(1/2) y = y + t^(-1/3); y(0) = 1'").status == 0);
}

TEST_CASE("a limit cycle keeps its stated error, though it is unstable or barely attracts" *
          doctest::test_suite("unsanitized")) {
  // By SciPy and mpmath.
  const auto check = [](const std::string& arguments, double right, double known_to) {
    const auto x =
        Workspace().json("odeseries eval --method lindstedt --small eps " + arguments)["unknowns"]["x"];
    CHECK(x["reference_error"][0] < 1e-8);
    CHECK(std::abs(x["reference"][0].get<double>() - right) <=
          x["reference_error"][0].get<double>() + known_to);
  };
  check(
      "-e \"x'' + x + eps*(x^4 - 10*x^2 + 8)*x' = 0; periodic x; x'(0) = 0\" --order 6 --set eps=0.1 --at "
      "100",
      -1.8916988783, 1e-10);
  check("-e \"x'' + x + eps*(x^2 - 1)*x' = 0; periodic x; x'(0) = 1\" --order 0 --set eps=1e-8 --at 0",
        1.73205081007, 1e-11);
}

TEST_CASE("no option is overridden by a second use, and no file gets a format other than its ending's") {
  const Workspace here;
  for (const std::string options :
       {"--sweep a=1,2 --sweep a=0,5", "--method ham --hbar -1 --hbar -2", "--at 2",
        "--linear diagonal --linear derivative", "--method hpm --guess y=1 --guess y=2",
        "--exact 'y = 1' --exact 'y = 2'"}) {
    const Outcome outcome =
        here.run("odeseries eval -e \"y' = a*y + b; y(0) = 1; a = 1; b = 0\" --at 1 " + options);
    CHECK(outcome.status == 2);
    CHECK_HAS(outcome.err, "keep the one that you mean");
  }
  CHECK(here.run("odeseries eval golden/tanh.model --at 1 --at 1").status == 0);
  for (const std::string ending : {"odt", "xlsx", "csv", "png"})
    CHECK_HAS(here.run("odeseries series golden/tanh.model -o o." + ending).err, "cannot write a ." + ending);
  CHECK(here.run("odeseries series golden/tanh.model -o o.txt").status == 0);
}

TEST_CASE("what a formula or its C assumes is said beside it") {
  const Workspace here;
  const auto cycle = here.json(
      "odeseries series -e \"x'' + x + eps*(x^2 + a - 1)*x' = 0; periodic x; x'(0) = 0\" --method lindstedt "
      "--small eps --order 0");
  CHECK_HAS(cycle["amplitude"], "2*sqrt(1 - a)");
  CHECK_HAS(cycle["notes"].dump(), "real only if 1 - a > 0");
  const std::string sphere = "odeseries series --format c -e 'u_t = u_rr + 2*u_r/r + u^2; u(r, 0) = ";
  CHECK_HAS(here.run(sphere + "sin(r)/r'").err, "no value where r = 0");
  CHECK(here.run(sphere + "1 - r^2'").err.empty());
  CHECK_HAS(here.run("odeseries series -e \"y' = a*y\" --set a=1 --set a=2").err, "a is given two values");
}

TEST_CASE("a title is drawn as it was typed") {
  const Workspace here;
  here.write("title", R"(A &#xZZ f''(0) "1" \n <b>)");
  here.output(
      "odeseries plot golden/tanh.model --until 1 --title \"$(cat title)\" -o a.svg && rsvg-convert a.svg "
      ">a.png");
  CHECK_HAS(here.read("a.svg"), R"(A &amp;#xZZ f''(0) "1" \n &lt;b>)");
}

TEST_CASE("C keeps the range that its Gamma values and factorials need" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  const auto printed = [&](const std::string& command, const std::string& body) {
    here.write("main.c", "#include <stdio.h>\n#include \"m.c\"\nint main(void) { double p = 0.9, y; " + body +
                             "; printf(\"%.12g\", y); return 0; }");
    return std::stod(here.output("odeseries " + command + " -o m.c && cc main.c -lm && ./a.out"));
  };
  // The Mittag-Leffler function E_0.9(-1).
  CHECK(printed("series -e 'D^alpha y = -y; y(0) = 1' --order 200", "model_eval(&p, 1, &y)") ==
        doctest::Approx(0.3760660214).epsilon(1e-9));
  // Term n of Airy's even solution is t^(3 n) over the product of 3 k (3 k - 1).
  double term = 1;
  for (int k = 1; k <= 60; ++k) term *= 30.0 * 30 * 30 / (3 * k * (3 * k - 1));
  CHECK(printed("closed-form -e \"y'' = t*y; y(0) = 1; y'(0) = 0\"", "y = model_y_term(&p, 30, 60)") / term ==
        doctest::Approx(1).epsilon(1e-10));
}

}  // namespace odeseries::test
