#include "odeseries/algebra/coefficient.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/base/guard.h"
#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("a fault of ours is an internal error, and a value that does not exist is the input's") {
  CHECK_THROWS_AS(guarded([] { return std::vector<int>().at(1); }), api::InternalError);
  CHECK_THROWS_AS(guarded([] { return std::optional<int>().value(); }), api::InternalError);
  CHECK_THROWS_AS(guarded([] { return Coefficient(1) / 0; }), InputError);
  CHECK_HAS(api::InternalError("x").what(), "please report it");
}

TEST_CASE("the algebra refuses operands that break its invariants") {
  const Coefficient a = to_coefficient(expr("a"));
  const Coefficient b = to_coefficient(expr("b"));
  CHECK_THROWS_AS(as_polynomial(a / b), api::InternalError);
  CHECK_THROWS_AS(Coefficient(Polynomial::one(), 1, {{a.numerator(), 1}, {a.numerator(), 1}}),
                  api::InternalError);
  CHECK_THROWS_AS(Polynomial({b.generators()[0], a.generators()[0]}, {}), api::InternalError);
}

TEST_CASE("a crash ends the program with status 4, and leaves no file" * doctest::test_suite("unsanitized")) {
  const Workspace here;
  // The program has set its handlers by the time that it opens its model.
  const Outcome outcome =
      here.run("mkfifo model; odeseries series model -o out & exec 3>model; kill -SEGV $!; wait $!");
  CHECK(outcome.status == 4);
  CHECK_HAS(outcome.err, "this is a fault in odeseries, not in your input");
  CHECK(here.output("ls -A | grep -v -x .out | grep -c out || true") == "0\n");
}

}  // namespace odeseries::test
