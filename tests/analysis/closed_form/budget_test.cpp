#include "odeseries/analysis/closed_form/closed_form.h"
#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("a search for a closed form that spends its budget says so") {
  const Model model = read_model("y' = 1 - y^2; y(0) = 0");
  const ClosedForm poor = find_closed_form(model, {}, 300);
  CHECK(poor.is_empty());
  CHECK(poor.was_cut_short);
  CHECK_SAME(find_closed_form(model, {}).unknowns[0].sum.value(), expr("tanh(t)"));
  CHECK(find_closed_form(read_model("y' = erfc(y); y(0) = 1e10"), {}).was_cut_short);
}

TEST_CASE("a budget within another spends both, and its refusal leaves the outer one the rest") {
  const WorkBudget outer(10);
  {
    const WorkBudget inner(4);
    spend_work(3);
    CHECK_THROWS_AS(spend_work(2), OverBudget);
  }
  spend_work(7);
  CHECK(outer.has_refused());
  CHECK_THROWS_AS(spend_work(1), OverBudget);
}

TEST_CASE("the search that comes with a report finds a fractional general term") {
  CHECK_HAS(Workspace().output("odeseries report -e 'D^0.7 y = -y; y(0) = 2'"), "\\sum_{n");
}

}  // namespace odeseries::test
