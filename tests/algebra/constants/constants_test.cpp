#include <fmt/format.h>
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/conversion.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

Zero zero_of(const std::string& text) { return zero_test(to_coefficient(expr(text))); }

}  // namespace

TEST_CASE("identities are proved") {
  for (const std::string text :
       {"sin(2*a)/2 - sin(a)*cos(a)", "cos(a + b) - cos(a)*cos(b) + sin(a)*sin(b)", "tan(a)*cos(a) - sin(a)",
        "cosh(a)^2 - sinh(a)^2 - 1", "tanh(a/2) - sinh(a)/(1 + cosh(a))", "exp(a/2)^3*exp(a/3) - exp(11*a/6)",
        "log(12) - 2*log(2) - log(3)", "log(a*b) - log(a) - log(b)", "sqrt(2*c - 20) - sqrt(2)*sqrt(c - 10)",
        "sqrt(a/b)*sqrt(b) - sqrt(a)", "4^a - 2^a*2^a", "sin(1 + Pi/3) - sin(1)/2 - sqrt(3)*cos(1)/2",
        "asin(a) + acos(a) - Pi/2", "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)",
        "(2 + sqrt(5))^(1/3) - (1 + sqrt(5))/2", "log(sin(a)^2 + cos(a)^2)"}) {
    CAPTURE(text);
    CHECK(zero_of(text) == Zero::proved);
  }
}

TEST_CASE("what is zero only on a part of its domain, or nearly, is never proved zero") {
  for (const std::string text :
       {"sqrt((c - 7)^2) + c - 7", "sqrt((c - 700)^2) + c - 700", "sqrt(a*b)/b - sqrt(a/b)",
        "log(a^2) - 2*log(sqrt(a^2)) + exp(-900)", "asin(sin(a)) - a", "1 - tanh(10^6)",
        "sqrt(10^400 + 1) - 10^200", "exp(Pi*sqrt(163)) - 262537412640768744"}) {
    CAPTURE(text);
    CHECK(zero_of(text) == Zero::no);
  }
  CHECK(zero_of("sqrt((c - 10^30)^2) + c - 10^30") == Zero::apparent);
  CHECK(zero_of("atan(1/2) + atan(1/3) - Pi/4") == Zero::apparent);
}

TEST_CASE("a sampled zero changes no series") {
  for (const std::string corner : {"7", "10^30"}) {
    const Model model = read_model(fmt::format("y' = exp(sqrt((y - {0})^2) + y - {0}); y(0) = c", corner));
    CHECK_SAME(component_of(model, {}, 1).subs(expr("c") == expr(corner) + 1), expr("exp(2)*t"));
  }
  const Outcome unsure =
      Workspace().run("odeseries series -e \"y' = 1/(y + atan(1/2) + atan(1/3) - pi/4); y(0) = 0\"");
  CHECK(unsure.status == 3);
  CHECK_HAS(unsure.err, "cannot be told from zero");
}

TEST_CASE("constants that cancel keep all their digits") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 20; ++trial) {
    const auto n = 60 + random() % 2000;
    // Each is exp(-n), to more digits than are asked for.
    for (const char* form :
         {"log(1 + exp(-{0}))", "(1 - tanh({0}/2))/2", "cosh({0}) - sinh({0})", "2*sqrt(1 + exp(-{0})) - 2",
          "sin(Pi - exp(-{0}))", "Pi/2 - atan(exp({0}))", "exp(exp(-{0})) - 1"}) {
      const std::string text = fmt::format(fmt::runtime(form), n);
      CAPTURE(text);
      CHECK(cln::abs(approximate(to_coefficient(expr(text)), 25) / to_long_float(exp(-ex(n))) - 1) <
            unit_at(24));
    }
  }
  CHECK_HAS(Workspace().output("odeseries series -e \"y' = log(1 + exp(-132)); y(0) = 0\" --digits 8"),
            "4.7111658e-58");
}

TEST_CASE("a resonance is found however its frequency is written") {
  for (const std::string w : {"sqrt(k/m)", "sqrt(k)/sqrt(m)", "sqrt(k*m)/m"}) {
    CAPTURE(w);
    const Model model = read_model("x'' + k/m*x = cos(" + w + "*t); x(0) = 0; x'(0) = 0");
    const GiNaC::lst point{expr("k") == 3, expr("m") == 2};
    CHECK_SAME(sum_of(model, {.order = 1, .diagonal = true}).subs(point),
               expr("t*sin(sqrt(3/2)*t)/(2*sqrt(3/2))"));
  }
  CHECK_SAME(sum_of(read_model("x' + log(6)*x = exp(-(log(2) + log(3))*t); x(0) = 0"),
                    {.order = 1, .diagonal = true}),
             expr("t*exp(-log(6)*t)"));
}

}  // namespace odeseries::test
