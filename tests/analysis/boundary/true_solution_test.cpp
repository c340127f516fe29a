#include <fmt/format.h>
#include <cmath>

#include "odeseries/algebra/conversion.h"
#include "odeseries/analysis/boundary/true_solution.h"
#include "odeseries/api/commands.h"
#include "support/problems.h"

namespace odeseries::test {
namespace {

/// That the first solution holds the exact one at each time, with this many digits.
void check_against(const std::string& text, const std::string& exact, const std::vector<numeric>& times,
                   int digits = 15) {
  const Model model = read_model(text);
  const BoundarySolutions solutions = solve_boundary_problem(model, 17, times.back().to_double());
  REQUIRE_MESSAGE(!solutions.found.empty(), text);
  const WorkingPrecision precision(200);
  for (const numeric& time : times) {
    const Ball value = solutions.found[0].states(Ball(to_rational(time - model.start_point()))).value()[0];
    CHECK_MESSAGE(value.contains(Ball(to_long_float(printed(exact).subs(model.variable() == time)))), text,
                  " at ", time);
    CHECK_MESSAGE(value.certain_digits() >= digits, text, " at ", time);
  }
}

}  // namespace

TEST_CASE("the true start values are the published ones" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  int count = 0;
  for (const WorkedProblem& problem : worked_problems({"bvp"})) {
    for (nlohmann::json expected : problem.data.value("true_start_values", nlohmann::json::array())) {
      const std::string set = expected.contains("set") ? " --set " + expected["set"].get<std::string>() : "";
      expected.erase("set");
      const nlohmann::json found =
          here.json("odeseries boundary " + problem.arguments(false) + set)["solutions"];
      const auto matches = [&](const nlohmann::json& solution) {
        bool all = true;
        for (const auto& entry : expected.items())
          all = all &&
                std::abs(solution["start_values"][entry.key()].get<double>() - entry.value().get<double>()) <
                    6e-9 &&
                solution["errors"][entry.key()] < 1e-13;
        return all;
      };
      CHECK_MESSAGE(std::ranges::count_if(found, matches) == 1, problem.id(), found.dump());
      ++count;
    }
  }
  CHECK(count == 11);
}

TEST_CASE("the error estimate holds the exact solution, through layers, poles and algebraic decay") {
  const numeric third(1, 3);
  check_against("y''/100000 + y' = 0; y(0) = 0; y(1) = 1", "(1 - exp(-100000*t))/(1 - exp(-100000))",
                {numeric(1, 300000), third});
  check_against("y''/500 + y*y' = 0; y(0) = 0; y(1) = tanh(250)", "tanh(250*t)", {numeric(1, 700), third});
  check_against("y'' + 2*y'/t + y^5 = 0; y'(0) = 0; y(1) = sqrt(3)/2", "1/sqrt(1 + t^2/3)", {0, third});
  check_against("y'' = 15*t^(1/2)/4 + y^2 - t^5; y(0) = 0; y(1) = 1", "t^(5/2)", {third});
  check_against("y'' = -100*y; y(-1) = 0; y(pi) = 1", "sin(10*(t + 1))/sin(10*(pi + 1))", {third, 3});
  check_against("y' = -y + sin(t); y(0) = y(2*pi)", "(sin(t) - cos(t))/2", {0, 5});
  check_against("y''' = y'; y(0) = 1; y(1/3) = exp(1/3); y(1) = exp(1)", "exp(t)", {numeric(2, 3)});
  check_against("y'' = 2*y^3; y(0) = 1; y(inf) = 0", "1/(1 + t)", {third, 20}, 13);
  check_against("y'' = y/10^6; y(0) = 1; y(inf) = 0", "exp(-t/1000)", {500});
  check_against("y'' = 10^12*y^2*6; y(0) = 1; y(1e-6) = 1/4", "1/(1 + 10^6*t)^2", {third / 1000000});
}

TEST_CASE("each isolated solution near the guesses is listed, and none where there is none") {
  const auto count = [](const std::string& text) {
    return solve_boundary_problem(read_model(text)).found.size();
  };
  CHECK(count("y'' + 3.5138*exp(y) = 0; y(0) = 0; y(1) = 0") == 2);
  CHECK(count("y'' + 3.5139*exp(y) = 0; y(0) = 0; y(1) = 0") == 0);
  CHECK(count("y'' + pi^2*y = 0; y(0) = 0; y(1) = 0") == 0);
  CHECK(count("y'' + pi^2*y = 0; y(0) = 0; y(1) = 1") == 0);
  // Each cut problem has the solution t/L, whose limit misses the condition.
  CHECK(count("y'' = 0; y(0) = 0; y(inf) = 1") == 0);

  // A Maxwell fluid. SciPy's shooting confirms both; collocation also has roots that step over 1 - f^2/5 = 0.
  CHECK(count("(1 - f^2/5)*f''' + f*f'' - f'^2 + 2*f*f'*f''/5 = 0; f(0) = 0; f'(0) = 1; f'(inf) = 0") == 2);

  // A shrinking sheet with suction has f''(0) = (3 +- sqrt(5))/2.
  const Model sheet = read_model("f''' + f*f'' = f'^2; f(0) = 3; f'(0) = -1; f'(inf) = 0");
  const std::vector<GiNaC::exmap> values = api::boundary(sheet).start_values();
  REQUIRE(values.size() == 2);
  const ex shear = api::value_at(sheet.equations()[0].unknown, 0, 2);
  CHECK(to_double(values[0].at(shear) * values[1].at(shear)) == doctest::Approx(1).epsilon(1e-14));
  CHECK(to_double(values[0].at(shear) + values[1].at(shear)) == doctest::Approx(3).epsilon(1e-14));
}

TEST_CASE("the output says where infinity was cut, and that there may be other solutions") {
  const Workspace here;
  const nlohmann::json cut = here.json("odeseries boundary golden/blasius.model")["solutions"][0]["cut"];
  CHECK(cut["at"] == 2 * cut["compared_with"].get<double>());
  CHECK(cut["change"] < 1e-15);
  CHECK_HAS(here.output("odeseries boundary golden/bratu.model --case 1"),
            "2 solutions were found, and there may be others");
  CHECK_HAS(here.output("odeseries boundary golden/bratu.model --set lam=4"), "No solution was found");
}

}  // namespace odeseries::test
