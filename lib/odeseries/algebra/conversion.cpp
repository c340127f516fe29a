#include "odeseries/algebra/conversion.h"

#include <cmath>
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

/// Over one denominator, as a greatest common divisor for each term would cost far more than the products.
Rational value_at(const Polynomial& polynomial, const GiNaC::exvector& rationals) {
  const Polynomial::Exponents degrees = polynomial.degrees();
  std::vector<std::vector<cln::cl_I>> powers(degrees.size());
  cln::cl_I below = 1;
  for (std::size_t i = 0; i < degrees.size(); ++i) {
    const Rational value = to_rational(rationals[i]);
    powers[i].push_back(cln::numerator(cln::expt(Rational(cln::denominator(value)), cln::cl_I(degrees[i]))));
    below = below * powers[i][0];
    while (powers[i].size() <= degrees[i])
      powers[i].push_back(cln::exquo(powers[i].back(), cln::denominator(value)) * cln::numerator(value));
  }
  // Neighbouring terms begin with the same powers, whose products are kept.
  std::vector<cln::cl_I> products(degrees.size() + 1, 1);
  Polynomial::Exponents before;
  cln::cl_I above = 0;
  polynomial.for_each_term([&](const cln::cl_I& number, const Polynomial::Exponents& exponents) {
    for (auto i = static_cast<std::size_t>(std::ranges::mismatch(exponents, before).in1 - exponents.begin());
         i < exponents.size(); ++i)
      products[i + 1] = products[i] * powers[i][exponents[i]];
    before = exponents;
    above = above + number * products.back();
  });
  return above / Rational(below);
}

ex to_ex(const Polynomial& polynomial, const GiNaC::exmap& point) {
  GiNaC::exvector values;
  for (const Generator& generator : polynomial.generators())
    values.push_back(substituted(generator.value(), point));
  if (std::ranges::all_of(values, [](const ex& value) {
        return is_a<numeric>(value) && ex_to<numeric>(value).is_rational();
      })) {
    return numeric(value_at(polynomial, values));
  }
  std::vector<std::map<unsigned long, ex>> powers(polynomial.generators().size());
  GiNaC::exvector terms;
  polynomial.for_each_term([&](const cln::cl_I& number, const Polynomial::Exponents& exponents) {
    GiNaC::exvector factors{numeric(number)};
    for (std::size_t i = 0; i < exponents.size(); ++i) {
      if (exponents[i] == 0) continue;
      const auto [power, fresh] = powers[i].try_emplace(exponents[i]);
      if (fresh) power->second = GiNaC::pow(values[i], exponents[i]);
      factors.push_back(power->second);
    }
    terms.emplace_back(GiNaC::mul(factors));
  });
  return GiNaC::add(terms);
}

}  // namespace

Coefficient to_coefficient(const ex& e) {
  if (is_a<numeric>(e)) {
    if (!ex_to<numeric>(e).is_rational()) throw std::domain_error("is not real");
    return to_rational(e);
  }
  if (is_a<GiNaC::add>(e)) {
    return Coefficient::sum(mapped<Coefficient>(e, [](const ex& term) { return to_coefficient(term); }));
  }
  if (is_a<GiNaC::mul>(e)) {
    Coefficient product = 1;
    for (const ex& factor : e) product = product * to_coefficient(factor);
    return product;
  }
  if (is_a_power(e)) return raised(to_coefficient(e.op(0)), to_coefficient(e.op(1)));
  if (is_rounded(e)) return to_coefficient(e.op(0));
  if (is_abbreviation(e)) return to_coefficient(e.op(1));
  if (is_unspecified(e)) {
    std::vector<Coefficient> arguments;
    std::ranges::transform(e.begin(), e.end(), std::back_inserter(arguments), to_coefficient);
    return apply_unspecified(e, arguments);
  }
  if (const Builtin* function = builtin_of(e)) return apply_builtin(*function, to_coefficient(e.op(0)));
  return Coefficient(Generator(e, is_symbol(e) ? Formula::symbol(name_of(e)) : to_formula(e)));
}

bool is_cheap_to_expand(const ex& e) {
  constexpr double most_monomials = 5000;
  struct Size {
    double above;
    double below;
  };
  const std::function<Size(const ex&)> size_of = [&](const ex& part) -> Size {
    if (is_a_power(part) && is_a<numeric>(part.op(1))) {
      const Size base = size_of(part.op(0));
      const double exponent = ex_to<numeric>(part.op(1)).to_double();
      const double times = std::ceil(std::abs(exponent));
      const Size power{std::pow(base.above, times), std::pow(base.below, times)};
      return exponent > 0 ? power : Size{power.below, power.above};
    }
    const bool sum = is_a<GiNaC::add>(part);
    Size total{sum ? 0.0 : 1.0, 1};
    for (const ex& operand : part) {
      const Size own = size_of(operand);
      if (!sum && !is_a<GiNaC::mul>(part)) {
        if (!(own.above + own.below <= most_monomials)) return own;
        continue;
      }
      total = {sum ? total.above * own.below + own.above * total.below : total.above * own.above,
               total.below * own.below};
    }
    return total;
  };
  const Size size = size_of(e);
  return size.above + size.below <= most_monomials;
}

ex to_ex(const Coefficient& value, const GiNaC::exmap& point) {
  ex result = numeric(value.scale());
  if (value.is_number()) return result;
  result *= to_ex(value.numerator(), point);
  for (const auto& [base, exponent] : value.denominator()) result /= GiNaC::pow(to_ex(base, point), exponent);
  return result;
}

}  // namespace odeseries
