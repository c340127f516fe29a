#include "odeseries/algebra/layout.h"

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/inexact_constants.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/formula/plain_text.h"

namespace odeseries {
namespace {

using Formulas = std::vector<Formula>;

Formula integer_formula(const cln::cl_I& value) {
  const Formula size = Formula::number(decimal_digits(value));
  return cln::minusp(value) ? -size : size;
}

/// A polynomial with its common monomial divided out.
class Cofactor final : public PackedSum {
 public:
  Cofactor(Polynomial polynomial, const Polynomial::Exponents& common) : polynomial_(std::move(polynomial)) {
    const Polynomial::Exponents degrees = polynomial_.degrees();
    for (std::size_t i = 0; i < degrees.size(); ++i) {
      powers_.emplace_back(common[i], Formula::integer(1));
      for (unsigned long exponent = common[i]; exponent <= degrees[i]; ++exponent) {
        powers_[i].push_back(
            generator_power(polynomial_.generators()[i], static_cast<long>(exponent - common[i])));
      }
    }
  }

  void append_plain(std::string& text) const override {
    std::vector<std::vector<std::string>> texts;
    for (const Formulas& powers : powers_) {
      texts.emplace_back();
      for (const Formula& power : powers)
        texts.back().push_back(power.is_number("1") ? "" : '*' + plain(power));
    }
    polynomial_.append_plain(text, texts);
  }

  std::size_t size() const override { return polynomial_.size(); }
  Formulas terms() const override { return terms_with(integer_formula); }

  template <class NumberFormula>
  Formulas terms_with(NumberFormula number_formula) const {
    Formulas terms;
    polynomial_.for_each_term([&](const cln::cl_I& number, const Polynomial::Exponents& exponents) {
      Formulas factors{number_formula(number)};
      factors.reserve(exponents.size() + 1);
      for (std::size_t i = 0; i < exponents.size(); ++i) factors.push_back(powers_[i][exponents[i]]);
      terms.push_back(Formula::product(factors));
    });
    return terms;
  }

