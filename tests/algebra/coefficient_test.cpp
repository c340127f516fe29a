#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/layout.h"
#include "odeseries/algebra/recurrences/lie_derivative.h"
#include "odeseries/formula/plain_text.h"
#include "support/algebra.h"

namespace odeseries::test {
namespace {

std::string canonical(const std::string& text, const Digits& digits = {}) {
  return plain(coefficient_formula(to_coefficient(expr(text)), digits));
}

}  // namespace

TEST_CASE("kernel arithmetic agrees with GiNaC on random expressions") {
  std::mt19937 random(2);
  const GiNaC::exvector leaves{expr("a"), expr("b"), expr("a + c"), expr("2/3")};
  for (int trial = 0; trial < 100; ++trial) {
    const ex a = random_expression(random, leaves, 2);
    const ex b = random_expression(random, leaves, 2) + 7;
    CHECK_SAME(to_ex(to_coefficient(a) * to_coefficient(b) - to_coefficient(a) / to_coefficient(b)),
               a * b - a / b);
  }
}

TEST_CASE("the canonical form has fixed order and signs, lowest terms and factored denominators") {
  CHECK(canonical("(b^2*m0 - a^2*m0)/(2*b - 2*a)") == "m0*(a + b)/2");
  CHECK(canonical("1/(y^3 - x^2*y)") == "-1/(y*(x + y)*(x - y))");
  CHECK(canonical("x/(x + y) + y/(x + y)") == "1");
  CHECK(canonical("exp(a + b)*exp(a - b)") == "exp(2*a)");
  CHECK(canonical("sqrt(8) + 1/(1 + sqrt(2))") == "3*sqrt(2) - 1");
  CHECK(canonical("tgamma(a + 2)/tgamma(a)") == "a*(a + 1)");
  CHECK(canonical("x^(n + 1)/x^n") == "x");
  CHECK(canonical("a/3 - 2*b/300000", 3) == "0.333*a - 6.67e-6*b");
}

TEST_CASE("a packed sum prints as its terms do, for numbers of any length") {
  for (const std::string text : {"(a - 3*b + exp(a_very_long_parameter_name) - 1)^9",
                                 "(10^19*a - 2^64*b + 1)^15", "10^38*a + (10^38 - 1)*b + 2^62*c + 2^128"}) {
    const Formula packed = coefficient_formula(to_coefficient(expr(text)));
    REQUIRE(packed.packed() != nullptr);
    CHECK(plain(packed) == plain(Formula::sum(packed.operands())));
    CHECK_SAME(expr(plain(packed)), expr(text));
  }
}

TEST_CASE("hidden zeros are seen, and near zeros are not") {
  CHECK(vanishes(to_coefficient(expr("sin(a)^2 + cos(a)^2 - 1"))));
  CHECK(vanishes(to_coefficient(expr("sqrt(6) - sqrt(2)*sqrt(3)"))));
  CHECK_FALSE(vanishes(to_coefficient(expr("sqrt(a^2) - a"))));
  CHECK_FALSE(vanishes(to_coefficient(expr("exp(1/10^40) - 1"))));
  CHECK(decimal_text(approximate(to_coefficient(expr("exp(1/10^40) - 1")), 20), 5) == "1.0000e-40");
}

TEST_CASE("Gamma has any number of digits") {
  const Real reflected = approximate(to_coefficient(expr("tgamma(1/3)*tgamma(2/3)*sqrt(3)/2")), 300);
  CHECK(cln::abs(reflected - cln::pi(reflected)) < cln::expt(Rational(10), -298));
}

TEST_CASE("a decimal shows whether it was rounded") {
  CHECK(decimal_text(Rational(1) / 2, 6) == "0.5");
  CHECK(decimal_text(Rational(1'000'001) / 2'000'000, 4) == "0.5000");
  CHECK(decimal_text(Rational(99'999) / 10, 3) == "1.00e4");
  CHECK(decimal_text(Rational(12'346) / 10, 4) == "1.235e3");
  CHECK(decimal_text(1200, 6) == "1200");
}

TEST_CASE("integration undoes differentiation for powers, exponentials and waves") {
  const ex t = named_symbol("t");
  for (const std::string text :
       {"t^3*exp(a*t)", "t^2*sin(w*t)*cos(3*w*t + 1)", "exp(2*t)*t*sin(t)^2", "cosh(t)*exp(t)"}) {
    const Term term = to_term(expr(text), named_symbol("t"), 0, {std::nullopt, false});
    const ex integral = to_ex(integrate(term), t);
    CHECK_SAME(integral.diff(named_symbol("t")), expr(text));
    CHECK_SAME(integral.subs(t == 0), 0);
    CHECK_SAME(to_ex(differentiate(term), t), expr(text).diff(named_symbol("t")));
    CHECK_SAME(to_ex(taylor_expand(term, 5), t), taylor_polynomial(expr(text), 5));
  }
}

TEST_CASE("the Lie derivative agrees with GiNaC, for small and huge weights and many generators") {
  const GiNaC::symbol& x = named_symbol("x");
  const GiNaC::symbol& y = named_symbol("y");
  for (const std::string rate : {"x*y/(x + 2*y) - 3/7", "10^30*x^2 - y",
                                 "x*(a + b + c + d + f + g + h + k*y^200)", "10^14*x*y - 10^14*y^2"}) {
    const ex f = expr(rate);
    const ex g = expr("x - y*x");
    const LieDerivative along({{to_coefficient(x).generators()[0], to_coefficient(f)},
                               {to_coefficient(y).generators()[0], to_coefficient(g)}});
    ex expected = x;
    Coefficient found = to_coefficient(x);
    for (int n = 0; n < 4; ++n) {
      expected = (expected.diff(x) * f + expected.diff(y) * g).normal();
      found = along({found})[0];
    }
    CHECK_SAME(to_ex(found), expected);
  }
}

}  // namespace odeseries::test
