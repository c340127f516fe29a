#include <fmt/format.h>

#include "odeseries/api/commands.h"
#include "support/problems.h"

namespace odeseries::test {
namespace {

std::optional<ex> closed_sum(const std::string& text) {
  const Model model = read_model(text);
  return api::closed_form(model).sum(model.equations()[0].unknown);
}

}  // namespace

TEST_CASE("each family of closed forms is found, with symbols") {
  for (const auto& problem : std::vector<std::pair<std::string, std::string>>{
           {"y' = y^2; y(1) = c", "c/(1 - c*(t - 1))"},
           {"y'' + w^2*y = cos(w*t); y(0) = a; y'(0) = 0", "a*cos(w*t) + t*sin(w*t)/(2*w)"},
           {"x' = r*x*(1 - x/K); x(0) = c", "K/(1 + (K/c - 1)*exp(-r*t))"},
           {"y' = 1 + y^2; y(0) = 1", "(cos(t) + sin(t))/(cos(t) - sin(t))"},
           {"y' = y - t*y^2; y(0) = 1", "1/(t - 1 + 2*exp(-t))"},
           {"y' = y*cos(t); y(0) = c", "c*exp(sin(t))"},
           {"y'' + 2*y'/t + y^5 = 0; y(0) = 1; y'(0) = 0", "1/sqrt(1 + t^2/3)"},
           {"y'' + 2*y'/t + y = 0; y(0) = 1; y'(0) = 0", "sin(t)/t"},
           {"y'' = -2*exp(y); y(0) = 0; y'(0) = 0", "-2*log(cosh(t))"},
           {"u_tt = u_xx - sin(u); u(x,0) = 0; u_t(x,0) = 4*sech(x)", "4*atan(t/cosh(x))"},
           {"y'' = k^2*y; y(0) = 0; y(1) = 1", "sinh(k*t)/sinh(k)"}}) {
    const std::string& text = problem.first;
    const std::string& solution = problem.second;
    INFO(text);
    CHECK_SAME(closed_sum(text).value_or(0), expr(solution));
  }
}

TEST_CASE("the solution of each worked problem is found, or its general term" *
          doctest::test_suite("unsanitized")) {
  const Workspace folder;
  for (const WorkedProblem& problem : worked_problems({"bvp", "ivp", "pde", "ie", "ide", "fode"})) {
    const nlohmann::json solutions = problem.data.value("solution", nlohmann::json::object());
    for (const auto& entry : solutions.items()) {
      INFO(problem.id());
      const nlohmann::json found =
          folder.json("odeseries closed-form " + problem.arguments(false))["unknowns"][entry.key()];
      if (problem.id() == "ie-abel-linear")
        CHECK(found["general_term"].is_string());
      else
        CHECK_SAME(printed(found["sum"]), printed(entry.value()));
    }
  }
}

TEST_CASE("general terms are those of Bessel and Mittag-Leffler") {
  for (const auto& [text, term] : std::vector<std::pair<std::string, std::string>>{
           {"y'' + y'/t + y = 0; y(0) = 1; y'(0) = 0", "-(t/2)^6/36"},
           {"D^alpha y = -a*y; y(0) = 1", "-a^3*t^(3*alpha)/tgamma(3*alpha + 1)"},
           {"D^(1/2) u = u_xx; u(x,0) = sin(2*x)", "-64*sin(2*x)*t^(3/2)/tgamma(5/2)"}}) {
    const Model model = read_model(text);
    CHECK_SAME(api::closed_form(model).general_term(model.equations()[0].unknown, 3).value_or(0), expr(term));
  }
}

TEST_CASE("a guess that fits the first terms but is not the solution is never given") {
  for (const std::string text :
       {"y' = y + t^90*y^2; y(0) = 1", "y' = y + t^90; y(0) = 1", "y' = y*(1 + t^60); y(0) = 1"}) {
    const nlohmann::json found =
        Workspace().json("odeseries closed-form -e \"" + text + '"')["unknowns"]["y"];
    CHECK_MESSAGE(found["sum"].is_null(), text);
    CHECK_MESSAGE(found["general_term"].is_null(), text);
  }
  CHECK_HAS(Workspace().output("odeseries closed-form golden/lotka-volterra.model"),
            "These were tried: polynomials");
}

TEST_CASE("a closed form reaches C, the report and a PDE's table") {
  const Workspace folder;
  folder.output("odeseries closed-form -e \"y' = -k*y; y(0) = 3\" --name decay -o decay.c");
  folder.write("main.c", R"(#include <stdio.h>
#include "decay.c"
int main(void) { double k = 2; printf("%.10f %.10f", decay_y_sum(&k, 0.5), decay_y_term(&k, 0.5, 3)); return 0; })");
  CHECK(folder.output("cc -Wall -Wextra -Werror main.c -lm && ./a.out") ==
        fmt::format("{:.10f} {:.10f}", 3 * std::exp(-1.0), -0.5));
  CHECK_HAS(folder.output("odeseries report golden/tanh.model --order 2"), "\\tanh(t)");
  CHECK(folder.json(
            "odeseries eval golden/kdv.model --at 0.25 --space x=1")["unknowns"]["u"]["reference"][0] == -2);
}

TEST_CASE("a sum that misses a side condition says so") {
  const Outcome outcome =
      Workspace().run("odeseries closed-form -e 'u_t = u_xx; u(x,0) = sin(x); u(0,t) = 0; u(1,t) = 0'");
  CHECK_HAS(outcome.err, "warning: the side condition u(1, t) = 0 FAILS");
  CHECK(occurrences(outcome.out, "FAILS") == 1);
}

}  // namespace odeseries::test
