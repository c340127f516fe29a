#include "odeseries/compare/comparison.h"

#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("the methods agree through the order on the five papers' systems") {
  for (const std::string& name : paper_models) {
    const Comparison comparison =
        compare_methods(golden_model(name), {}, {Method::adm, Method::picard, Method::hpm, Method::taylor});
    CHECK(comparison.agree);
    CHECK(comparison.through.weight == 4);
    for (const Residual& residual : comparison.residuals) CHECK_SAME(residual.order.value(), 4);
    CHECK(comparison.pairs[0].equal_components == 2);
    CHECK(comparison.pairs[1].equal_components == 5);
  }
}

TEST_CASE("the first difference is written out, and the residual says how it was found") {
  const Workspace here;
  const auto result = here.json("odeseries compare -e \"y' = y^2; y(0) = c\" --order 2 --methods adm,picard");
  CHECK(result["through"] == 2);
  CHECK(result["pairs"][0]["first_difference"] ==
        nlohmann::json{{"unknown", "y"}, {"power", 3}, {"difference", "c^4/3"}});
  CHECK(result["residuals"]["adm"]["substituted"] == "symbolically");
  CHECK_HAS(here.output("odeseries compare golden/predator-harvesting.model"),
            "at two seeded exact rational points");
  CHECK_HAS(here.output("odeseries compare golden/tanh.model --methods picard,vim"), "the same components");
  CHECK_HAS(here.output("odeseries compare -e \"y' = t; y(0) = 0\" --methods adm,hpm"),
            "but their sums are equal");
}

TEST_CASE("every kind of model passes the comparison, residuals included") {
  const std::vector<Method> all{Method::adm, Method::picard, Method::hpm, Method::vim, Method::ham};
  for (const std::string name : {"lotka-volterra", "sir-births", "duffing", "forced-riccati"}) {
    CAPTURE(name);
    CHECK(compare_methods(golden_model(name), {.order = 2, .diagonal = true}, all).agree);
  }
  for (const std::string name : {"fractional-logistic", "lane-emden", "pantograph", "lorenz"}) {
    CAPTURE(name);
    CHECK(compare_methods(golden_model(name), {.order = 3}, all).agree);
  }
  for (const std::string text : {"D^a x = x*y + t; D^b y = sin(x)", "D^(1/2) x = x/(1 + y); y' = 1 - x*y",
                                 "D^(3/2) x = x' - x^2", "D^a x = x(t/2)^2"}) {
    CAPTURE(text);
    CHECK(compare_methods(read_model(text), {.order = 2}, all).agree);
  }
  std::mt19937 random(4);
  const GiNaC::symbol& t = named_symbol("t");
  for (int trial = 0; trial < 15; ++trial) {
    const GiNaC::exvector leaves{expr("x"), expr("y"), derivative(named_symbol("y")), t, expr("a")};
    const Model model(t,
                      {{named_symbol("x"), random_expression(random, leaves, 2), {1}},
                       {named_symbol("y"), random_expression(random, leaves, 1), {expr("b"), 0}, 2}},
                      trial % 2);
    INFO(model.equations()[0].right_side, " and ", model.equations()[1].right_side);
    CHECK(compare_methods(model, {.order = 2}, {Method::adm, Method::picard, Method::hpm, Method::taylor})
              .agree);
  }
}

TEST_CASE("cutting the middle iterates short changes no comparison") {
  for (const std::string text :
       {"x' = x - a*x*y/(x + y); y' = x*y - y; x(0) = 1; y(0) = 2", "y'' = a*y*y' + t; y(0) = 1; y'(0) = 0",
        "y' = a*y + 1; y(0) = 0", "y' = t^5 + a*t^3*y^2; y(0) = 0"}) {
    INFO(text);
    const Model model = read_model(text);
    const Comparison quick = compare_methods(model, {.order = 6}, usually_compared);
    const Comparison whole =
        compare_methods(model, {.order = 6, .degree = quick.solutions[0].options().degree}, usually_compared);
    CHECK(quick.horizon == whole.horizon);
    CHECK(quick.through == whole.through);
    CHECK(quick.pairs[0].equal_components == whole.pairs[0].equal_components);
    CHECK((quick.solutions[1].sum(0) - whole.solutions[1].sum(0)).entries().empty());
  }
}

TEST_CASE("a corrupted series is caught") {
  for (const std::string name :
       {"lotka-volterra", "predator-harvesting", "fractional-logistic", "lane-emden"}) {
    const Solution right = solve(golden_model(name), {.order = 3});
    for (int n = 0; n <= 3; ++n) {
      INFO(name, ", component ", n);
      Solution wrong = right;
      wrong.steps[n][0] = Coefficient(Rational(1'000'001) / 1'000'000) * wrong.steps[n][0];
      const Comparison against_right = compare_solutions({right, wrong});
      CHECK_FALSE(against_right.agree);
      CHECK(against_right.pairs[0].first_difference->against_theory);
      // Methods that share a fault agree with each other; the residual still shows it.
      CHECK_FALSE(compare_solutions({wrong, wrong}).agree);
    }
  }
}

}  // namespace odeseries::test
