#include "odeseries/base/error.h"
#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("every method agrees with closed forms through its order") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"y' = 1 + y^2; y(0) = 0", "tan(t)"},
      {"y' = r*y*(1 - y); y(0) = c", "c*exp(r*t)/(1 - c + c*exp(r*t))"},
      {"y' = a*y; y(0) = 1", "exp(a*t)"},
      {"y' = exp(-y); y(0) = c", "log(t + exp(c))"},
      {"y' = sqrt(1 - y^2); y(0) = 1/2", "sin(t + Pi/6)"},
      {"y' = y*cos(t); y(0) = c", "c*exp(sin(t))"},
      {"y' = y*log(y); y(0) = 2", "2^exp(t)"},
      {"y' = y^n; y(0) = 1", "(1 + (1 - n)*t)^(1/(1 - n))"},
      {"y'' = -y'^2; y(0) = 0; y'(0) = b", "log(1 + b*t)"},
      {"y''' = y'' + 2^t*log(2)^2*(log(2) - 1); y(0) = 1; y'(0) = log(2); y''(0) = log(2)^2", "2^t"},
      {"(1 + y)*y' = 1; y(0) = 0", "sqrt(1 + 2*t) - 1"},
      {"x' = y''/(1 + t); y''' = 1; x(0) = 0; y(0) = 0; y'(0) = 0; y''(0) = 0", "t - log(1 + t)"},
      {"y'' + 2*y'/t + y^5 = 0; y(0) = 1; y'(0) = 0", "(1 + t^2/3)^(-1/2)"},
      {"y' = 2*y(t/2)^2 - y; y(0) = 1", "exp(t)"},
      {"y' = y(-t); y(0) = 1", "cos(t) + sin(t)"}};
  for (const auto& entry : cases) {
    for (const std::string& key : power_series_methods) {
      INFO(entry.first, " by ", key);
      const ex sum = sum_of(read_model(entry.first), {.method = method_named(key)});
      CHECK_SAME(taylor_polynomial(sum.expand(), 4), taylor_polynomial(expr(entry.second), 4));
    }
  }
}

TEST_CASE("a start point other than 0 gives powers of t - t0") {
  for (const std::string& key : power_series_methods) {
    const ex sum = sum_of(read_model("y' = y/t + t; y(s) = s^2"), {.method = method_named(key)});
    CHECK_SAME(taylor_polynomial(sum.subs(expr("t") == expr("s + h")).expand(), 4, "h"), expr("(s + h)^2"));
  }
}

TEST_CASE("Picard gives true iterates, with their surplus terms") {
  CHECK_SAME(sum_of(read_model("y' = y^2; y(0) = c"), {.method = Method::picard, .order = 2}),
             expr("c + c^2*t + c^3*t^2 + c^4*t^3/3"));
  CHECK_SAME(sum_of(golden_model("smugglers", "1"), {.method = Method::picard, .order = 2}),
             expr("4 + 3496*t/10^4 + 724376*t^2/10^8 - 468100416*t^3/10^12"));
  CHECK(sum_of(golden_model("lotka-volterra"), {.method = Method::picard, .order = 3})
            .expand()
            .degree(expr("t")) == 7);
  CHECK_SAME(sum_of(read_model("y' = y^2; y(0) = 1"), {.method = Method::picard, .order = 3, .degree = 4}),
             expr("1 + t + t^2 + t^3 + 2*t^4/3"));
  const std::string text =
      Workspace().output("odeseries series -e \"y' = y^2; y(0) = c\" --method picard --order 2");
  CHECK_HAS(text, "y[2] = c + c^2*t + c^3*t^2 + (c^4*t^3/3)\n");
  CHECK_HAS(text, "final through t^2");
}

TEST_CASE("an iterate out of reach is refused beforehand, pointing to --degree") {
  for (const int order : {8, 40}) {
    int finished = 0;
    const SeriesOptions options{
        .method = Method::picard, .order = order, .progress = [&](int n) { finished = n; }};
    CHECK_THROWS_WITH_AS(Series(golden_model("lotka-volterra"), options), doctest::Contains("--degree"),
                         LimitError);
    CHECK(finished <= 5);
  }
  CHECK_SAME(component_of(read_model("y' = y; y(0) = 1"), {.method = Method::picard, .order = 100}, 100),
             expr("t^100/factorial(100)"));
}

