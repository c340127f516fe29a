// The methods in balls, against the same methods in exact arithmetic.
#include <numbers>

#include "odeseries/algebra/layout.h"
#include "odeseries/analysis/summation/approximant.h"
#include "odeseries/formula/plain_text.h"
#include "support/kinds.h"

namespace odeseries::test {
namespace {

std::string in_decimals(const Term& term) { return plain(term_formula(term, Formula::symbol("t"), 20)); }

/// The attempt must not fail, so no exact series can stand in.
void check_balls_against_exact(const Model& model, const SeriesOptions& options) {
  const Solution exact = solve(model, options);
  const Attempt attempt(0);
  const Solution balls = solve_for_values(model, options, 40);
  CHECK(balls.cut_at == exact.cut_at);
  bool has_balls = false;
  for (std::size_t i = 0; i < exact.unknown_count(); ++i) {
    has_balls = has_balls || balls.sum(i).bits();
    CHECK(in_decimals(balls.steps.back()[i]) == in_decimals(exact.steps.back()[i]));
    const std::vector<Coefficient> times{0, Rational(Rational(2) / 3), 1};
    const Column found = values_at({balls.sum(i)}, times, 27);
    const Column right = values_at({exact.sum(i)}, times, 27);
    for (std::size_t k = 0; k < times.size(); ++k) {
      CHECK(right[k]->is_zero() == found[k]->is_zero());
      CHECK(Ball::hull(*found[k], *right[k]).certain_digits() >= 26);
    }
  }
  CHECK(has_balls);
}

}  // namespace

TEST_CASE("a series in balls has the digits and the zeros of the exact one") {
  std::vector<NumericProblem> problems = whole_problems;
  problems.insert(problems.end(), {{"y'' = -sin(y) + sqrt(3 + y); y(0) = #; y'(0) = #"},
                                   {"y' = sin(y)/y + pi*#; y(0) = 0"},
                                   {"D^0.5 y = exp(-y); y(0) = #"},
                                   {"y'' = #*exp(y); y(0) = 1; y(1) = 0", {{"--degree", "5"}}}});
  const WorkingPrecision precision(256);
  std::mt19937 random(30);
  std::size_t turn = 0;
  for (const NumericProblem& problem : problems) {
    const Model model = problem.model(random);
    for (const Method method :
         {Method::adm, recursive_methods[1 + turn++ % (recursive_methods.size() - 1)]}) {
      INFO(problem.text, " by ", method_key(method));
      check_balls_against_exact(model, problem.options(model, method, substitutes_sums(method) ? 2 : 3));
    }
  }
  check_balls_against_exact(read_model("y' = y^2 + t/7; y(0) = 13/17"),
                            {.method = Method::taylor, .order = 40});
}

TEST_CASE("a fractional series in decimals reaches order 400") {
  // From PARI/GP, by the same recursion in 38 digits.
  CHECK_HAS(Workspace().output("odeseries series --order 400 --digits 30 -e "
                               "'D^0.9 S = -0.5*S*I; D^0.9 I = 0.5*S*I - 0.1*I; S(0) = 0.9; I(0) = 0.1'"),
            "I[400] = 1.05043212208055509113853095928e-346*t^360\n");
}

TEST_CASE("a decimal that is exact by cancellation is shown as exact, and JSON stays exact") {
  const Workspace here;
  // The sum x + y grows like exp(t).
  const std::string series =
      "odeseries series -e \"x' = x + sin(y); y' = y - sin(y); z' = x + y; x(0) = 1/3; y(0) = 2/3; z(0) = "
      "0\" "
      "--method taylor --order 3 --digits 8";
  CHECK_HAS(here.output(series), "z[2] = 0.5*t^2\nz[3] = 0.16666667*t^3\n");
  CHECK(here.json(series)["unknowns"]["z"]["components"][3] == "t^3/6");
}

TEST_CASE("the precision rises where a sum cancels, and a zero by an identity goes to the exact series") {
  const Workspace here;
  const auto value = [&](const std::string& arguments) -> double {
    return here.json("odeseries eval " + arguments)["unknowns"]["y"]["series"][0];
  };
  CHECK(value("-e \"y' = -pi*y; y(0) = 1\" --order 500 --at 35 --method taylor") /
            std::exp(-35 * std::numbers::pi) ==
        doctest::Approx(1).epsilon(1e-12));
  CHECK(
      value(
          "-e \"y' = cos(1)^2*x + sin(1)^2*x - z; x' = pi; z' = pi; x(0) = 0; z(0) = 0; y(0) = 0\" --at 1") ==
      0);
}

TEST_CASE("an iterate with too many named coefficients is refused early") {
  const Outcome outcome = Workspace().run(
      "odeseries series -e \"y' = a*y - b*y^2; y(0) = c\" --method picard --order 12 --format c");
  CHECK(outcome.status == 3);
  CHECK_HAS(outcome.err, "truncate it with --degree");
}

}  // namespace odeseries::test
