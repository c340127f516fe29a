#include "odeseries/kernel/inexact.h"

#include <cln/integer.h>

#include "odeseries/kernel/rising_precision.h"
#include "support/algebra.h"

namespace odeseries::test {

TEST_CASE("an inexact number follows the fractions that it is made of") {
  std::mt19937 random(30);
  const auto fraction = [&] {
    const cln::cl_I above =
        cln::expt_pos(cln::cl_I(static_cast<int>(random() % 2001) - 1000), 1 + 2 * (random() % 5));
    return Rational(above / Rational(static_cast<int>(1 + random() % 997)));
  };
  for (int trial = 0; trial < 200; ++trial) {
    const std::array<Rational, 4> q{fraction(), fraction(), fraction(), fraction()};
    const auto x = mapped<Inexact>(q, [](const Rational& value) { return Inexact(value, 128); });
    const std::vector<std::pair<const Inexact*, const Inexact*>> pairs(20, {x.data(), &x[1]});
    const Inexact found = (Inexact::sum_of_products(pairs, 128) + x[2] * x[2]).scaled(q[3]);
    const Rational right = (20 * q[0] * q[1] + q[2] * q[2]) * q[3];
    CHECK(found.equals(right));
    // The ball cannot tell these apart, and the image can.
    CHECK_FALSE(found.equals(right + cln::expt(Rational(10), -200)));
  }
}

TEST_CASE("the images of roots multiply as the roots do") {
  const Rational half = Rational(1) / 2;
  CHECK(Inexact::product_of(Inexact::power_of(2, half), Inexact::power_of(47, half)) ==
        Inexact::power_of(94, half));
  CHECK(Inexact::power_of(Inexact::power_of(15, Rational(3) / 7), Rational(-14) / 3) ==
        Inexact::image_of(Rational(1) / 225));
  CHECK(Inexact::stand_in("sin", 1) != Inexact::stand_in("sin", 2));
}

TEST_CASE("work is done again with more bits, and at last exactly") {
  std::vector<long> seen;
  const auto note = [&] { seen.push_back(Attempt::bits(17).value_or(0)); };
  with_rising_precision([&] { note(), ask_for_more_digits(); });
  CHECK(seen == std::vector<long>{128, 256, 512, 1024, 2048, 0});
  seen.clear();
  with_rising_precision([&] {
    note();
    if (seen.size() == 1) ask_for_exact_values();
  });
  CHECK(seen == std::vector<long>{128, 0});
  CHECK_FALSE(Attempt::bits(17));
}

}  // namespace odeseries::test