TEST_CASE("HPM starts from its guess and takes a source at the first power") {
  const Model model = read_model("y' = 1 + y^2; y(0) = 0");
  CHECK_SAME(component_of(model, {.method = Method::hpm}, 0), 0);
  CHECK_SAME(component_of(model, {.method = Method::hpm}, 1), expr("t"));
  // By hand: v1' = 1 + (b t)^2 - b, and v2' = 2 v0 v1.
  const SeriesOptions guessed{.method = Method::hpm, .guesses = {{expr("y"), expr("b*t")}}};
  CHECK_SAME(component_of(model, guessed, 1), expr("(1 - b)*t + b^2*t^3/3"));
  CHECK_SAME(component_of(model, guessed, 2), expr("2*b*(1 - b)*t^3/3 + 2*b^3*t^5/15"));
  CHECK_SAME(
      taylor_polynomial(sum_of(model, {.method = Method::hpm, .guesses = {{expr("y"), expr("exp(t)")}}}), 4),
      expr("t + t^3/3"));
}

TEST_CASE("a guess that misses the start values is corrected, and the output says so") {
  const std::string command = "odeseries series golden/tanh.model --method hpm --order 0 --guess ";
  CHECK_HAS(
      Workspace().output(command + "'y = 1 + t'"),
      "y[0] = t\n# The sum is exact through t^0; its higher terms are provisional.\n# A guess does not meet");
  CHECK_FALSE(has(Workspace().output(command + "'y = t'"), "A guess"));
}

TEST_CASE("HAM follows its deformation equations, and is HPM at hbar = -1") {
  const Model model = golden_model("tanh");
  const SeriesOptions options{.method = Method::ham, .order = 3, .hbar = expr("h")};
  CHECK_SAME(component_of(model, options, 2), expr("-h*(1 + h)*t"));
  CHECK_SAME(component_of(model, options, 3), expr("-h*(1 + h)^2*t + h^3*t^3/3"));
  CHECK_SAME(sum_of(golden_model("lotka-volterra"), options).subs(expr("h") == -1),
             sum_of(golden_model("lotka-volterra"), {.method = Method::hpm, .order = 3}));
}

TEST_CASE("the steps show each method's own derivation") {
  const Workspace here;
  const auto steps = [&](const std::string& arguments) {
    return here.output("odeseries series --show steps --order 2 " + arguments);
  };
  const std::string adomian = steps("golden/lotka-volterra.model");
  CHECK_HAS(adomian, "L_M M - a*M + b*M*N = 0");
  CHECK_HAS(adomian, "A[1] = M[0]*N[1] + M[1]*N[0]");
  CHECK_HAS(adomian, "M[n + 1] = L_M^(-1) (a*M[n] - b*A[n])");
  CHECK_HAS(adomian, "N[n + 1] = L_N^(-1) (c*A[n] - k*N[n])");
  const std::string ratio = steps("golden/predator-harvesting.model");
  CHECK_HAS(ratio, "A[1] = 2*x[0]*x[1]");
  CHECK_HAS(ratio, "B[0] = x[0]*y[0]/(x[0] + y[0])");
  CHECK_HAS(ratio, "y[n + 1] = L_y^(-1) (beta*B[n] - (gamma + h)*y[n])");
  CHECK_HAS(steps("golden/tanh.model --method picard"), "y[n + 1] = integral[0]^t (1 - y[n](s)^2) ds");
  CHECK_HAS(steps("golden/tanh.model --method hpm"), "(1 - p)*(L y - L y[*]) + p*(L y + y^2 - 1) = 0");
  CHECK_HAS(steps("golden/tanh.model --method vim"), "lambda(t, s) = -1");
  CHECK_HAS(steps("golden/duffing.model --method vim"), "lambda(t, s) = -(t - s)");
  CHECK_HAS(steps("golden/duffing.model --method vim --linear diagonal"), "lambda(t, s) = -sin(w*(t - s))/w");
  CHECK_HAS(steps("golden/lane-emden.model --method vim"), "lambda(x, s) = s^2/x - s");
}

}  // namespace odeseries::test
