#include <fmt/format.h>

#include "odeseries/algebra/conversion.h"
#include "odeseries/compare/component_comparison.h"
#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("under conditions, compare finds a wrong component and a missed condition") {
  const Model model = golden_model("bratu");
  const Solution adm = solve(model, {.order = 3});
  const Solution hpm = solve(model, {.method = Method::hpm, .order = 3});
  CHECK(compare_components({adm, hpm}).agree);

  Solution wrong = hpm;
  wrong.steps[3][0] =
      wrong.steps[3][0] + Coefficient(Rational(1) / 1000000) * (monomial(1, 2) - monomial(1, 1));
  const ComponentComparison unequal = compare_components({adm, wrong});
  CHECK(!unequal.agree);
  CHECK(unequal.pairs[0].equal_components == 3);
  CHECK(unequal.entries[1].meets_conditions == std::optional(true));
  CHECK(unequal.entries[1].obeys_equation == std::optional(false));

  wrong = solve(model, {.method = Method::picard, .order = 1});
  wrong.steps[1][0] = wrong.steps[1][0] + monomial(1, 1);
  CHECK(compare_components({wrong}).entries[0].meets_conditions == std::optional(false));
}

TEST_CASE("all methods compare on each kind of boundary value problem, and check reads their output back") {
  const Workspace here;
  for (const std::string problem :
       {"bratu.model", "oxygen.model", "thomas-fermi.model",
        R"x(blasius.model --linear "f''' - f'" --guess 'f = x - 1 + exp(-x)')x"}) {
    CHECK(here.json("odeseries compare --order 3 --methods hpm,picard,vim,ham golden/" + problem)["agree"] ==
          true);
    for (const std::string flags : {"--method hpm --style compact", "--method picard --show sum",
                                    "--method ham --hbar h --style recursive --format latex"}) {
      here.output(fmt::format("odeseries series golden/{} --order 2 {} > claim", problem, flags));
      CHECK_HAS(here.output("odeseries check golden/" + problem.substr(0, problem.find(' ')) + " claim"),
                "coefficients are right");
    }
  }
  const Outcome slip =
      here.run("odeseries check golden/bratu.model - <<< 'y[2] = lam^2*x*(x - 1)*(x^2 + x - 1)/24'");
  CHECK(slip.status == 1);
  CHECK_HAS(slip.out, "2 of 4 wrong");
  CHECK_HAS(here.output("odeseries check golden/bratu.model --case 1 - <<< 'y(x) = 0.5417*x - 0.5*x^2 - "
                        "0.0833*x^3 + 0.0417*x^4'"),
            "order 2 of ADM");
}

}  // namespace odeseries::test
