#include <sstream>
#include "odeseries/kernel/polynomial.h"
#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("integers print as CLN prints them, beside every power of ten and of two") {
  const auto check_digits = [](const cln::cl_I& value) {
    std::ostringstream expected;
    cln::fprintdecimal(expected, value);
    REQUIRE(decimal_digits(value) == expected.str());
  };
  std::mt19937_64 random(19);
  for (const int base : {10, 2}) {
    for (cln::cl_I power = 1; cln::integer_length(power) < 900; power = power * base) {
      for (const int offset : {-1, 0, 1}) check_digits(power + offset);
      check_digits(power * cln::cl_I(random()) + cln::cl_I(random()));
    }
  }
}

}  // namespace odeseries::test
