#include "odeseries/compare/printed_term.h"

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/base/error.h"
#include "odeseries/base/limits.h"
#include "odeseries/compare/long_sum_values.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/structure.h"

namespace odeseries {
namespace {

/// The function of time that multiplies each product of decimals.
using ByDecimals = std::map<DecimalProduct, Term>;

Rational printed_value(const DecimalProduct& decimals) {
  Rational value = 1;
  for (const Decimal& decimal : decimals) value = value * decimal.value;
  return value;
}

Term printed_value(const ByDecimals& parts) {
  std::vector<Term> terms;
  for (const auto& [decimals, term] : parts) terms.push_back(Coefficient(printed_value(decimals)) * term);
  return Term::sum(terms);
}

ByDecimals collected(const std::map<DecimalProduct, std::vector<Term>>& alike) {
  ByDecimals total;
  for (const auto& [decimals, terms] : alike) total.emplace(decimals, Term::sum(terms));
  return total;
}

ByDecimals product(const ByDecimals& a, const ByDecimals& b) {
  constexpr double most_decimal_pairs = 1e6;
  double pairs = 1;
  Rational degree = 0;
  for (const ByDecimals* side : {&a, &b}) {
    double monomials = 0;
    Rational highest = 0;
    for (const auto& entry : *side) {
      monomials += static_cast<double>(entry.second.monomial_count());
      highest = cln::max(highest, entry.second.degree());
    }
    pairs *= monomials;
    degree = degree + highest;
  }
  if (pairs > limits::expanded_monomials || degree > limits::exponent ||
      static_cast<double>(a.size() * b.size()) > most_decimal_pairs)
    throw LimitError("the claim is too large to multiply out", "write it as a sum of powers");
  std::map<DecimalProduct, std::vector<Term>> alike;
  for (const auto& [first, left] : a) {
    for (const auto& [second, right] : b) {
      DecimalProduct both;
      std::merge(first.begin(), first.end(), second.begin(), second.end(), std::back_inserter(both));
      alike[both].push_back(left * right);
    }
  }
  return collected(alike);
}

ByDecimals whole_power(const ByDecimals& base, int exponent) {
  if (exponent == 1) return base;
  const ByDecimals half = whole_power(base, exponent / 2);
  return exponent % 2 == 0 ? product(half, half) : product(product(half, half), base);
}

/// Made of numbers alone, by sums, products and powers.
bool is_arithmetic(const ex& e) {
  if (is_a<numeric>(e) || is_rounded(e)) return true;
  return (is_a<GiNaC::add>(e) || is_a<GiNaC::mul>(e) || (is_a_power(e) && is_integer(e.op(1)))) &&
         std::all_of(e.begin(), e.end(), is_arithmetic);
}

class Multiplier {
 public:
  Multiplier(const Claim& claim, const Model& model) : claim_(claim), model_(model) {
    const std::vector<Coefficient> sums = values_of(claim.long_sums);
    for (std::size_t k = 0; k < sums.size(); ++k)
      names_.emplace(claim.long_sums.sums[k].name, ByDecimals{{{}, Term(sums[k])}});
    for (const ClaimDefinition& definition : claim.definitions)
      names_.emplace(definition.name, at(definition.at, definition.value));
  }

  ByDecimals at(const Position& position, const ex& value) const {
    try {
      return multiplied_out(value, is_calculation(value));
    } catch (const TermError& error) {
      position.fail("a claim is a finite sum of powers, exponentials, sines and cosines of " +
                        model_.variable().get_name() + ", and " + plain(error.term()) + " is none",
                    "multiply it out, or give --order N to check its expansion through that power");
    } catch (const std::domain_error& error) {
      position.fail(std::string("this claim ") + error.what());
    }
  }

 private:
  /// Whether it works with several numbers. A lone decimal may be a rounded result that only looks like one
  /// of the model's.
  static bool is_calculation(const ex& e) {
    if (!is_a<GiNaC::mul>(e) || e.nops() != 2 || !is_rounded(e.op(0)) || !is_a<numeric>(e.op(1)))
      return is_arithmetic(e) && !is_rounded(e);
    // 1.00 * 10^6 is one number.
    const Rational factor = to_rational(e.op(1));
    const std::string digits = decimal_digits(cln::numerator(factor) * cln::denominator(factor));
    return digits[0] != '1' || digits.find_first_not_of('0', 1) != std::string::npos;
  }

