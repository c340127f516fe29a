#include <cmath>

#include "support/workspace.h"

namespace odeseries::test {
namespace {

void check_times(const nlohmann::json& found, const std::vector<double>& expected) {
  REQUIRE_MESSAGE(found.size() == expected.size(), found.dump());
  for (std::size_t i = 0; i < expected.size(); ++i)
    CHECK(std::abs(found[i].get<double>() - expected[i]) < 1e-11);
}

}  // namespace

TEST_CASE("Lotka-Volterra's populations cross at the tabulated times") {
  const Workspace here;
  const auto crossings = [&](const std::string& options) {
    return here.json("odeseries crossings golden/lotka-volterra.model --where 'M = N' " + options);
  };
  check_times(crossings("--case 1 --until 7")["series"], {5.52167245168});
  check_times(crossings("--case 1 --until 7")["reference"], {5.84442782733});
  check_times(crossings("--case 2 --until 900")["series"], {});
  check_times(crossings("--case 2 --until 9")["reference"], {8.78784693032});
  check_times(crossings("--case 3 --until 5")["series"], {3.25756805569});
  check_times(crossings("--case 3 --until 5")["reference"], {3.25665905175});
}

TEST_CASE("a crossing is found where the solution ends, and past a pole of the condition") {
  const Workspace here;
  check_times(
      here.json("odeseries crossings -e \"y' = -sqrt(y); y(0) = 1\" --where y=0 --until 5")["reference"],
      {2});
  check_times(
      here.json("odeseries crossings golden/lane-emden.model --set n=3/2 --where y=0 --until 5")["reference"],
      {3.65375373622});
  check_times(
      here.json("odeseries crossings -e \"y' = 1; y(0) = 0\" --where 'tan(y) = 1' --until 5")["reference"],
      {M_PI / 4, 5 * M_PI / 4});
  CHECK_HAS(here.output("odeseries crossings -e \"y' = -1; y(0) = 1\" --where 'log(y) = 1' --until 5"),
            "the condition is singular, at t = 1");
}

TEST_CASE("crossings include close pairs, touches and the ends of the interval") {
  const Workspace here;
  const auto cosine = [&](const std::string& options) {
    return here.json("odeseries crossings -e \"y'' = -y; y(0) = 1; y'(0) = 0\" " + options);
  };
  check_times(cosine("--where 'y = -1 + 2e-16' --until 4")["reference"], {M_PI - 2e-8, M_PI + 2e-8});
  check_times(cosine("--where 'y = 1' --until 4*pi")["reference"], {0, 2 * M_PI, 4 * M_PI});
  check_times(cosine("--where \"y'/y = 1\" --until -5")["reference"], {-M_PI / 4, -5 * M_PI / 4});
  check_times(cosine("--where 'y = 0' --order 1 --until 4")["series"], {std::sqrt(2)});
  CHECK(cosine("--where \"y^2 + y'^2 = 1\" --until 4")["reference_always"] == true);
  check_times(
      here.json("odeseries crossings -e 'D^(1/2) y = 1; y(0) = 0' --where 'y = 2' --until 4")["series"],
      {M_PI});
}

TEST_CASE("a crossing is not claimed at a zero divisor, or for a limit that is never reached" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  const auto search = [&](const std::string& model, const std::string& options) {
    return here.json("odeseries crossings -e \"" + model + "\" " + options);
  };
  // 2 (exp(t) - 1) = 3 t.
  const auto ratio = search("x' = 1; y' = 2 + y; x(0) = 0; y(0) = 0", "--where y/x=3 --until 2")["reference"];
  REQUIRE(ratio.size() == 1);
  CHECK(2 * std::expm1(ratio[0].get<double>()) / ratio[0].get<double>() == doctest::Approx(3).epsilon(1e-14));
  const std::string logistic = "y' = y*(1 - y); y(0) = 1/2";
  const auto never = search(logistic, "--where y=1 --until 200");
  CHECK((never["reference"].empty() && never["reference_breakdown"].is_null()));
  check_times(search(logistic, "--where y=1-1e-30 --until 200")["reference"], {30 * std::log(10.0)});
  const auto blurred = search(logistic, "--where 'log(y) = 0' --until 2000");
  CHECK((blurred["reference"].empty() && blurred["reference_breakdown"]["kind"] == "undecided condition"));
  const double half_width = std::sqrt(std::log(2.0)) / 100;
  check_times(search("y' = 1; y(0) = 0", "--where 'exp(-1e4*(y - 3)^2) = 1/2' --until 50")["reference"],
              {3 - half_width, 3 + half_width});
}

TEST_CASE("an inequality is refused as a condition, with what to write") {
  CHECK_HAS(Workspace().run("odeseries crossings golden/tanh.model --where 'y > 1' --until 2").err,
            "takes no inequality; write an equation with =");
}

TEST_CASE("a touch is marked as uncertain, and a near miss is none") {
  const Workspace here;
  const std::string command = "odeseries crossings -e \"y'' = -y; y(0) = 1; y'(0) = 0\" --until 7 --where ";
  CHECK(here.json(command + "y=1")["reference_certain"] == nlohmann::json{true, false});
  CHECK(here.json(command + "y=1+1e-40")["reference"].empty());
}

TEST_CASE("a fractional series is searched from just after its start, near it and far from it") {
  const Workspace here;
  // The sum is 1 - 2 sqrt(t/pi).
  const std::string command =
      "odeseries crossings -e 'D^(1/2) y = -y; y(0) = 1' --order 1 --until 1 --where ";
  for (const auto& [value, time] : {std::pair("1/2", M_PI / 16), {"0.99999", M_PI / 4e10}}) {
    const nlohmann::json times = here.json(command + "y=" + value)["series"];
    REQUIRE(times.size() == 1);
    CHECK(times[0].get<double>() / time == doctest::Approx(1).epsilon(1e-14));
  }
}

TEST_CASE("a condition on a function that an integral defines is refused") {
  const Outcome outcome = Workspace().run(
      "odeseries crossings -e \"x' = y; y(t) = 1 + integral(x(s), s, 0, t); x(0) = 0\" --where y=2 --until "
      "1");
  CHECK(outcome.status == 2);
  CHECK_HAS(outcome.err, "cannot hold an integral");
}

}  // namespace odeseries::test
