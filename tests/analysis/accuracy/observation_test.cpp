#include <cmath>

#include "support/algebra.h"

namespace odeseries::test {
namespace {

/// Its solution is cosh(m t)/cosh(m).
const std::string fin = " -e \"y'' = m^2*y; y'(0) = 0; y(1) = 1; quantity eta = integral(y(s), s, 0, 1)\"";

bool is_near(const nlohmann::json& value, double right, double tolerance = 1e-14) {
  return std::abs(value.get<double>() - right) <= tolerance;
}

}  // namespace

TEST_CASE("a quantity comes from each approximation and from the reference solution") {
  const Workspace here;
  const auto fields = here.json("odeseries eval" + fin +
                                " --set m=1/2 --order 1,0 --quantity eta --quantity \"q = y'(1)/m\"");
  CHECK(is_near(fields["quantities"]["eta"]["reference"], 2 * std::tanh(0.5)));
  CHECK(is_near(fields["quantities"]["q"]["reference"], std::tanh(0.5)));
  // The sum of order 1 is 1 + m^2 (t^2 - 1)/2.
  CHECK(is_near(fields["quantities"]["eta"]["series"], 11.0 / 12));
  CHECK(is_near(fields["quantities"]["eta"]["error"], 2 * std::tanh(0.5) - 11.0 / 12));
  CHECK(is_near(fields["others"][0]["quantities"]["eta"]["series"], 1));
  const std::string text = here.output("odeseries eval" + fin + " --set m=1/2 --quantity \"q = y'(1)/m\"");
  CHECK_HAS(text, "Values of q = y'(1)/m.");
  CHECK(!has(text, "Values of y"));
}

TEST_CASE("where symbols remain, a quantity is a formula") {
  const Workspace here;
  const auto quantities = here.json("odeseries series" + fin +
                                    " --order 1 --quantity eta --quantity 'w = y - y(0)'")["quantities"];
  CHECK((expr(quantities["eta"]["series"]) - expr("1 - m^2/3")).expand().is_zero());
  CHECK(quantities["w"]["series"] == "m^2*t^2/2");
  CHECK(here.json("odeseries series" + fin +
                  " --order 1 --quantity 'r = integral(1/y(s), s, 0, 1)'")["quantities"]["r"]["series"]
            .is_null());
  for (const char* format : {"text", "latex"})
    CHECK(here.run("odeseries series" + fin + " --order 2 --format " + format + " >claim && odeseries check" +
                   fin + " claim")
              .status == 0);
}

TEST_CASE("a quantity in the unknowns has a value at each time and place") {
  const Workspace here;
  const std::string circle =
      " -e \"x' = -y; y' = x; x(0) = 1; y(0) = 0\" --order 1 --quantity 'R = x^2 + y^2'";
  const auto radius = here.json("odeseries eval --at 1,2" + circle)["quantities"]["R"];
  CHECK(radius["series"] == nlohmann::json{2, 5});
  CHECK(is_near(radius["reference"][1], 1));
  CHECK_HAS(here.output("odeseries plot --until 1 --format latex" + circle), "ylabel={$R$}");
  CHECK(here.json("odeseries eval -e 'u_t = u_xx; u(x, 0) = x^2' --at 1 --space x=1,2 --quantity 'v = u - x'")
            ["quantities"]["v"]["series"] == nlohmann::json{2, 4});
}

TEST_CASE("an integral with a singular end has its digits, and a divergent one has no value") {
  const Workspace here;
  const auto value = [&](const std::string& model, const std::string& integrand) {
    return here.json("odeseries eval -e \"" + model + "\" --quantity 'a = integral(" + integrand +
                     ", s, 0, 1)'")["quantities"]["a"];
  };
  // The solution is 2 sqrt(t/pi).
  CHECK(is_near(value("D^(1/2) y = 1; y(0) = 0", "y(s)")["series"], 4 / (3 * std::sqrt(M_PI))));
  CHECK(is_near(value("y' = 1; y(0) = 1", "y(s)/sqrt(s)")["reference"], 8.0 / 3, 1e-8));
  for (const char* divergent : {"y(s)/s", "y(s)/(s - 0.3)", "y(s)/(s - 0.3)^2", "sqrt(-y(s))"})
    CHECK_MESSAGE(value("y' = 1; y(0) = 1", divergent)["reference"].is_null(), divergent);
  CHECK(value("y' = 2*y^2; y(0) = 1", "y(s)")["reference"].is_null());
}

TEST_CASE("a bracket after an unknown is its argument, and an integrand is taken whole") {
  const Workspace here;
  const auto reference = [&](const std::string& quantity) {
    return here.json("odeseries eval -e \"y' = y; y(0) = 1; T = 1\" --quantity \"a = " + quantity +
                     '"')["quantities"]["a"]["reference"];
  };
  for (const char* root : {"y(1/2)", "y'(1 - 1/2)", "y (T/2)", "1/y(-1/2)", "y(1/4)^2"})
    CHECK_MESSAGE(is_near(reference(root), std::exp(0.5)), root);
  // The sum of 1/(k k!).
  CHECK(is_near(reference("integral((y(s) - 1)/s, s, 0, 1)"), 1.3179021514544039, 1e-12));
  CHECK(reference("(y(1e-60) - 1)*1e60").is_null());
  for (const std::string refused :
       {"integral(y(s/2), s, 0, 1)", "integral(y(1 - s), s, 0, 1)", "y(1 - y)", "y^2(1/4)"})
    CHECK_MESSAGE(
        here.run("odeseries eval golden/tanh.model --at 1 --quantity 'a = " + refused + "'").status == 2,
        refused);
}

TEST_CASE("a report has the model's quantities, with each case's values") {
  CHECK_HAS(
      Workspace().output(
          "odeseries report -e \"y' = -k*y; y(0) = 1; quantity q = k*y(1)\n[case fast] k = 2\" --order 1"),
      "0.27067057");  // 2 exp(-2)
}

TEST_CASE("two sweeps give every pair, with the last running fastest" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  const std::string command =
      " -e \"y' = a*y; y(0) = b\" --sweep a=1,2 --sweep b=1,3,5 --quantity 'q = y(1)/a'";
  const auto fields = here.json("odeseries eval" + command);
  CHECK(fields["sweeps"] ==
        nlohmann::json::parse(
            R"([{"parameter": "a", "values": [1, 2]}, {"parameter": "b", "values": [1, 3, 5]}])"));
  REQUIRE(fields["results"].size() == 6);
  CHECK(is_near(fields["results"][1]["quantities"]["q"]["reference"], 3 * M_E));
  CHECK(is_near(fields["results"][3]["quantities"]["q"]["reference"], M_E * M_E / 2));
  CHECK_HAS(here.output("odeseries eval --columns numerical" + command), "2  1  3.694528049\n");
  const std::string figure = here.output("odeseries plot --format latex" + command);
  CHECK_HAS(figure, "(1,8.1548455) (2,11.083584)");
  CHECK_HAS(figure, "{$b = 5$}");
  CHECK_HAS(here.run("odeseries eval --sweep a=3" + command).err, "swept twice");
}

TEST_CASE("a quantity that cannot be evaluated is refused by name") {
  const Workspace here;
  for (const auto& [quantity, reason] :
       std::map<std::string, std::string>{{"a = y(inf)", "holds infinity"},
                                          {"a = integral(y(s), s, 0, t)", "not fixed"},
                                          {"a = y(t/2)", "not fixed"},
                                          {"a = y''", "up to the order"},
                                          {"y = 2", "already has the name"},
                                          {"a = z", "no symbol 'z'"},
                                          {"a", "defines no quantity"},
                                          {"a = 1 = 2", "one expression"}}) {
    const Outcome outcome = here.run("odeseries eval golden/tanh.model --quantity \"" + quantity + '"');
    CHECK(outcome.status == 2);
    CHECK_HAS(outcome.err, reason);
  }
  CHECK_HAS(here.run("odeseries plot golden/tanh.model --quantity 'a = y(1)' -o f.png").err, "give --sweep");
}

TEST_CASE("the word quantity is still a name, and show keeps a model's quantities") {
  const Workspace here;
  here.write(
      "model",
      "quantity' = quantity\nquantity(0) = 1; quantity Q = k*quantity(1)  # a remark; with more\nk = 2\n");
  CHECK(here.run("odeseries show model").err.empty());
  CHECK_HAS(here.output("odeseries show model"), "quantity Q = k*quantity(1)\n");
  CHECK(is_near(here.json("odeseries eval model")["quantities"]["Q"]["reference"], 2 * M_E));
}

}  // namespace odeseries::test
