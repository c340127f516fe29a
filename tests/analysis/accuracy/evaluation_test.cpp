#include <cmath>

#include "odeseries/analysis/flow/radius.h"
#include "odeseries/analysis/summation/approximant.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

std::optional<double> radius_of(const Model& model) { return radius_of_convergence(flow_of(model).value()); }

}  // namespace

TEST_CASE("the radius of convergence is within 5%, and none is found for entire solutions") {
  const std::vector<std::pair<Model, double>> cases{{read_model("y' = 1 + y^2; y(0) = 0"), M_PI / 2},
                                                    {golden_model("lorenz", "chaotic"), 0.27},
                                                    {golden_model("lotka-volterra", "1"), 8.0},
                                                    {golden_model("lotka-volterra", "2"), 9.2},
                                                    {golden_model("lotka-volterra", "3"), 29},
                                                    {golden_model("lane-emden", "5"), std::sqrt(3)},
                                                    {read_model("y' = y*(1 - y); y(0) = 1/2"), M_PI},
                                                    {read_model("y' = -100*y + 1/(1 + t); y(0) = 1"), 1},
                                                    {read_model("y' = -5000*y + sqrt(2 + t); y(0) = 1"), 2},
                                                    {read_model("y' = t/(exp(t) - 1); y(0) = 0"), 2 * M_PI},
                                                    {read_model("y' = exp(y); y(0) = -20"), std::exp(20)}};
  for (const auto& entry : cases) CHECK(std::abs(radius_of(entry.first).value() / entry.second - 1) < 0.05);
  for (const std::string text :
       {"y' = 1000*y; y(0) = 1", "y' = 30*t^29; y(0) = 0", "y' = y*log(y); y(0) = 2",
        "y' = sqrt(y); y(0) = 1", "y' = y^2*exp(-t); y(0) = 1", "y' = 2*y(t/2)^2 - y; y(0) = 1",
        "y' = y - y^2; y(0) = 1", "y' = y/(1 + t) + y; y(0) = 1"}) {
    CAPTURE(text);
    CHECK_FALSE(radius_of(read_model(text)).has_value());
  }
}

TEST_CASE("every command that evaluates past the radius warns once") {
  const Workspace here;
  for (const std::string command : {"eval --at 0:20:5 --order 2,4", "crossings --where 'x = 0' --until 2",
                                    "plot --until 2 -o p.tex", "report --until 2 -o r.tex"}) {
    CHECK(
        occurrences(here.run(std::string("odeseries ") + command + " golden/lorenz.model --case chaotic").err,
                    "radius of convergence is about 0.2") == 1);
  }
  CHECK(here.run("odeseries eval golden/lorenz.model --case chaotic --at 0.1").err.empty());
}

TEST_CASE("the table has the error, the residual and the interval within the tolerance") {
  const Workspace here;
  // The sum is 1 + t + t^2, the solution 1/(1 - t), and their difference t^3/(1 - t).
  const auto result =
      here.json("odeseries eval -e \"y' = y^2; y(0) = 1\" --order 2 --at 0.5 --tolerance 0.25 --pade 1/1");
  auto columns = result["unknowns"]["y"];
  CHECK(columns["reference_error"][0] < 1e-17);
  columns.erase("reference_error");
  CHECK(columns ==
        nlohmann::json{{"series", {1.75}}, {"reference", {2}}, {"error", {0.25}}, {"residual", {1.0625}}});
  CHECK(result["within_tolerance"][1] == 0.5);
  CHECK(result["others"][0]["unknowns"]["y"]["series"][0] == 2);
  CHECK(here.json("odeseries eval -e \"y' = -y; y(0) = 1\" --order 300 --at 60")["unknowns"]["y"]["series"][0]
                .get<double>() /
            std::exp(-60) ==
        doctest::Approx(1).epsilon(1e-14));
  CHECK_HAS(here.run("odeseries eval golden/lotka-volterra.model --set a=1,b=1,c=1,m0=1 --at 1").err,
            "k and n0 have no value; use --set k=...,n0=...");
}

TEST_CASE("without a radius of convergence, the residual and the change between orders are shown") {
  const auto columns =
      Workspace().json("odeseries eval -e 'D^(1/2) y = -y; y(0) = 1' --order 30 --at 1")["unknowns"]["y"];
  CHECK(columns["series"][0].get<double>() == doctest::Approx(std::exp(1) * std::erfc(1)).epsilon(1e-11));

  for (const std::string name : {"change", "residual"})
    CHECK(columns[name][0].get<double>() * std::tgamma(16) == doctest::Approx(1));
}

TEST_CASE("a series in many irrational constants is evaluated as its exact form would be") {
  const std::string text =
      "v' = 1 - v/(1 + exp(2 - v)) - w*tanh(v/3); w' = cosh(v/5)*(1/(1 + exp(-v)) - w); v(0) = 1/3; w(0) = "
      "1/7";
  const double exact = to_double(sum_of(read_model(text), {.order = 3}).subs(expr("t") == numeric(1, 2)));
  CHECK(Workspace()
            .json("odeseries eval --order 3 --at 0.5 -e \"" + text + '"')["unknowns"]["v"]["series"][0]
            .get<double>() == doctest::Approx(exact).epsilon(1e-14));
}

TEST_CASE("the rounding of irrational constants does not reach a series' digits") {
  const auto series_at_1 = [](const std::string& model) {
    return Workspace()
        .json("odeseries eval --order 2 --at 1 -e \"" + model + '"')["unknowns"]["y"]["series"][0]
        .get<double>();
  };
  CHECK(with_rising_precision([] {
          const Solution flat =
              solve_for_values(read_model("y' = cosh(y)^2 - sinh(y)^2; y(0) = 200"), {.order = 2}, 17);
          return QuotientEvaluator({flat.sum(0)}, 17)(1)->to_double();
        }) == 201);
  CHECK(series_at_1("y' = 1 - tanh(200 + y); y(0) = 0") / (2 * std::exp(-400.0)) ==
        doctest::Approx(1).epsilon(1e-13));
  CHECK(series_at_1("y' = exp(-exp(y)); y(0) = 25") == 25);
}

}  // namespace odeseries::test
