#include <fmt/format.h>

#include "odeseries/api/commands.h"
#include "support/problems.h"

namespace odeseries::test {

TEST_CASE("the worked PDEs have their published components") {
  std::size_t count = 0;
  for (const WorkedProblem& problem : worked_problems({"pde", "fpde"})) count += check_components(problem);
  CHECK(count == 30);
}

TEST_CASE("every method gives the Taylor series of a known solution of a PDE") {
  for (const auto& problem : std::vector<std::pair<std::string, std::string>>{
           {"u_t = 6*u*u_x - u_xxx; u(x,0) = -2*k^2*sech(k*x)^2", "-2*k^2/cosh(k*x - 4*k^3*t)^2"},
           {"u_t = u_xx + 6*u*(1 - u); u(x,0) = 1/(1 + exp(x))^2", "1/(1 + exp(x - 5*t))^2"},
           {"u_tt = u_xx - sin(u); u(x,0) = 0; u_t(x,0) = 4*sech(x)", "4*atan(t/cosh(x))"},
           {"u_t + (u^2)_x + (u^2)_xxx = 0; u(x,0) = 4*c*cos(x/4)^2/3", "4*c*cos((x - c*t)/4)^2/3"},
           {"u_t = (x^2*u_xx + y^2*u_yy + z^2*u_zz)/36 + (x*y*z)^4; u(x,y,z,0) = 0",
            "(x*y*z)^4*(exp(t) - 1)"}}) {
    const std::string& text = problem.first;
    const std::string& solution = problem.second;
    for (const Method method :
         {Method::adm, Method::picard, Method::hpm, Method::taylor, Method::vim, Method::ham}) {
      INFO(text, " by ", method_key(method));
      CHECK_SAME(taylor_polynomial(sum_of(read_model(text), {.method = method, .order = 3}), 3),
                 taylor_polynomial(expr(solution), 3));
    }
  }
}

TEST_CASE("start data without a formula give d'Alembert's series") {
  CHECK_HAS(
      Workspace().output(
          "odeseries series -e 'function f, g; u_tt = c^2*u_xx; u(x,0) = f(x); u_t(x,0) = g(x)' --order 1"),
      "u[1] = c^2*f''(x)*t^2/2 + c^2*g''(x)*t^3/6");
}

TEST_CASE("a steady state has components that are zero as they stand") {
  for (const std::string text :
       {"u_tt = u_xx - sin(u); u(x,0) = 4*atan(exp(x)); u_t(x,0) = 0",
        "u_t = u_xx + 2*u*(1 - u^2); u(x,0) = tanh(x)", "u_t = u_xx - u + 2*u^3; u(x,0) = sech(x)",
        "u_t = u_x^2 + u^2 - 1; u(x,0) = sin(x)"})
    CHECK_MESSAGE(component_of(read_model(text), {.method = Method::hpm, .order = 2}, 1).is_zero(), text);
}

TEST_CASE("a soliton's terms stay small") {
  const std::string text = Workspace().output("odeseries series golden/kdv.model --order 20");
  CHECK(occurrences(text.substr(text.find("u[20]")), "tanh") <= 11);
  CHECK(Workspace().output("odeseries series golden/kdv.model --order 20 --style compact") == text);
}

TEST_CASE("what is printed of a PDE reads back, in each style") {
  const Workspace folder;
  folder.write("any.model", "function f; u_t = nu*u_xx - u*u_x; u(x,0) = f(x)");
  for (const std::string model : {"golden/fisher.model", "golden/reaction-diffusion.model", "any.model"}) {
    for (const std::string style : {"expanded", "compact", "recursive"}) {
      folder.output(fmt::format("odeseries series {} --order 2 --style {} -o claim.tex", model, style));
      CHECK_HAS(folder.output(fmt::format("odeseries check {} claim.tex", model)), "are right");
    }
  }
  folder.write("claim", "u_1(x, t) = 16*t*sinh(x)/cosh(x)^3");
  CHECK_HAS(folder.run("odeseries check golden/kdv.model claim").out, "wrong sign");
}

TEST_CASE("the methods agree on PDEs, and with the equations") {
  const Workspace folder;
  for (const std::string model : {"kdv", "fisher", "reaction-diffusion"}) {
    const nlohmann::json result = folder.json("odeseries compare golden/" + model + ".model --order 2");
    CHECK(result["agree"] == true);
    CHECK(result["residuals"]["adm"]["order"].dump() == (model == "fisher" ? "\"2*alpha\"" : "2"));
  }
  const nlohmann::json mixed =
      folder.json("odeseries compare -e 'u_t + u*u_x = u_xxt; u(x,0) = sech(x)' --order 2");
  CHECK(mixed["methods"]["adm"]["obeys_equation"] == true);
  CHECK(mixed["methods"]["picard"]["meets_conditions"] == true);
}

TEST_CASE("the C of a PDE takes the space variables after the time") {
  const Workspace folder;
  folder.output(
      "odeseries series -e 'u_t = u_xx + a*u_yy; u(x,y,0) = sin(x)*exp(y)' --order 12 -o heat.c --name heat");
  folder.write("main.c", R"(#include <stdio.h>
#include "heat.c"
int main(void) { double a = 0.5, u; heat_eval(&a, 0.2, 0.7, 0.3, &u); printf("%.17g", u); return 0; })");
  CHECK(std::stod(folder.output("cc -Wall -Wextra -Werror main.c -lm && ./a.out")) ==
        doctest::Approx(std::sin(0.7) * std::exp(0.3 - 0.1)).epsilon(1e-14));
}

TEST_CASE("a PDE can be built from the caller's own symbols") {
  const GiNaC::symbol t("t");
  const GiNaC::symbol x("x");
  const GiNaC::symbol u("u");
  const Model model = Model::in_space(t, {x}, {{u, -u * api::partial(u, {x}), {x}}});
  CHECK((Series(model, {.order = 2}).sum(u) - x * (1 - t + t * t)).expand().is_zero());
}

}  // namespace odeseries::test
