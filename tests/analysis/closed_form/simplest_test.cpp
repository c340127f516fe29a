// A formula is the one that a person would write.
#include "support/workspace.h"

namespace odeseries::test {

TEST_CASE("a sum is given in its simplest form, and in t itself where the start is not 0") {
  const Workspace here;
  for (const auto& [model, sum] : std::vector<std::pair<std::string, std::string>>{
           {"y' = t + y; y(0) = 1", "2*exp(t) - 1 - t"},
           {"t*y' = 3*y; y(1) = 1", "t^3"},
           {"t*y' + y = cos(t); y(pi) = 0", "sin(t)/t"},
           {"y' = sqrt(y); y(0) = 1", "(2 + t)^2/4"},
           {"a*y'' = sqrt(1 + y'^2); y(0) = a; y'(0) = 0", "a*cosh(t/a)"},
           {"y' = (y + 2)*tan(t); y(0) = 1", "3/cos(t) - 2"},
           {"y' = y/t + 1; y(-1) = 0", "t*log(-t)"},
           {"t^2*y'' + t*y' + y = 0; y(1) = 0; y'(1) = 1", "sin(log(t))"},
           {"y' = -t*(y + 1); y(0) = 1", "2*exp(-t^2/2) - 1"},
           {"y' = -tan(t)/tan(y); y(0) = 1", "acos(cos(1)/cos(t))"}})
    CHECK(here.json("odeseries closed-form -e \"" + model + '"')["unknowns"]["y"]["sum"] == sum);
}

TEST_CASE("a formula on another branch than the start's is not taken") {
  const Workspace here;
  // acos(cos(4)) is not 4.
  CHECK(here.run("odeseries eval -e \"y' = -sin(t)*cos(y)/(sin(y)*cos(t)); y(0) = 4\" --at 0.1 --exact 'y = "
                 "acos(cos(4)/cos(t))'")
            .status == 2);
  const std::string sech = "odeseries eval -e \"y' = y*sqrt(1 - y^2); y(0) = 4/5\" --at 0.5,1 --exact ";
  CHECK(here.json(sech + "'y = 1/cosh(t - log(2))'")["unknowns"]["y"]["reference"][1].is_null());
  CHECK(here.run(sech + "'y = 1/cosh(t + log(2))'").status == 2);
}

TEST_CASE("start data and roots stay as they would be written") {
  const Workspace here;
  const auto component = [&](const std::string& model, int n) -> std::string {
    return here.json("odeseries series --order 1 -e '" + model + "'")["unknowns"]["u"]["components"][n];
  };
  CHECK(component("D^(1/2) u = 1 - u; u(0) = 2", 0) == "2 + 2*sqrt(t)/sqrt(pi)");
  CHECK(component("u_t = u_xx; u(x, 0) = (1 + exp(3*x/2))^(-1/3)", 0) == "1/(exp(3*x/2) + 1)^(1/3)");
  CHECK_HAS(component("u_t = u_xx; u(x, 0) = (1 + exp(3*x/2))^(-1/3)", 1), "(exp(3*x/2) + 1)^(7/3)");
  CHECK_HAS(component("u_t = u_xx; u(x, 0) = 1/(1 + exp(3*x))^2", 1), "/(exp(3*x) + 1)^4");
}

}  // namespace odeseries::test
