#include "odeseries/analysis/uncut/uncut_series.h"

#include <numbers>

#include "odeseries/model/traits.h"
#include "support/kinds.h"

namespace odeseries::test {

TEST_CASE("on a mesh, each method gives the values of its terms in closed form, within the stated error" *
          doctest::test_suite("unsanitized")) {
  const WorkingPrecision precision(256);
  std::mt19937 random(31);
  std::size_t turn = 0;
  for (const NumericProblem& problem : whole_problems) {
    const Model model = problem.model(random);
    std::vector<Coefficient> times{0, Rational(Rational(1) / 50), Rational(Rational(2) / 3), 1};
    if (traits(model).ordinary() && !traits(model).boundary) times.emplace_back(-1);
    for (const Method method :
         {Method::adm, recursive_methods[1 + turn++ % (recursive_methods.size() - 1)]}) {
      INFO(problem.text, " by ", method_key(method));
      const SeriesOptions options = problem.options(model, method, 2);
      const Approximant terms = approximant_of(solve(model, options));
      REQUIRE_FALSE(terms.cut_at);
      const UncutSeries series(model, options);
      for (std::size_t i = 0; i < model.equations().size(); ++i) {
        const Column right = terms.values(i, 0, times, 30);
        const Column found = series.approximation(2, i, 0, times);
        for (std::size_t k = 0; k < times.size(); ++k) {
          REQUIRE(found[k]);
          CHECK((*found[k] - *right[k]).contains_zero());
          // The solution of Abel's equation is steep at the start, where it has no given value.
          const double accuracy = k == 0 && traits(model).abel_kernel ? 1e-6 : 1e-11;
          CHECK(Ball(found[k]->radius()).to_double() < accuracy * (1 + std::abs(right[k]->to_double())));
        }
      }
    }
  }
}

TEST_CASE("components without a closed form have the values of their integrals") {
  const Workspace here;
  constexpr double pi = std::numbers::pi;
  const std::vector<std::pair<std::string, double>> cases{
      {"-e \"y' = cos(y); y(0) = 0\" --method picard --order 3 --at pi", pi * std::cyl_bessel_j(0, 1)},
      {"-e \"y' = 1 + 1/(1 - y); y(0) = 0\" --order 1 --at 0.999", 0.999 - std::log(0.001)},
      {"-e \"y' = y*exp(-10^8*(t - 0.3)^2); y(0) = 1\" --order 2 --at 1", 1 + std::sqrt(pi) / 1e4 + pi / 2e8},
      {"-e 'y(x) = 1 + integral(y(s)/(1 + x + s), s, 0, 1)/2' --order 1 --at 1", 1 + std::log(1.5) / 2},
      {"-e 'y(x) = 1 + integral(y(s)/(1 + 900*(x - s)^2), s, 0, x)' --order 1 --at 1",
       1 + std::atan(30) / 30},
      {"-e 'D^0.5 y = 1/(1 + t); y(0) = 0' --order 1 --at 0.5",
       2 * std::asinh(std::sqrt(0.5)) / std::sqrt(1.5 * pi)},
      // The half integral of exp(t) is exp(t) erf(sqrt(t)).
      {"-e 'D^0.5 y = exp(t)*y; y(0) = 1' --order 1 --at 2", 1 + std::exp(2) * std::erf(std::sqrt(2))}};
  for (const auto& one : cases) {
    INFO(one.first);
    const auto result = here.json("odeseries eval --degree none " + one.first);
    CHECK(result["unknowns"]["y"]["series"][0].get<double>() == doctest::Approx(one.second).epsilon(1e-11));
    CHECK(result["series_error"].get<double>() < 1e-11);
    CHECK(result["degree"].is_null());
  }
  // A cut series gives 7.2003 at this order.
  CHECK_HAS(
      here.output("odeseries eval -e \"D^1.5 y = 9/4*sqrt(y) + y; y(0) = 1; y'(0) = 2\" --order 6 --at 1 "
                  "--degree none --digits 6"),
      "7.99892");
}

TEST_CASE("an uncut series has no value past a pole or where a component is not real") {
  const Workspace here;
  for (const std::string rate : {"1/(1 - y)", "sqrt(1 - y)"}) {
    const Outcome outcome =
        here.run("odeseries eval --degree none --order 1 --at 0.5,2 --format json -e \"y' = 1 + " + rate +
                 "; y(0) = 0\"");
    const auto values = nlohmann::json::parse(outcome.out)["unknowns"]["y"]["series"];
    CHECK(values[0].get<double>() ==
          doctest::Approx(0.5 + (rate[0] == '1' ? std::log(2) : (1 - std::pow(0.5, 1.5)) * 2 / 3)));
    CHECK(values[1].is_null());
    CHECK_HAS(outcome.err, "has no value at some of these points");
  }
}

TEST_CASE("a pole ends an uncut series however weak it is") {
  const auto result = Workspace().json(
      "odeseries eval --degree none --order 1 --at 6,8 -e \"y' = 1 + exp(-y^2)/(y - 7)^2; y(0) = 0\"");
  CHECK(result["unknowns"]["y"]["series"][0].is_number());
  CHECK(result["unknowns"]["y"]["series"][1].is_null());
}

TEST_CASE("an L of one's own meets a Michaelis-Menten term, and its best hbar reaches the true solution" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  for (const std::string far : {"y(1) = 0", "y(inf) = 0"}) {
    const std::string problem =
        " -e \"y'' = y/(1 + y/2); y(0) = 1; " + far + R"(" --method ham --linear "y'' - y")";
    CHECK_HAS(here.run("odeseries eval" + problem).err, "--degree none");
    const auto table = here.json("odeseries eval --degree none --hbar best --order 20 --at 0.5" + problem);
    CHECK(table["unknowns"]["y"]["error"][0].get<double>() < 1e-7);
  }
}

TEST_CASE("the squared residual and the hbar-curve of an uncut series are those of its integrals") {
  const Workspace here;
  // From y = t, order 1 is t + hbar (t - 1 + exp(-t)). The integrals of its squared residual are mpmath's.
  const std::string problem =
      " -e \"y' = exp(-y); y(0) = 0\" --guess 'y = t' --degree none --until 1 --hbar-range -1,-0.5";
  const std::string table = here.output("odeseries residual --orders 1" + problem);
  CHECK_HAS(table, "-1    7.8e-3");
  CHECK_HAS(table, "-0.5  2.7e-2");
  const std::string curve = here.output("odeseries plot --kind hbar --order 1 --format latex" + problem);
  CHECK_HAS(curve, "0.63212");
  CHECK_HAS(curve, "0.81606");
}

TEST_CASE("--degree none is refused where it has no meaning, and changes nothing where no term is cut") {
  const Workspace here;
  for (const std::string command : {"series", "compare", "report", "crossings --where y=1 --until 1"})
    CHECK_HAS(here.run("odeseries " + command + " golden/tanh.model --degree none").err, "use it with eval");
  CHECK_HAS(
      here.run("odeseries eval -e 'u_t = exp(u) + t; u(x, 0) = x' --at 1 --space x=0 --degree none").err,
      "those of a PDE");
  const std::string whole = "odeseries eval golden/tanh.model --at 1 --digits 40";
  CHECK(here.output(whole + " --degree none") == here.output(whole));
}

}  // namespace odeseries::test
