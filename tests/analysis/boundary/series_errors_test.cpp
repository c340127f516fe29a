#include <fmt/format.h>

#include "odeseries/analysis/control/squared_residual.h"
#include "odeseries/api/commands.h"
#include "support/problems.h"

namespace odeseries::test {
namespace {

const std::string blasius_by_ham =
    R"x(golden/blasius.model --method ham --linear "f''' - f'" --guess 'f = x - 1 + exp(-x)')x";

}  // namespace

TEST_CASE("missing start values are fitted to the far conditions") {
  const Model linear = read_model("y'' = y; y(0) = 0; y(1) = 1");
  const GiNaC::exmap slope =
      api::series(linear, {.orders = {1}, .boundary = api::Boundary::constants}).fitted();
  CHECK(to_double(slope.at(linear.missing_start_values()[0])) == doctest::Approx(6.0 / 7).epsilon(1e-15));

  // The [1/1] approximant of 1 + a t + t^2 has the limit 1 - a^2.
  const Workspace here;
  CHECK(
      here.json(
          R"x(odeseries series -e "y'' = 2*y^3; y(0) = 1; y(inf) = 0" --method taylor --order 2)x")["fitted"]
                                                                                                   ["dy0"] ==
      doctest::Approx(-1).epsilon(1e-12));
  CHECK(here.json("odeseries series golden/thomas-fermi.model --order 6")["fitted"]["dy0"] ==
        doctest::Approx(-1.5880710226).epsilon(1e-7));
  CHECK(here.json("odeseries series golden/blasius.model --order 18")["fitted"]["d2f0"] ==
        doctest::Approx(0.332057).epsilon(0.01).scale(0));
}

TEST_CASE("eval sets series and derivatives beside the published true values") {
  const Workspace here;
  const nlohmann::json bratu =
      here.json("odeseries eval golden/bratu.model --case 1 --at 0,1/2,2 --unknowns \"y,y',y''\"");
  CHECK(bratu["unknowns"]["y"]["reference"][1] == doctest::Approx(0.1405392144).epsilon(1e-10));
  CHECK(bratu["unknowns"]["y"]["reference"][2].is_null());
  CHECK(bratu["unknowns"]["y'"]["reference"][0] == doctest::Approx(0.549352728775).epsilon(1e-12));
  CHECK(bratu["unknowns"]["y''"]["reference"][0] == -1);
  CHECK(bratu["solutions_found"] == 2);
  const nlohmann::json atom = here.json("odeseries eval golden/thomas-fermi.model --at 1 --pade 8/8");
  CHECK(atom["unknowns"]["y"]["reference"][0] == doctest::Approx(0.42400805).epsilon(1e-8));
  CHECK(atom["others"][0]["unknowns"]["y"]["error"][0] < 1e-4);
  // This guess leads to the upper solution.
  const nlohmann::json upper = here.json(
      R"x(odeseries eval -e "y'' = 3*y^2/2; y(0) = 4; y(1) = 1" --method hpm --order 0 --guess 'y = 4 - 3*t - 50*t*(1 - t)')x");
  CHECK(upper["start_values"]["y'(0)"]["reference"] == doctest::Approx(-35.8585488));
}

TEST_CASE("a wrong wall shear cannot be missed") {
  const Outcome outcome = Workspace().run("odeseries eval " + blasius_by_ham + " --order 4 --hbar -0.5");
  CHECK_HAS(outcome.err, "46% off the true 0.332057");
  CHECK_HAS(outcome.out, "46%");
}

TEST_CASE("the squared residual is the integral of the series that has that hbar") {
  const Model model = read_model("y'' = y^2 + t; y(0) = 1; y(1) = 2");
  const GiNaC::symbol& t = model.variable();
  const SquaredResidual residual(model, {.order = 3}, {});
  const auto by_integration = [&](int order, const numeric& hbar) {
    const ex y = sum_of(model, {.method = Method::ham, .order = order, .hbar = hbar});
    return to_double(
        GiNaC::integral(t, 0, 1, GiNaC::pow(y.diff(t, 2) - y * y - t, 2).expand()).expand().eval_integ());
  };
  CHECK(residual(2, Ball(-0.75)) / by_integration(2, numeric(-3, 4)) == doctest::Approx(1).epsilon(1e-10));
  const BestHbar best = residual.best(3);
  CHECK(best.residual / by_integration(3, numeric(best.hbar)) == doctest::Approx(1).epsilon(1e-8));
  for (const int side : {-1, 1})
    CHECK(by_integration(3, numeric(best.hbar) + numeric(side, 1000)) > best.residual);

  // On the half line: N of exp(-t) is -exp(-2 t), whose square has the integral 1/4.
  const Workspace here;
  CHECK(here.json(
            R"x(odeseries residual -e "y'' = y + y^2; y(0) = 1; y(inf) = 0" --linear "y'' - y" --order 0)x")
            ["orders"][0]["least_residual"] == 0.25);
  const nlohmann::json chosen =
      here.json(R"x(odeseries series golden/tanh.model --method ham --hbar best --until 1 --order 1)x");
  // y = -hbar t leaves hbar^2 t^2 - hbar - 1, whose square is least where 4 h^3/5 - 2 h^2 + 2 h/3 + 2 = 0.
  const double h = chosen["hbar"];
  CHECK(std::abs(0.8 * h * h * h - 2 * h * h + 2 * h / 3 + 2) < 1e-3);
  CHECK_HAS(here.run("odeseries series golden/tanh.model --method ham --hbar best").err, "--until");
}

TEST_CASE("a sweep gives a column or a curve for each value") {
  const Workspace here;
  const nlohmann::json table =
      here.json(R"x(odeseries eval -e "y'' = m^2*y; y'(0) = 0; y(1) = 1; m = 9" --sweep m=1:3:1 --at 0)x");
  for (int m = 1; m <= 3; ++m)
    CHECK(table["results"][m - 1]["unknowns"]["y"]["reference"][0] ==
          doctest::Approx(1 / std::cosh(m)).epsilon(1e-14));
  CHECK_HAS(
      here.output(R"x(odeseries eval -e "y' = a*y; y(0) = 1" --sweep a=1,2 --at 1 --order 1 --format csv)x"),
      "y_series_a=2");
  CHECK_HAS(here.output("odeseries boundary golden/bratu.model --sweep lam=1,4"), "none found");
  CHECK_HAS(here.run("odeseries eval golden/bratu.model --sweep lamb=1,2").err, "no parameter 'lamb'");

  const auto curves =
      api::plot(read_model("y'' = a; y(0) = 0; y(1) = 0"), {.unknowns = {"y'"}, .sweep = "a=2,4"}).curves();
  REQUIRE(curves.size() == 3);
  CHECK(curves[2].label == "a = 4");
  CHECK(curves[2].points.back().second == doctest::Approx(2));
}

TEST_CASE("the documents and the C of a boundary value problem compile" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  for (const std::string& problem :
       {std::string("golden/oxygen.model --order 2"), blasius_by_ham + " --order 2",
        std::string("golden/thomas-fermi.model --order 2")}) {
    here.output("odeseries report " + problem +
                " -o r.tex && pdflatex -interaction=batchmode r.tex && ! grep Overfull r.log");
    CHECK_HAS(here.read("r.tex"), "The true solution");
  }
  here.output("odeseries plot " + blasius_by_ham +
              " --kind residual --order 1,2 -o r.svg && odeseries plot " + blasius_by_ham +
              " --kind hbar -o h.svg");
  CHECK_HAS(here.read("h.svg"), "reference value");
  here.write("main.c",
             "#include <stdio.h>\n#include \"m.c\"\nint main(void) { double p[1] = {1}, v[1]; model_eval(p, "
             "0.5, v); printf(\"%.8f\", v[0]); }\n");
  CHECK(here.output("odeseries series golden/bratu.model --order 16 -o m.c && gcc -Wall -Werror main.c -lm "
                    "&& ./a.out") == "0.14053921");
}

}  // namespace odeseries::test
