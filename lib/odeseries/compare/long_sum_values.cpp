#include "odeseries/compare/long_sum_values.h"

#include <set>
#include <span>

#include "odeseries/algebra/conversion.h"
#include "odeseries/base/guard.h"
#include "odeseries/base/lists.h"

namespace odeseries {
namespace {

/// Multiplies factors that are powers of generators by adding their exponents.
class MonomialTable {
 public:
  explicit MonomialTable(const GiNaC::exvector& factors)
      : factors_(mapped<Coefficient>(factors, to_coefficient)) {
    std::set<Generator> all;
    for (const Coefficient& factor : factors_) {
      if (is_monomial(factor)) std::ranges::copy(factor.generators(), std::inserter(all, all.end()));
    }
    generators_.assign(all.begin(), all.end());
    for (const Coefficient& factor : factors_) {
      auto& own = powers_.emplace_back();
      for (const Generator& part : is_monomial(factor) ? factor.generators() : std::vector<Generator>())
        own.emplace_back(std::lower_bound(generators_.begin(), generators_.end(), part) - generators_.begin(),
                         factor.numerator().degree(part));
    }
  }

  Coefficient value_of(const LongSum& sum) const {
    std::vector<Coefficient> parts;
    std::vector<Rational> numbers;
    std::vector<std::pair<cln::cl_I, Polynomial::Exponents>> terms;
    cln::cl_I below = 1;
    std::size_t first = 0;
    for (const auto& [written, end] : sum.monomials) {
      poll_cancellation();
      const auto indices = std::span(sum.factors).first(end).subspan(std::exchange(first, end));
      if (!std::ranges::all_of(indices, [&](std::uint32_t k) { return is_monomial(factors_[k]); })) {
        Coefficient& product = parts.emplace_back(written);
        for (const std::uint32_t k : indices) product = product * factors_[k];
        continue;
      }
      Rational& number = numbers.emplace_back(written);
      Polynomial::Exponents& exponents = terms.emplace_back(0, generators_.size()).second;
      for (const std::uint32_t k : indices) {
        if (factors_[k].scale() != 1) number = number * factors_[k].scale();
        for (const auto& [place, power] : powers_[k]) exponents[place] += power;
      }
      if (cln::denominator(number) != 1) below = cln::lcm(below, cln::denominator(number));
    }
    for (std::size_t k = 0; k < terms.size(); ++k) terms[k].first = cln::numerator(numbers[k] * below);
    parts.emplace_back(Polynomial(generators_, terms), 1 / Rational(below));
    return Coefficient::sum(std::move(parts));
  }

 private:
  static bool is_monomial(const Coefficient& factor) {
    return factor.denominator().empty() && factor.numerator().size() == 1;
  }

  std::vector<Coefficient> factors_;
  std::vector<Generator> generators_;
  /// For each factor, the place and the power of each of its generators.
  std::vector<std::vector<std::pair<std::size_t, unsigned long>>> powers_;
};

}  // namespace

std::vector<Coefficient> values_of(const LongSums& long_sums) {
  const MonomialTable table(long_sums.factors);
  return mapped<Coefficient>(long_sums.sums, [&](const LongSum& sum) { return table.value_of(sum); });
}

}  // namespace odeseries
