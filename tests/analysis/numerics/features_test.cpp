// What lies between the nodes of a mesh.
#include "odeseries/analysis/numerics/features.h"

#include <cmath>
#include <numbers>

#include "support/algebra.h"
#include "support/workspace.h"

namespace odeseries::test {
namespace {

Features features_in_time(const std::string& e) { return {{expr(e)}, {named_symbol("t")}}; }

void check_reference(const std::string& model, double right, const std::string& options = "") {
  INFO(model);
  const auto values =
      Workspace().json("odeseries eval -e \"" + model + "\" --at 1 --order 0 " + options)["unknowns"].front();
  const double bound = values["reference_error"][0];
  CHECK(std::abs(values["reference"][0].get<double>() - right) <= bound + 1e-10);
  CHECK(bound < 1e-8);
}

}  // namespace

TEST_CASE("a panel may hide a bump, but not a pole or a tail") {
  for (const std::string bump : {"exp(-10^8*(t - 37/100)^2)", "(1 + 10^8*(t - 37/100)^2)^(-4)",
                                 "tanh(10^4*t - 3700) - tanh(10^4*t - 3701)"}) {
    INFO(bump);
    CHECK(features_in_time(bump).may_hide(0.1, 0.7));
    CHECK_FALSE(features_in_time(bump).may_hide(0.8, 0.9));
  }
  CHECK_FALSE(features_in_time("exp(t)/t + sqrt(t)").may_hide(0, 1));
  CHECK(features_in_time("exp(-(t - 5000)^2)").horizon() == doctest::Approx(5000).epsilon(1e-3));
  CHECK(features_in_time("exp(-t)*sin(t)/(1 + t^2) + exp(20*sin(t))").horizon() == 0);
}

TEST_CASE("a reference solution feels a long kernel, a steep start and a source that cancels" *
          doctest::test_suite("unsanitized")) {
  check_reference("u(x) = 1 + integral(exp(-s)*u(s), s, 0, 10000)/2", 2);
  check_reference("derivative conformable; D^(1/100) y = 1; y(0) = 0", 100);
  // t^(1 + a)/(a (1 + a))
  check_reference("derivative conformable; D^(101/100) y = 1; y(0) = 0; y'(0) = 0", 100 / 1.01);
  // By Laplace inversion in mpmath.
  check_reference("D^(1/2) y = 1 - cos(t) - y; y(0) = 0", 0.1789220282);
  const auto far =
      Workspace().json("odeseries boundary -e \"y'' = exp(-(t - 100)^2); y(0) = 0; y'(inf) = 0\"");
  CHECK(far["solutions"][0]["start_values"]["y'(0)"] ==
        doctest::Approx(-std::sqrt(std::numbers::pi)).epsilon(1e-14));
}

TEST_CASE("a bound covers what rounding grows into, and what a singular end or a far feature leaves" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  for (const auto& [problem, right] : std::vector<std::pair<std::string, double>>{
           {"-e 'u(x) = 1 + integral((s - 15)*u(s), s, 0, x)' --at 30", 1},
           {"-e 'derivative conformable; D^(1/2) y = -y; y(0) = 1' --at 1000",
            std::exp(-2 * std::sqrt(1000))},

           {"-e 'u(x) = 1 + integral(u(s)/(1 - s)^(3/5), s, 0, 1)/5' --at 0.5", 2}}) {
    const std::string command = "odeseries eval --order 0 " + problem;
    INFO(command);
    const auto values = here.json(command)["unknowns"].front();
    if (values.contains("reference") && values["reference"][0].is_number())
      CHECK(std::abs(values["reference"][0].get<double>() - right) <=
            values["reference_error"][0].get<double>());
  }
  const auto slope = [&](const std::string& model) -> double {
    return here.json("odeseries boundary -e \"" + model + '"')["solutions"][0]["start_values"]["y'(0)"];
  };
  // Near t = 25 the slope rises from 0.67 to 2, so the straight line is no solution.
  CHECK_FALSE(
      has(here.output("odeseries boundary -e \"y'' = exp(-(y - 50)^2); y(0) = 0; y'(inf) = 2\""), "2.0000"));
  CHECK(slope("y'' = exp(-t) + t^60*exp(-t/10)/10^142; y(0) = 0; y'(inf) = 0") ==
        doctest::Approx(-1 - std::tgamma(61) * 1e-81));
  const std::string residual = "odeseries residual --until 1 -e ";
  CHECK(
      here.json(residual +
                "\"y' = t^(-3/4) - y; y(0) = 1\" --orders 2 --hbar-range -0.995")["orders"][0]["residuals"][0]
          .is_null());
  CHECK(here.json(residual + "\"y' = 1 + 10^4*exp(-10^8*(y - 0.37)^2); y(0) = 0\" --orders 1 --hbar-range -1")
            ["orders"][0]["residuals"][0] == 12530);
  CHECK(here.json("odeseries closed-form -e \"y' = y*log(y); y(0) = 3\"")["unknowns"]["y"]["ends"] ==
        nlohmann::json({nullptr, nullptr}));
}

TEST_CASE("a squared residual feels a layer, and has no value where it diverges") {
  const Workspace here;
  // The integral of exp(-4e4 t).
  CHECK(
      here.json(
          R"(odeseries residual -e "y'' = 1e8*y + y^2; y(0) = 1; y(1) = 0" --linear "y'' - 1e8*y" --orders 0)")
          ["orders"][0]["least_residual"] == 2.5e-5);
  // The residual is -(1 + hbar)/sqrt(t) + 2 hbar.
  CHECK(here.json(
            R"(odeseries residual -e "y' = y/sqrt(t); y(0) = 1" --orders 1 --until 1 --hbar-range -0.9,-1)")
            ["orders"][0]["residuals"] == nlohmann::json({nullptr, 4}));
}

TEST_CASE("no statement is wrong in a share of the seeded hunts" * doctest::test_suite("unsanitized")) {
  CHECK_HAS(Workspace().output(R"("$PYTHON" -B "$SOURCE/tests/hunts/hunt.py" odeseries 3)"), " 0 wrong");
}

}  // namespace odeseries::test
