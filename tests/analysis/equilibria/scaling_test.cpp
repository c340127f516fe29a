#include <fmt/format.h>
#include "support/algebra.h"

namespace odeseries::test {
namespace {

nlohmann::json listed_points(const std::string& model) {
  return Workspace().json("odeseries equilibria -e \"" + model + '"')["equilibria"];
}

}  // namespace

TEST_CASE("scaling all rates changes no type" * doctest::test_suite("unsanitized")) {
  const std::vector<std::pair<const char*, std::string>> models{
      {"x' = {0}*(1 - x - x^3); y' = {0}*(x - y)", "stable node"},
      {"x' = {0}*y; y' = {0}*(1 - x - x^3)", "centre of the linearisation"},
      {"x' = {0}*y; y' = {0}*(1 - x - x^3 - y/10^60)", "stable focus"},
      {"x' = {0}*(cos(x) - x); y' = {0}*(y - x)", "saddle"},
      {"x' = {0}*y; y' = {0}*(exp(-x) - x)", "centre of the linearisation"},
      {"x' = {0}*(1 - x - x^3); y' = {0}*(y - x)^3; z' = {0}*(1 - z - z^3)", "non-hyperbolic"},
      {"x' = {0}*(1 - x - x^3); y' = {0}*(1 - y - y^3); z' = -{0}*z", "stable node"},
      {"a' = {0}*(1 - a - a^3); b' = {0}*(a - b); c' = {0}*(b - c); d' = {0}*(c - d); f' = {0}*(d - f); g' = "
       "{0}*(f - g); h' = {0}*(g - h)",
       "stable node"},
      {"x'''' = -{0}^4*x - 5*{0}^2*x''", "centre of the linearisation"}};
  std::mt19937 random(21);
  for (const auto& entry : models) {
    for (const int power :
         {0, -21, -6 - static_cast<int>(random() % 90), 6 + static_cast<int>(random() % 60)}) {
      const std::string model = fmt::format(fmt::runtime(entry.first), fmt::format("(1e{})", power));
      CAPTURE(model);
      const auto points = listed_points(model);
      REQUIRE(points.size() == 1);
      CHECK(points[0]["type"] == entry.second);
      CHECK(points[0]["type_proved"] == true);
    }
  }
}

TEST_CASE("a tiny coordinate is not taken for zero") {
  CHECK(listed_points("x' = 1e-70 - x - x^3")[0]["point"]["x"] == "1e-70");
  CHECK(listed_points("x' = 1e-70 - x - sinh(x)")[0]["point"]["x"] == "5e-71");
}

TEST_CASE("a type that rests on an apparent zero says so") {
  // The trace is x - cos(x), which is zero at the point only by its equation.
  const auto point = listed_points("x' = y; y' = (cos(x) - x)*(1 - y)")[0];
  CHECK(point["type"] == "centre of the linearisation");
  CHECK(point["type_proved"] == false);
  CHECK(listed_points("x' = y; y' = (1 - x - x^3)*(1 - y)")[0]["type_proved"] == true);
}

TEST_CASE("a curve without real points is no continuum") {
  for (const std::string factor : {"x^2 + y^2 + 1", "(x - 1)^2 + (y + 2)^2 + 1", "x^2 + x*y + y^2 + 1",
                                   "x^4 + y^4 + 1", "x^2 + y^4 - y + 1", "x^2 + y^2 + a^2 + 1"}) {
    CAPTURE(factor);
    CHECK(listed_points(fmt::format("x' = -x*({0}); y' = -y*({0})", factor)).size() == 1);
  }
  CHECK(listed_points("x' = -x*(x^2 + y^2 - 1); y' = -y*(x^2 + y^2 - 1)").size() == 3);
}

}  // namespace odeseries::test