  /// Whether it is the time since the start, with the start in decimals.
  bool is_elapsed_time(const ex& sum) const {
    const ex start = model_.variable() - sum;
    const ex decimal = is_rounded(start) ? start : -start;
    if (!is_rounded(decimal) || model_.start_point().is_zero()) return false;
    const Coefficient gap = to_coefficient(start - model_.start_point());
    return gap.is_constant() && sign_of(gap * gap - to_coefficient(decimal.op(1)).pow(2)) < 0;
  }

  ByDecimals multiplied_out(const ex& e, bool calculating) const {
    if (is_rounded(e)) {
      if (calculating && !e.op(0).is_zero() && claim_.models_numbers.contains(e.op(0)))
        return {{{}, Term(to_coefficient(e))}};
      return {{{{static_cast<std::size_t>(to_int(e.op(2))), to_rational(e.op(0)), to_rational(e.op(1))}},
               Term(1)}};
    }
    if (const auto named = names_.find(e); named != names_.end()) return named->second;
    const auto needs_care = [&](const ex& part) {
      return is_rounded(part) || part.is_equal(model_.variable()) ||
             (is_symbol(part) && names_.contains(part));
    };
    if (!contains(e, needs_care)) return {{{}, Term(to_coefficient(e))}};
    if (is_a<GiNaC::add>(e)) return of_sum(e, calculating);
    if (is_a<GiNaC::mul>(e)) {
      GiNaC::exvector numbers;
      std::copy_if(e.begin(), e.end(), std::back_inserter(numbers), is_arithmetic);
      const bool with_numbers = calculating || is_calculation(GiNaC::mul(numbers));
      ByDecimals total{{{}, Term(1)}};
      for (const ex& factor : e)
        total = product(total, multiplied_out(factor, with_numbers && is_arithmetic(factor)));
      return total;
    }
    if (is_a_power(e) && e.op(1).info(GiNaC::info_flags::posint) && is_a<numeric>(e.op(1)))
      return whole_power(multiplied_out(e.op(0), calculating || is_arithmetic(e)), to_int(e.op(1)));
    GiNaC::exmap values;
    for (const GiNaC::symbol& symbol : symbols_of({e})) {
      if (names_.contains(symbol))
        values[symbol] = to_ex(printed_value(names_.at(symbol)), elapsed_time(model_));
    }
    const ex whole = substituted(e, values);
    return {{{},
             whole.has(model_.variable())
                 ? to_term(whole, model_.variable(), model_.start_point(), {std::nullopt, true})
                 : Term(to_coefficient(whole))}};
  }

  ByDecimals of_sum(const ex& sum, bool calculating) const {
    if (sum.nops() == 2 && is_elapsed_time(sum)) return {{{}, monomial(1, 1)}};
    if (sum.nops() == 2 && is_elapsed_time(-sum)) return {{{}, monomial(-1, 1)}};
    std::map<DecimalProduct, std::vector<Term>> alike;
    for (const ex& term : sum) {
      for (auto& [decimals, part] : multiplied_out(term, calculating))
        alike[decimals].push_back(std::move(part));
    }
    return collected(alike);
  }

  const Claim& claim_;
  const Model& model_;
  std::map<ex, ByDecimals, GiNaC::ex_is_less> names_;
};

}  // namespace

std::vector<PrintedTerm> printed_terms(const Claim& claim, const Model& model) {
  const Multiplier multiplier(claim, model);
  std::vector<PrintedTerm> terms;
  for (const ClaimLine& line : claim.lines) {
    const ByDecimals parts = multiplier.at(line.at, line.value);
    PrintedTerm& printed = terms.emplace_back(PrintedTerm{printed_value(parts), {}});
    for (const auto& [decimals, term] : parts) {
      for (const auto& [basis, coefficient] : term.entries())
        printed.coefficients[basis].emplace(decimals, coefficient);
    }
  }
  return terms;
}

}  // namespace odeseries