 private:
  Polynomial polynomial_;
  std::vector<Formulas> powers_;
};

Formula factor_formula(const Polynomial& base, long exponent) {
  if (base.size() == 1) return generator_power(base.used_generators().front(), exponent);
  return Formula::power(Formula::sum(Cofactor(base, Polynomial::Exponents(base.generators().size())).terms()),
                        Formula::integer(exponent));
}

/// With root^power / base^k as one power of the base in the divisor, as in 1/sqrt(pi) and 1/(1 +
/// exp(x))^(4/3).
std::optional<Formula> with_root_below(const Coefficient& value, const Generator& root, unsigned long power,
                                       const Digits& digits, const Formulas& inserted) {
  const Coefficient& base = *root.origin()->base;
  if (base.is_number() || value.denominator().empty()) return std::nullopt;
  const unsigned long count = power_in_denominator(base.numerator(), value);
  if (count == 0) return std::nullopt;
  const Formula rest = coefficient_formula(
      value * base.pow(static_cast<long>(count)) / Coefficient(root).pow(static_cast<long>(power)), digits,
      inserted);
  const Formula below = generator_power(root, static_cast<long>(count * root.root_index() - power));
  return Formula::fraction({rest}, {below});
}

Formula over_denominator(Formulas above, const Formula& rest, const Coefficient& value) {
  Formulas below;
  for (const auto& [base, exponent] : value.denominator()) {
    const auto origin = base.size() == 1 ? base.used_generators().front().origin() : std::nullopt;
    const bool exponential = origin && !origin->base;
    (exponential ? above : below)
        .push_back(factor_formula(base, static_cast<long>(exponent) * (exponential ? -1 : 1)));
  }
  above.push_back(rest);
  return Formula::fraction(above, below);
}

}  // namespace

Formula generator_power(const Generator& generator, long exponent) {
  if (exponent == 0) return Formula::integer(1);
  if (exponent != 1 && generator.origin()) return power_formula(*generator.origin(), exponent);
  return Formula::power(generator.formula(), Formula::integer(exponent));
}

Formula rational_formula(const Rational& value) {
  return Formula::fraction({integer_formula(cln::numerator(value))},
                           {integer_formula(cln::denominator(value))});
}

Formula decimal_formula(const cln::cl_R& value, int digits) {
  const Formula size = Formula::number(decimal_text(value, digits));
  return cln::minusp(value) ? -size : size;
}

Formula coefficient_formula(const Coefficient& value, const Digits& digits, const Formulas& inserted) {
  if (value.is_zero()) return Formula::integer(0);
  const auto number_formula = [&](const Rational& number) {
    return digits ? decimal_formula(number, *digits) : rational_formula(number);
  };
  // With one more digit, it may lie just between two decimals.
  if (const auto fraction = digits && value.inexact() != nullptr
                                ? as_short_decimal(*value.inexact(), *digits + 1)
                                : std::nullopt)
    return coefficient_formula(*fraction, digits, inserted);
  if (digits && !value.is_number() && value.is_constant()) {
    constexpr int spare_digits = 10;
    return Formula::product(
        {decimal_formula(approximate(value, *digits + spare_digits), *digits), Formula::product(inserted)});
  }
  const Polynomial& numerator = value.numerator();
  const bool distributed = digits && numerator.size() > 1;
  Formulas above{number_formula(distributed ? cln::signum(value.scale()) : value.scale())};
  const Polynomial::Exponents common = numerator.lowest_degrees();
  for (std::size_t i = 0; i < common.size(); ++i) {
    if (common[i] == 0 || numerator.generators()[i].root_index() == 0) continue;
    if (const auto merged = with_root_below(value, numerator.generators()[i], common[i], digits, inserted))
      return *merged;
  }
  for (std::size_t i = 0; i < common.size(); ++i)
    above.push_back(generator_power(numerator.generators()[i], static_cast<long>(common[i])));
  above.insert(above.end(), inserted.begin(), inserted.end());
  if (numerator.size() == 1) return over_denominator(above, Formula::integer(1), value);
  const auto rest = std::make_shared<const Cofactor>(numerator, common);
  if (!distributed) return over_denominator(above, Formula::sum(rest), value);
  const Rational size = cln::abs(value.scale());
  return over_denominator(
      above,
      Formula::sum(rest->terms_with([&](const cln::cl_I& number) { return number_formula(number * size); })),
      value);
}

Formula expanded_formula(const Coefficient& value) {
  if (!value.denominator().empty()) return coefficient_formula(value);
  Formulas terms;
  for (const Coefficient& part : value.monomials()) terms.push_back(coefficient_formula(part));
  if (terms.size() == 2 && terms[0].is(Formula::Kind::negation) && !terms[1].is(Formula::Kind::negation))
    std::swap(terms[0], terms[1]);
  return Formula::sum(std::move(terms));
}

Formula factored_formula(const Coefficient& value) {
  if (value.is_number()) return rational_formula(value.scale());
  bool negative = cln::minusp(value.scale());
  Formulas above{rational_formula(cln::abs(value.scale()))};
  for (const auto& [base, exponent] : value.numerator().factors()) {
    // -(a - b) reads better as b - a.
    const std::vector<Coefficient> terms = Coefficient(base).monomials();
    const bool mixed =
        std::ranges::any_of(terms, [](const Coefficient& term) { return cln::minusp(term.scale()); });
    if (negative && mixed && exponent == 1) {
      Formulas flipped = expanded_formula(-Coefficient(base)).operands();
      std::stable_partition(flipped.begin(), flipped.end(),
                            [](const Formula& term) { return !term.is(Formula::Kind::negation); });
      above.push_back(Formula::sum(flipped));
      negative = false;
    } else {
      above.push_back(factor_formula(base, static_cast<long>(exponent)));
    }
  }
  return over_denominator(above, Formula::integer(negative ? -1 : 1), value);
}

Formula power_formula(const Generator::Origin& origin, long multiple) {
  const Formula exponent = expanded_formula(origin.exponent->scaled(multiple));
  return origin.base ? Formula::power(expanded_formula(*origin.base), exponent)
                     : Formula::builtin("exp", exponent);
}

Formula with_decimals(const Formula& formula, int digits) {
  const auto inner = [&](const Formula& part) { return with_decimals(part, digits); };
  if (formula.is(Formula::Kind::sum) || formula.is(Formula::Kind::negation))
    return formula.with_operands(inner);
  const bool divides = formula.is(Formula::Kind::quotient);
  std::vector<Formula> above = (divides ? formula.operand(0) : formula).factors();
  std::vector<Formula> below = divides ? formula.operand(1).factors() : std::vector<Formula>();
  const auto take_number = [](std::vector<Formula>& factors) {
    if (factors.empty() || !factors[0].is(Formula::Kind::number)) return Rational(1);
    Rational number = cln::cl_I(factors[0].text().c_str());
    factors.erase(factors.begin());
    return number;
  };
  const Rational number = take_number(above) / take_number(below);
  for (Formula& factor : above) factor = factor.is(Formula::Kind::sum) ? inner(factor) : factor;
  above.insert(above.begin(), decimal_formula(number, digits));
  return Formula::fraction(above, below);
}

Formula elapsed_formula(const Model& model) {
  return Formula::sum(
      {Formula::symbol(model.variable().get_name()), expanded_formula(-to_coefficient(model.start_point()))});
}

Formulas basis_factors(const Basis& basis, const Formula& time) {
  Formulas factors{Formula::power(time, expanded_formula(basis.exponent()))};
  const auto call = [&](const char* name, const Coefficient& rate) {
    factors.push_back(Formula::builtin(name, Formula::product({coefficient_formula(rate), time})));
  };
  if (!basis.rate.is_zero()) call("exp", basis.rate);
  if (basis.wave != Wave::none) call(function_of(basis.wave).name, basis.frequency);
  return factors;
}

Formula term_formula(const Term& term, const Formula& time, const Digits& digits) {
  Formulas parts;
  for (const auto& [basis, coefficient] : term.entries())
    parts.push_back(coefficient_formula(coefficient, digits, basis_factors(basis, time)));
  return Formula::sum(std::move(parts));
}

}  // namespace odeseries
