#include <fmt/format.h>

#include "odeseries/api/commands.h"
#include "support/problems.h"

namespace odeseries::test {

TEST_CASE("the worked integral and fractional problems have their published components") {
  std::size_t count = 0;
  for (const WorkedProblem& problem : worked_problems({"ie", "ide", "fode"}))
    count += check_components(problem);
  CHECK(count == 40);
}

TEST_CASE("whatever a method calls final in a Volterra equation is the solution's own") {
  for (const auto& problem : std::vector<std::pair<std::string, std::string>>{
           {"u(t) = t + integral(u(s)^2, s, 0, t)", "tan(t)"},
           {"u(t) = 1 + k^2*integral((t - s)*u(s), s, 0, t)", "cosh(k*t)"},
           {"t = integral(exp(t - s)*u(s), s, 0, t)", "1 - t"},
           {"u' = 1 + exp(t) - 2*t*exp(t) - exp(2*t) + integral(exp(t - s)*u(s)^2, s, 0, t); u(0) = 2",
            "1 + exp(t)"},
           {"u(t) = 1 + t - t^2 + 2*integral(s*u(s)/(1 + s), s, 0, t)", "1 + t"},
           {"u(t) = 1 - log((1 + 2*t)/(1 + t)) + integral(u(s)/(1 + t + s), s, 0, t)", "1"},
           {"u(t) = cos(t) + integral(sin(t - s)*v(s), s, 0, t); v(t) = 1 + t - integral(u(s)*v(s), s, 0, t)",
            "1"}}) {
    const std::string& text = problem.first;
    const std::string& solution = problem.second;
    for (const Method method :
         {Method::adm, Method::picard, Method::hpm, Method::taylor, Method::vim, Method::ham}) {
      INFO(text, " by ", method_key(method));
      const Solution series = solve(read_model(text), {.method = method, .order = 3});
      const int final =
          cln::cl_I_to_int(cln::floor1(cln::min(series.error_weight(3) - 1, series.cut_at.value_or(100))));
      CHECK(final >= 3);
      CHECK_SAME(taylor_polynomial(to_ex(series.sum(0), named_symbol("t")), final),
                 taylor_polynomial(expr(solution), final));
    }
  }
}

TEST_CASE("kernels are kept exact where they can be, and an expanded one is named") {
  CHECK_SAME(component_of(read_model("u(t) = 1 + integral(sin(t - s)*u(s), s, 0, t)"), {}, 1),
             expr("1 - cos(t)"));
  CHECK_SAME(component_of(read_model("u(t) = 1 + integral(cos(t + s)*u(s), s, 0, pi)"), {}, 1),
             expr("-2*sin(t)"));
  CHECK_HAS(Workspace().output("odeseries series -e 'u(x) = 1 + integral(exp(x*s)*u(s), s, 0, x)'"),
            "so it is expanded");
}

TEST_CASE("a Fredholm term is never called final") {
  const Workspace folder;
  for (const std::string method : {"adm", "picard"}) {
    const std::string command =
        "odeseries series -e \"u' = 1 + integral(t*s*u(s), s, 0, 1); u(0) = 0\" --method " + method;
    CHECK_HAS(folder.output(command), "no term is final");
    CHECK(folder.json(command)["exact_below"] == 0);
  }
}

TEST_CASE("the derivatives without a singular kernel say that the solution jumps") {
  const auto series = [](const std::string& side) {
    return Workspace().output(
        "odeseries series -e 'derivative caputo-fabrizio; y(0) = 1; D^alpha y = " + side + "'");
  };
  CHECK_HAS(series("-y"), "to 1/(2 - alpha)");
  CHECK_FALSE(has(series("t*y"), "jumps"));
}

TEST_CASE("a fractional term on the right is no product, and its series has a value at the order 1") {
  const ex sum = sum_of(read_model("y'' = -D^alpha y; y(0) = 0; y'(0) = 1"), {.order = 3});
  CHECK_SAME(sum.subs(named_symbol("alpha") == 1), taylor_polynomial(expr("1 - exp(-t)"), 4));
}

TEST_CASE("a prime after a fractional derivative adds to its order") {
  CHECK(read_model("y'' + D^(1/2) y' = 0")
            .equations()[0]
            .right_side.is_equal(-derivative(named_symbol("y"), numeric(3, 2))));
}

TEST_CASE("a Fredholm kernel is not expanded unasked where that may diverge") {
  CHECK_HAS(refusal([] { sum_of(read_model("u(x) = x + integral(u(s)/(1 + x + s), s, 0, 1)"), {}); }),
            "--degree");
}

TEST_CASE("check accepts the exact solution of a Fredholm equation") {
  const Workspace folder;
  const std::string command = "odeseries check -e 'u(x) = x + integral(x*s*u(s), s, 0, 1)' - <<< 'u(x) = ";
  CHECK_HAS(folder.output(command + "3*x/2'"), "solve the model exactly");
  CHECK(folder.run(command + "5*x/3'").status == 1);
}

TEST_CASE("check and compare work on equations with a memory") {
  const Workspace folder;
  for (const std::string text :
       {"u(x) = x + integral(lam*x*s*u(s)^2, s, 0, 1)",
        "u(x) = 2*sqrt(x) - integral(u(s)/sqrt(x - s), s, 0, x)",
        "u' = 1 + u*integral(exp(t - s)*u(s), s, 0, t); u(0) = 2",
        "y'' + a*D^alpha y + y^2 = 0; y(0) = 1; y'(0) = 1", "D^alpha y = -y^2; y(0) = 1; y'(0) = b",
        "derivative conformable; D^alpha y = 1 - y^2; y(0) = 0",
        "derivative caputo-fabrizio; D^alpha y = y*(1 - y); y(0) = c"}) {
    INFO(text);
    folder.write("model", text);
    for (const std::string flags :
         {"--style recursive", "--method hpm --show sum", "--method picard --format latex"}) {
      folder.output("odeseries series model --order 2 -o claim " + flags);
      CHECK_HAS(folder.output("odeseries check model claim"), "are right");
    }
    const nlohmann::json comparison = folder.json("odeseries compare model --order 3");
    CHECK(comparison["agree"] == true);
    if (comparison.contains("methods")) CHECK(comparison["methods"]["adm"]["obeys_equation"] == true);
  }
  folder.write("claim", "u(x) = 1 + x^2/2 + x^4/24");
  CHECK_HAS(folder.run("odeseries check -e 'u(x) = 1 + integral(sin(x - s)*u(s), s, 0, x)' claim").out,
            "x^4: claimed 1/24, correct 0");
}

TEST_CASE("an integral equation can be built from the caller's own symbols") {
  const GiNaC::symbol x("x");
  const GiNaC::symbol s("s");
  const GiNaC::symbol u("u");
  const Model model(x, {{u, 1 + api::integral(x - s, u, {u}, x, s, 0, x), {}, 0}});
  CHECK((Series(model, {.order = 1}).sum(u) - 1 - x * x / 2).expand().is_zero());
}

}  // namespace odeseries::test
