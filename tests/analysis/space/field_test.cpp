#include <fmt/format.h>

#include "support/problems.h"

namespace odeseries::test {

TEST_CASE("a PDE's values run over the time and then the space, beside the exact solution") {
  const nlohmann::json table = Workspace().json(
      "odeseries eval golden/kdv.model --order 14 --at 0.01,0.02 --space x=-1:1:1 --exact 'u = -2*sech(x - "
      "4*t)^2'");
  REQUIRE(table["space"]["x"] == nlohmann::json({-1, 0, 1}));
  std::size_t row = 0;
  for (const double t : {0.01, 0.02}) {
    for (const double x : {-1, 0, 1}) {
      for (const char* column : {"series", "reference"})
        CHECK(table["unknowns"]["u"][column][row].get<double>() ==
              doctest::Approx(-2 / std::pow(std::cosh(x - 4 * t), 2)).epsilon(1e-14));
      ++row;
    }
  }
}

TEST_CASE("without an exact solution nothing is called an error") {
  const Workspace folder;
  const std::string command = "odeseries eval -e 'u_t = -u*u_x; u(x,0) = x^3' --order 1 --at 0.1 --space x=1";
  CHECK_FALSE(has(folder.output(command), "error"));
  // The sum is x^3 - 3 t x^5, which leaves 45 t^2 x^9 - 24 t x^7.
  const nlohmann::json u = folder.json(command)["unknowns"]["u"];
  CHECK(u["residual"][0].get<double>() == doctest::Approx(1.95));
  CHECK(u["change"][0].get<double>() == doctest::Approx(0.3));
}

TEST_CASE("each worked PDE's solution is verified, and a misprint of it is refused") {
  const Workspace folder;
  for (const WorkedProblem& problem : worked_problems({"pde"})) {
    for (const std::string misprint : {"", " + t^40", " + 1/10^30"}) {
      const bool plane = problem.id() == "pde-burgers-2d";
      std::string command = "odeseries eval --at 0.1 --space x=1/2 " + problem.arguments(false) +
                            (plane ? " --space y=1 --set nu=1" : "");
      for (const auto& entry : problem.data["solution"].items())
        command +=
            fmt::format(" --exact '{} = {}{}'", entry.key(), entry.value().get<std::string>(), misprint);
      CHECK_MESSAGE(folder.run(command).status == (misprint.empty() ? 0 : 2), command);
    }
  }
}

TEST_CASE("a series is tested against side conditions") {
  const Workspace folder;
  const auto series = [&](const std::string& side) {
    return folder.run("odeseries series --order 3 -e 'u_t = u_xx; u(x,0) = x^2; " + side + "'");
  };
  CHECK_HAS(series("u_x(0,t) = 0").out, "u_x(0, t) = 0 holds for the final terms");
  CHECK_HAS(series("u(1,t) = 1 + 2*t").out, "holds for the final terms");
  CHECK_HAS(series("u(1,t) = 1").err, "FAILS at t, by 2");
  CHECK_HAS(series("u_x(1,t) + u(1,t) = 3 + 2*t + t^2").err, "FAILS at t^2");
}

TEST_CASE("profiles, histories and maps are drawn") {
  const Workspace folder;
  const std::string plot = "odeseries plot golden/kdv.model --format svg ";
  CHECK_HAS(folder.output(plot + "--space x=-4:4 --at 0,0.1"), "t = 0.1");
  CHECK_HAS(folder.output(plot + "--space x=1 --until 0.1"), "ADM order 4");
  CHECK_HAS(folder.output(plot + "--space x=-4:4:1 --until 0.1 --kind error-map"), "error in");
  CHECK_HAS(folder.run(plot + "--space x=1 --until 0.1 --kind map").err, "two variables");
}

TEST_CASE("commands that have no meaning for a PDE say so") {
  const Workspace folder;
  for (const std::string command : {"solver", "equilibria", "boundary", "crossings --where u=1 --until 1"}) {
    const Outcome outcome = folder.run("odeseries " + command + " golden/kdv.model");
    CHECK(outcome.status == 2);
    CHECK_HAS(outcome.err, "PDE");
  }
}

}  // namespace odeseries::test
