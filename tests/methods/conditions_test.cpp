#include <fmt/format.h>

#include "odeseries/api/commands.h"
#include "odeseries/compare/component_comparison.h"
#include "odeseries/model/classes/conditions.h"
#include "support/problems.h"

namespace odeseries::test {

TEST_CASE("the worked boundary value problems have their published components") {
  std::size_t count = 0;
  for (const WorkedProblem& problem : worked_problems({"bvp", "ivp"})) count += check_components(problem);
  CHECK(count == 17);
}

TEST_CASE("every approximation of every method meets every condition") {
  const GiNaC::symbol& t = named_symbol("t");
  for (const std::string text :
       {"y'' = k*y^2 + t; y(0) = a; y'(L) + h*y(L) = b",
        "y''' = y*y'; y(-1) = 0; y(0) = 1; y'(2) = y(-1) + 3",
        "u'' = v; v' = u*v; u(0) = v(1); u(1) = 2; v(0) + 2*u'(1) = 1",
        "y'' + 2*y'/t = k*y^3; y'(0) = 0; y(1) = 1", "y'' = sinh(y); y(0) = 0; y(1) = 1",
        "y'' = 1/(1 + y); y(0) = 0; y(1) = 1/2"}) {
    const Model model = read_model(text);
    for (const Method method : {Method::adm, Method::picard, Method::hpm, Method::vim, Method::ham}) {
      const Series series(model, {.method = method, .order = 2, .hbar = numeric(-2, 3)});
      for (const Condition& condition : model.conditions()) {
        GiNaC::exmap values;
        for (const PointValue& value : point_values_of(model, condition))
          values[value.expression] = series.sum(model.equations()[value.unknown].unknown)
                                         .diff(t, value.order)
                                         .subs(t == value.point);
        INFO(text, " by ", method_key(method));
        CHECK_SAME(substituted(condition.left, values), substituted(condition.right, values));
      }
    }
  }
}

TEST_CASE("the components of a linear problem are the Taylor terms of its solution in the parameter") {
  const Model model = read_model("y'' = k^2*y; y(0) = 0; y(1) = 1");
  CHECK_SAME(sum_of(model, {.order = 3}), taylor_polynomial(expr("sinh(k*t)/sinh(k)"), 7, "k"));
}

TEST_CASE("periodic conditions have an inverse once L is damped") {
  const Model model = read_model("y' = -y + sin(t); y(0) = y(2*pi)");
  CHECK_HAS(refusal([&] { sum_of(model, {}); }), "L has no inverse");
  CHECK_SAME(sum_of(model, {.diagonal = true}), expr("(sin(t) - cos(t))/2"));
}

TEST_CASE("a root of the time gives a series in that root") {
  const ex sum = sum_of(golden_model("thomas-fermi"), {.order = 2, .degree = 4});
  CHECK_SAME(sum,
             expr("1 + dy0*x + 4*x^(3/2)/3 + 2*dy0*x^(5/2)/5 + x^3/3 + 3*dy0^2*x^(7/2)/70 + 2*dy0*x^4/15"));
  CHECK_SAME(sum_of(read_model("y' = sqrt(y^2/t); y(0) = 1"), {.order = 3, .degree = 2}),
             expr("1 + 2*sqrt(t) + 2*t + 4*t^(3/2)/3"));
}

TEST_CASE("with an L of one's own, HAM takes the equation as it was written") {
  const Workspace here;
  const auto first = [&](const std::string& model) {
    return printed(here.json(fmt::format(
        R"x(odeseries series -e "{}; y(0) = 1" --method ham --hbar h --linear "y' + y" --order 1)x",
        model))["unknowns"]["y"]["components"][1]);
  };
  // N of exp(-t) is -exp(-2 t) b, and the inverse of L takes exp(-2 t) to exp(-t) - exp(-2 t).
  CHECK_SAME(first("(1 + b*y)*y' + y = 0"), expr("h*b*(exp(-2*t) - exp(-t))"));
  CHECK_SAME(first("0 = (1 + b*y)*y' + y"), expr("h*b*(exp(-2*t) - exp(-t))"));
}

TEST_CASE("Blasius by HAM has the published wall shear at order 7, and long products change nothing") {
  const Model model = golden_model("blasius");
  const GiNaC::symbol& x = model.variable();
  const auto series = [&](int order) {
    return api::series(model, {.methods = {Method::ham},
                               .orders = {order},
                               .linear = "f''' - f'",
                               .guesses = {"f = x - 1 + exp(-x)"}})
        .series();
  };
  CHECK(to_double(series(7).sum(model.equations()[0].unknown).diff(x, 2).subs(x == 0)) ==
        doctest::Approx(0.348078).epsilon(1e-6));
  const GiNaC::symbol& f = model.equations()[0].unknown;
  const SeriesOptions options{.method = Method::ham,
                              .order = 9,
                              .guesses = {{f, expr("x - 1 + exp(-x)")}},
                              .operators = {{f, derivative(f, 3) - derivative(f)}}};
  CHECK(compare_components({solve(model, options)}).entries[0].obeys_equation == std::optional(true));
}

TEST_CASE("what has no meaning under conditions is refused, and nothing is called final") {
  const Workspace here;
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"x(series -e "y'' = y^2; y'(0) = 0; y'(1) = 1")x", "y = 1 solves L u = 0"},
      {R"x(series -e "y'' = y; y'(0) = 0; y'(1) = -y(1)^4")x", "is not linear"},
      {"series golden/blasius.model --boundary each", "no inverse that meets f'(inf) = 1"},
      {R"x(series golden/blasius.model --method ham --linear "f''' + f'" --guess 'f = x - 1 + exp(-x)')x",
       "meets f'(inf) = 1"},
      {R"x(series golden/blasius.model --linear "f''' - x*f'")x", "constant coefficients"},
      {"series golden/bratu.model --boundary each --method taylor", "--boundary constants"},
      {"series golden/tanh.model --boundary each", "only with conditions at more than one point"},
      {"series golden/tanh.model --auxiliary t", "only for ham"},
      {R"x(series -e "y'' = y; y(0) = 0; y(1) = 1" --method hpm --guess 'y = x')x", "independent x"},
      {"solver golden/bratu.model", "this is a boundary value problem"},

      {"boundary golden/tanh.model", "initial value problem"},
      {"boundary golden/bratu.model", "lam has no value"}};
  for (const auto& [command, reason] : cases) {
    const Outcome outcome = here.run("odeseries " + command);
    CHECK(outcome.status == 2);
    CHECK_HAS(outcome.err, reason);
  }
  for (const std::string method : {"adm", "picard", "hpm", "vim", "ham"}) {
    const std::string command = "odeseries series golden/bratu.model --order 2 --method " + method;
    CHECK_HAS(here.output(command), "no term is final");
    CHECK(here.json(command)["exact_below"] == 0);
  }
}

}  // namespace odeseries::test
