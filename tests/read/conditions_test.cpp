#include "odeseries/model/classes/conditions.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

std::string conditions_of(const std::string& text, const Selection& selection = {}) {
  const Model model = read_model(text, selection);
  std::string all;
  for (const Condition& condition : model.conditions()) all += plain(condition) + "; ";
  return all;
}

}  // namespace

TEST_CASE("conditions are read as papers and other programs write them") {
  for (const std::string far :
       {"f'(inf) = 1", "f'(∞) = 1", R"(f'(\infty) \to 1)", "f'(+oo) = 1", "D(f)(infinity) = 1",
        "f'[Infinity] == 1", R"(f' \to 1 \text{ as } \eta \to \infty)",
        R"(\lim_{\eta \to \infty} f'(\eta) = 1)", "f'(η)→1 as η→∞"}) {
    CHECK_MESSAGE(
        conditions_of("f''' + f*f'' = 0; f(0) = f'(0) = 0, " + far) == "f(0) = 0; f'(0) = 0; f'(inf) = 1; ",
        far);
  }
  CHECK(
      conditions_of(
          R"(\frac{d^2y}{dx^2} = y; \frac{dy}{dx} = 0 \quad \text{at} \quad x = 0, \quad y = 1 at x = L)") ==
      "y'(0) = 0; y(L) = 1; ");
  CHECK(conditions_of("y'' = y; y(0) = y(2*pi); 2*y'(0) - y'(1/2) = 3") ==
        "y(0) = y(2*pi); 2*y'(0) - y'(1/2) = 3; ");
  CHECK(read_model("S' = -S*(inf) + inf; S(0) = 1").parameters().size() == 1);
}

TEST_CASE("the left end's conditions give start values, and the rest are symbols that are no parameters") {
  const Model model = read_model("y''' = a*y; y(2) = 5; y'(-1) - h*y(-1) = 1; y''(0) = 0");
  CHECK_SAME(model.start_point(), -1);
  CHECK_SAME(model.equations()[0].start_values[1], expr("1 + h*y0"));
  CHECK(names_of(model.missing_start_values()) == std::vector<std::string>{"y0", "d2y0"});
  CHECK(names_of(model.parameters()) == std::vector<std::string>{"a", "h"});
  CHECK(names_of(read_model("y'' = y; y(0) = 0; y(1) = 1", {.assignments = {"dy0 = A"}})
                     .missing_start_values())[0] == "A");

  const Model at_one_point = read_model("y'' = y; y(0) + y'(0) = 1; y(0) - y'(0) = 5");
  CHECK(at_one_point.conditions().empty());
  CHECK_SAME(at_one_point.equations()[0].start_values[1], -2);
}

TEST_CASE("a case replaces the condition on the same value, and still moves a start value") {
  const std::string text = "y'' = y; y(0) = 0; y(1) = 1; [case far] y(1.0) = 7";
  CHECK(conditions_of(text, {"far"}) == "y(0) = 0; y(1) = 7; ");
  const Model moved = read_model("y' = y; y(0) = 1; [case late] y(2) = 3", {"late"});
  CHECK_SAME(moved.start_point(), 2);
  CHECK_HAS(moved.notes().at(0), "takes the place");
}

TEST_CASE("conditions that make no problem are refused, by what is wrong with them") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"y''' = y; y(0) = 0; y(1) = 1", "too few"},
      {"y'' = y; y(0) = 0; y'(0) = 1; y(1) = 1", "too many"},
      {"y'' = y; y(0) = 0; y(1) = 1; y(1) = 2", "contradicts"},
      {"y'' = y; y(0) = y(1); y(1) - y(0) = 1", "contradicts"},
      {"y'' = y; y(0) = y(1); 2*y(1) - 2*y(0) = 0", "follows from the others"},
      {"y'' = y; y(0) = 0; y''(1) = 1", "already fixes"},
      {"y'' = y; y(-inf) = 0; y(0) = 1", "infinity on the right"},
      {"y' = y; y(inf) = 0", "finite point"},
      {"f'' = eta*f; f(0) = 0; f(1) = 1", "independent eta"},
      {"y' = ∞*y", "point of a condition"},
      {"y'' = y; y(0) = 0; y(1) = t", "depends on t"},
      {"y'' = y(1)*y; y(0) = 0; y'(1) = 1", "cannot hold y(1)"}};
  for (const auto& entry : cases) CHECK_HAS(refusal([&] { read_model(entry.first); }), entry.second);
}

}  // namespace odeseries::test
