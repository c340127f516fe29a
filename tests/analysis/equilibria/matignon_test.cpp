// Fractional models: their stability, and their Pade approximants.
#include <cmath>
#include <numbers>

#include "support/algebra.h"
#include "support/problems.h"
#include "support/workspace.h"

namespace odeseries::test {

TEST_CASE("a focus that grows is stable below the critical order") {
  const Workspace here;
  const auto point = [&](const std::string& order, const std::string& growth) {
    return here.json("odeseries equilibria -e 'D^(" + order + ") x = " + growth + "*x - y; D^(" + order +
                     ") y = x + " + growth + "*y'")["equilibria"][0];
  };
  CHECK(point("0.9", "0.1")["critical_order"] == doctest::Approx(2 * std::atan(10) / std::numbers::pi));
  CHECK(point("0.9", "0.1")["type"] == "asymptotically stable");
  CHECK(point("0.95", "0.1")["type"] == "unstable");
  CHECK(point("1.1", "(-0.1)")["type"] == "unstable");
  CHECK(point("0.5", "1")["type"] == "on the boundary of stability");
  CHECK(point("alpha", "0.1")["type"] == "stable below the critical order");
  CHECK_SAME(printed(point("alpha", "a")["stable_when_positive"][1]),
             expr("2*sqrt(1 + a^2)*cos(alpha*Pi/2) - 2*a"));
  CHECK(here.run("odeseries equilibria -e 'D^0.9 x = -y; D^0.8 y = x'").status == 2);
}

TEST_CASE("a Pade approximant of a fractional model runs in t^alpha") {
  const Workspace here;
  CHECK_SAME(
      printed(here.json("odeseries pade -e 'D^alpha y = -y; y(0) = 1' --degrees 0/1")["unknowns"]["y"]),
      expr("1/(1 + t^alpha/tgamma(alpha + 1))"));
  const auto values = here.json("odeseries eval -e 'D^(1/2) y = -y; y(0) = 1' --pade 5/6 --at 9");
  CHECK(values["others"][0]["unknowns"]["y"]["series"][0] ==
        doctest::Approx(std::exp(9) * std::erfc(3)).epsilon(1e-4));
  CHECK(here.run("odeseries pade -e 'D^alpha y = t - y; y(0) = 1'").status == 2);
}

}  // namespace odeseries::test
