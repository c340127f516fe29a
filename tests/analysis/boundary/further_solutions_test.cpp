// Second solutions, systems of first order, and crossings.
#include <cmath>

#include "support/workspace.h"

namespace odeseries::test {

TEST_CASE("a guess, or the way round a fold, leads to a second solution" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  // The reversed flow of Stewartson, "Further solutions of the Falkner-Skan equation".
  const auto wedge = here.json(
      "odeseries boundary -e \"f''' + f*f'' - 0.1*(1 - f'^2) = 0; f(0) = 0; f'(0) = 0; f'(inf) = 1\"");
  CHECK(wedge["solutions"][1]["start_values"]["f''(0)"] == doctest::Approx(-0.14054621).epsilon(1e-8));
  const std::string carrier =
      "odeseries boundary -e \"independent x; y''/100 + 2*(1 - x^2)*y + y^2 = 1; y(-1) = 0; y(1) = 0\" "
      "--guess ";
  CHECK(here.json(carrier +
                  "'y = 2*(x^2 - 1)*(1 - 2/(1 + 20*x^2))'")["solutions"][0]["start_values"]["y'(-1)"] ==
        doctest::Approx(-13.67657053).epsilon(1e-9));
  CHECK(here.run(carrier + "'y = b*x'").status == 2);
  CHECK_HAS(here.run("odeseries boundary -e \"y'' = -9*exp(y); y(0) = 0; y(1) = 0\" --guess 'y = t'").err,
            "the guess led to no solution");
}

TEST_CASE("a system whose conditions leave an unknown out runs from the left end") {
  const auto series =
      Workspace().json("odeseries series -e \"y' = v; v' = y; y(0) = 0; y(1) = 1\" --order 12");
  CHECK(series["boundary"] == "constants");
  CHECK(series["fitted"]["v0"] == doctest::Approx(1 / std::sinh(1.0)).epsilon(1e-8));
}

TEST_CASE("crossings of a boundary value problem") {
  // The solution is sin(t).
  const auto found = Workspace().json(
      "odeseries crossings -e \"y'' = -y; y(0) = 0; y(3) = sin(3)\" --where 'y = 1/2' --method taylor "
      "--order 21");
  for (const char* subject : {"series", "reference"}) {
    REQUIRE(found[subject].size() == 2);
    CHECK(found[subject][1] == doctest::Approx(5 * std::asin(0.5)).epsilon(1e-9));
  }
  const std::string sine = "odeseries crossings -e \"y'' = -y; y(0) = 0; y(2) = 1\" --where ";
  const auto close = Workspace().json(sine + "'y = 1.09975'")["reference"];
  REQUIRE(close.size() == 2);
  CHECK(close[0] == doctest::Approx(std::asin(1.09975 * std::sin(2))).epsilon(1e-10));
  CHECK(Workspace().run(sine + "'y = 1' --until 3").status == 2);
}

}  // namespace odeseries::test
