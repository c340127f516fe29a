#include "odeseries/algebra/constants/enclosure.h"

#include <stdexcept>

#include "odeseries/base/guard.h"
#include "odeseries/kernel/interval.h"

namespace odeseries {
namespace {

Ball enclose_call(const Builtin& function, const Ball& argument) {
  if (function.room(argument).sign() < 0) throw std::domain_error("is not real");
  return argument.call(function);
}

Ball enclose_located(const ex& number) {
  Ball known = enclose(number.op(0)).widened(enclose(number.op(1)).upper());
  Balls polynomial;
  for (const ex& coefficient : number.op(2)) polynomial.push_back(enclose(coefficient));
  if (polynomial.empty()) return known;
  const std::optional<Interval> root = around_root(polynomial, Interval(known));
  expect(root.has_value(), "a located number is a root of its polynomial");
  return Ball::hull(root->low(), root->high());
}

}  // namespace

Ball enclose(const ex& e, const SymbolValues& values) {
  if (is_a<numeric>(e)) {
    if (!ex_to<numeric>(e).is_real()) throw std::domain_error("is not real");
    return Ball(cln::realpart(ex_to<numeric>(e).to_cl_N()));
  }
  if (const auto given = values.find(e); given != values.end()) return given->second;
  if (e.is_equal(GiNaC::Pi)) return Ball::pi();
  if (is_a<GiNaC::add>(e) || is_a<GiNaC::mul>(e)) {
    Ball total = is_a<GiNaC::add>(e) ? 0 : 1;
    for (const ex& part : e)
      total = is_a<GiNaC::add>(e) ? total + enclose(part, values) : total * enclose(part, values);
    return total;
  }
  if (is_a_power(e)) {
    const Ball base = enclose(e.op(0), values);
    if (!is_integer(e.op(1)) && base.sign() < 0) throw std::domain_error("is not real");
    return base.pow(enclose(e.op(1), values));
  }
  if (is_located_number(e)) return enclose_located(e);
  if (const Builtin* function = builtin_of(e)) return enclose_call(*function, enclose(e.op(0), values));
  throw std::domain_error("has no value");
}

Ball enclose(const Polynomial& polynomial, const SymbolValues& values) {
  const Polynomial::Exponents degrees = polynomial.degrees();
  std::vector<std::map<unsigned long, Ball>> powers(degrees.size());
  for (std::size_t i = 0; i < degrees.size(); ++i) {
    if (degrees[i] > 0) powers[i][1] = enclose(polynomial.generators()[i].value(), values);
  }
  Ball total;
  polynomial.for_each_term([&](const cln::cl_I& number, const Polynomial::Exponents& exponents) {
    Ball term(number);
    for (std::size_t i = 0; i < exponents.size(); ++i) {
      if (exponents[i] == 0) continue;
      const auto [power, fresh] = powers[i].try_emplace(exponents[i]);
      if (fresh) power->second = powers[i][1].pow(Ball(cln::cl_I(exponents[i])));
      term = term * power->second;
    }
    total = total + term;
  });
  return total;
}

Ball enclose(const Coefficient& value, const SymbolValues& values) {
  if (value.inexact() != nullptr) return value.inexact()->ball();
  Ball result(value.scale());
  if (value.is_number()) return result;
  result = result * enclose(value.numerator(), values);
  for (const auto& [base, exponent] : value.denominator())
    result = result / enclose(base, values).pow(Ball(cln::cl_I(exponent)));
  return result;
}

ex as_located(const Ball& ball, const GiNaC::lst& polynomial) {
  if (!ball.is_finite()) throw std::domain_error("is infinite");
  if (ball.is_zero()) return 0;
  const auto exactly = [](const Ball& number) { return numeric(cln::rational(number.to_float())); };
  return located_number(exactly(ball), exactly(Ball(ball.radius())), polynomial);
}

}  // namespace odeseries
