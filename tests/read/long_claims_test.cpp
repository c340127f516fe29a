#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("a long claim is right in each of our formats, and one changed monomial in it is found") {
  const Workspace here;
  const std::vector<std::pair<std::string, std::string>> series{
      {"golden/lotka-volterra.model --order 10", "text"},
      {"golden/lotka-volterra.model --order 10 --show sum", "latex"},
      {"golden/predator-harvesting.model --order 6", "mathematica"},
      {"-e \"y'' = a*exp(y) + b*sin(y) + c*y'; y(0) = p; y'(0) = q\" --method taylor --order 12", "latex"}};
  for (const auto& one : series) {
    INFO(one.first, " as ", one.second);
    std::string claim = here.output("odeseries series " + one.first + " --format " + one.second);
    REQUIRE(claim.size() > 20'000);
    const std::string check = "odeseries check " + one.first.substr(0, one.first.find(" --")) + " claim";
    here.write("claim", claim);
    CHECK(here.run(check).status == 0);
    claim[claim.find(" + ", claim.size() * 3 / 4) + 1] = '-';
    here.write("claim", claim);
    CHECK_HAS(here.run(check).out, "1 of ");
  }
}

TEST_CASE("the monomials of a long claim mean what they do in a short one") {
  const Workspace here;
  const std::string padding = "# " + std::string(20'000, '-') + '\n';
  const auto verdict = [&](const std::string& claim) {
    here.write("claim", claim);
    const Outcome outcome = here.run("odeseries check -e \"y' = a*b*y + exp(a); y(0) = c; k = 2\" claim");
    return std::pair(outcome.status, outcome.out);
  };
  for (const std::string middle :
       {"a*b*c*t/2 + a b c t/2 + exp(a)*t", "3*a*b*c*t - 2*t*c*b*a + \\frac{1}{2} e^{a} t k",
        "a^-1*a^2*b*c*t + t*exp(a)", "1/2 a*b*c*t + t", "a*-b*c*t + 2*a*b*c*t + exp(a + b + c - b - c)*t",
        "0.50*k*a*b*c*t + (a + b)*t + b/a*t", "a*b*c*t +\n exp(a)*t - t + t",
        "a*b*c*t + e^2*t + 0\ne = exp(a/2)\ny[0] = c", "y*t + t", "z*t + t", "t/0 + t",
        "a*b*c*t + k*t + 0\nk = exp(a)\ny[0] = c", "sin a + b + t", "2^3*t + t^2^2 + t"}) {
    INFO(middle);
    const std::string claim = "y(t) = c + " + middle + " + 0\n";
    CHECK(verdict(claim + padding) == verdict(claim));
  }
}

}  // namespace odeseries::test
