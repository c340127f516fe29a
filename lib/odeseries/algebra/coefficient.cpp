#include "odeseries/algebra/coefficient.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/inexact_constants.h"
#include "odeseries/base/error.h"
#include "odeseries/base/guard.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/work_budget.h"

namespace odeseries {
namespace {

using Factors = std::vector<Factor>;

/// Walks two sorted lists together; `combine` takes the two exponents of a base, 0 where it is absent.
template <class Combine>
Factors merged(const Factors& left, const Factors& right, Combine combine) {
  Factors result;
  auto a = left.begin();
  auto b = right.begin();
  while (a != left.end() || b != right.end()) {
    const int order = a == left.end() ? 1 : b == right.end() ? -1 : a->base.compare(b->base);
    const unsigned long exponent = combine(order <= 0 ? a->exponent : 0, order >= 0 ? b->exponent : 0);
    if (exponent > 0) result.push_back({order <= 0 ? a->base : b->base, exponent});
    if (order <= 0) ++a;
    if (order >= 0) ++b;
  }
  return result;
}

Factors least_multiple(const Factors& left, const Factors& right) {
  return merged(left, right, [](unsigned long a, unsigned long b) { return std::max(a, b); });
}

Polynomial expanded(const Factors& factors) {
  Polynomial product = Polynomial::one();
  for (const auto& [base, exponent] : factors) product = product * base.pow(exponent);
  return product;
}

void cancel(Polynomial& numerator, Factors& denominator) {
  for (auto& [base, exponent] : denominator) {
    for (; exponent > 0 && !numerator.is_one(); --exponent) {
      auto quotient = numerator.divided_by(base);
      if (!quotient) break;
      numerator = std::move(*quotient);
    }
  }
  std::erase_if(denominator, [](const Factor& factor) { return factor.exponent == 0; });
}

unsigned long total_exponent(const Coefficient& value) {
  unsigned long total = 0;
  for (const Factor& factor : value.denominator()) total += factor.exponent;
  return total;
}

/// multiple * numerator / denominator, not in lowest terms.
struct Summand {
  cln::cl_I multiple;
  Polynomial numerator;
  Factors denominator;
};

Summand sum_by_halves(std::span<const Summand> parts) {
  if (parts.size() == 1) return parts[0];
  const Summand a = sum_by_halves(parts.first(parts.size() / 2));
  const Summand b = sum_by_halves(parts.subspan(parts.size() / 2));
  const Factors common = least_multiple(a.denominator, b.denominator);
  const auto widened = [&](const Summand& part) {
    Polynomial product = part.numerator;
    for (const auto& [base, exponent] : merged(common, part.denominator, std::minus{})) {
      const Polynomial factor = base.pow(exponent);
      if (static_cast<double>(product.size()) * static_cast<double>(factor.size()) >
          limits::expanded_monomials) {
        throw LimitError("an exact coefficient grows too large over its common denominator",
                         "lower --order, give some symbols values with --set, or use eval for numbers");
      }
      product = product * factor;
    }
    return product;
  };
  return {1, Polynomial::combination(a.multiple, widened(a), b.multiple, widened(b)), common};
}

bool has_inexact(const Coefficient::Pairs& pairs) {
  return std::ranges::any_of(pairs, [](const auto& pair) {
    return pair.first->inexact() != nullptr || pair.second->inexact() != nullptr;
  });
}

void require_expandable(const Polynomial& base, const Rational& scale, double exponent) {
  const auto size = static_cast<double>(base.size());
  double by_degree = 1;
  double highest = 1;
  for (const unsigned long degree : base.degrees()) {
    by_degree *= static_cast<double>(degree) * exponent + 1;
    highest = std::max(highest, static_cast<double>(degree));
  }
  const double by_choice =
      std::exp(std::lgamma(size + exponent) - std::lgamma(size) - std::lgamma(exponent + 1));
  const auto bits =
      static_cast<double>(cln::integer_length(cln::abs(cln::numerator(scale)) * cln::denominator(scale)) - 1);
  constexpr double largest_degree_or_bits = 1e8;
  if (std::min(by_degree, by_choice) > limits::expanded_monomials ||
      std::max(highest, bits) * exponent > largest_degree_or_bits) {
    throw LimitError("a power is too large to multiply out",
                     "lower its exponent, or give its symbols values");
  }
}

/// 1/factor for an irreducible factor that holds a root, if the root can leave the denominator. Unless
/// `always`, it leaves only where that brings in no zero that was not there.
std::optional<Coefficient> inverse_without_root(const Polynomial& factor, bool always) {
  const Coefficient value(factor);
  for (const Generator& root : factor.used_generators()) {
    if (root.root_index() == 0) continue;
    if (factor.size() == 1) return Coefficient(root).pow(root.root_index() - 1) / *root.origin()->base;
    if (root.root_index() != 2 || !(always || value.is_constant())) continue;
    const Coefficient conjugate =
        value - 2 * Coefficient(root) * Coefficient(factor.coefficients_in(root).back().second);
    const Coefficient norm = value * conjugate;
    const auto roots_in = [](const Coefficient& c) {
      return std::ranges::count_if(c.generators(), &Generator::root_index);
    };
    if (!may_vanish(norm) && roots_in(norm) < roots_in(value)) return conjugate * norm.rationalised_inverse();
  }
  return std::nullopt;
}

}  // namespace

Coefficient::Coefficient(Polynomial numerator, const Rational& scale, Factors denominator) {
  auto [content, primitive] = std::move(numerator).split_content();
  scale_ = scale * content;
  if (is_zero()) return;
  expect(std::ranges::adjacent_find(
             denominator, [](const Factor& a, const Factor& b) { return a.base.compare(b.base) >= 0; }) ==
             denominator.end(),
         "the factors of a denominator are sorted and distinct");
  numerator_ = std::move(primitive);
  denominator_ = std::move(denominator);
  cancel(numerator_, denominator_);
  reduce_roots();
}

Coefficient::Coefficient(Inexact value) : scale_(value.is_zero() ? 0 : 1) {
  if (!is_zero()) inexact_ = std::make_shared<const Inexact>(std::move(value));
}

void Coefficient::reduce_roots() {
  for (const Generator& root : numerator_.generators()) {
    const unsigned index = root.root_index();
    if (index == 0 || numerator_.degree(root) < index) continue;
    std::vector<Coefficient> parts;
    for (const auto& [power, part] : numerator_.coefficients_in(root)) {
      parts.push_back(Coefficient(part * Polynomial(root).pow(power % index), scale_, denominator_) *
                      root.origin()->base->pow(static_cast<long>(power / index)));
    }
    *this = sum(std::move(parts));
    return;
  }
}

std::vector<Generator> Coefficient::generators() const {
  std::vector<Generator> all = numerator().used_generators();
  for (const Factor& factor : denominator_)
    std::ranges::copy(factor.base.used_generators(), std::back_inserter(all));
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

bool Coefficient::is_constant() const {
  return inexact_ || is_number() || std::ranges::all_of(generators(), &Generator::is_constant);
}

std::size_t Coefficient::bytes() const {
  if (inexact_) return sizeof(Inexact) + inexact_->bits() / 8;
  return numerator_.bytes() +
         (cln::integer_length(cln::numerator(scale_)) + cln::integer_length(cln::denominator(scale_))) / 8;
}

Coefficient Coefficient::sum(std::vector<Coefficient> parts) {
  std::erase_if(parts, [](const Coefficient& part) { return part.is_zero(); });
  if (parts.size() <= 1) return parts.empty() ? 0 : std::move(parts[0]);
  if (const auto rough = std::ranges::find_if(parts, &Coefficient::inexact); rough != parts.end()) {
    Inexact total = *rough->inexact_;
    for (const Coefficient& part : parts) {
      if (&part != &*rough)
        total = part.inexact_ ? total + *part.inexact_ : total + as_inexact(part, total.bits());
    }
    return Coefficient(std::move(total));
  }
  cln::cl_I below = 1;
  for (const Coefficient& part : parts) below = cln::lcm(below, cln::denominator(part.scale_));
  spend_work(static_cast<double>(parts.size()) *
             (1 + std::pow(static_cast<double>(cln::integer_length(below)) / 200, 1.5)));
  const auto whole = [&](const Coefficient& part) {
    return cln::numerator(part.scale_) * cln::exquo(below, cln::denominator(part.scale_));
  };
  if (std::ranges::all_of(parts, &Coefficient::is_number)) {
    cln::cl_I above = 0;
    for (const Coefficient& part : parts) above = above + whole(part);
    return above / Rational(below);
  }
  // Neighbours in this order have like denominators, so each is multiplied by little to meet the other.
  std::ranges::stable_sort(parts, {}, total_exponent);
  std::vector<Summand> summands;
  for (const Coefficient& part : parts) summands.push_back({whole(part), part.numerator_, part.denominator_});
  Summand total = sum_by_halves(summands);
  return Coefficient(std::move(total.numerator), 1 / Rational(below), std::move(total.denominator));
}

Coefficient operator+(const Coefficient& a, const Coefficient& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  if (a.inexact_ && b.inexact_) return Coefficient(*a.inexact_ + *b.inexact_);
  return a.is_number() && b.is_number() ? Coefficient(a.scale_ + b.scale_) : Coefficient::sum({a, b});
}

Coefficient Coefficient::scaled(const Rational& factor) const {
  if (cln::zerop(factor)) return 0;
  if (inexact_) return factor == 1 ? *this : Coefficient(inexact_->scaled(factor));
  Coefficient result = *this;
  result.scale_ = scale_ * factor;
  return result;
}

Coefficient operator*(const Coefficient& a, const Coefficient& b) {
  if (a.is_number()) return b.scaled(a.scale_);
  if (b.is_number()) return a.scaled(b.scale_);
  if (a.inexact_ && b.inexact_) return Coefficient(*a.inexact_ * *b.inexact_);
  if (a.inexact_) return Coefficient(*a.inexact_ * as_inexact(b, a.inexact_->bits()));
  return b.inexact_ ? b * a : std::move(Coefficient::products({{&a, &b}})[0]);
}

std::vector<Coefficient> Coefficient::products(const Pairs& pairs) {
  if (has_inexact(pairs))
    return mapped<Coefficient>(pairs, [](const auto& pair) { return *pair.first * *pair.second; });
  std::vector<Coefficient> results;
  std::vector<std::pair<Polynomial, Polynomial>> numerators;
  results.reserve(pairs.size());
  numerators.reserve(pairs.size());
  for (const auto& [a, b] : pairs) {
    Coefficient& product = results.emplace_back(a->scale_ * b->scale_);
    auto& [left, right] = product.is_zero() ? numerators.emplace_back(Polynomial::one(), Polynomial::one())
                                            : numerators.emplace_back(a->numerator_, b->numerator_);
    if (product.is_zero() || (a->denominator_.empty() && b->denominator_.empty())) continue;
    Factors below_left = a->denominator_;
    Factors below_right = b->denominator_;
    cancel(left, below_right);
    cancel(right, below_left);
    product.denominator_ = product_of(below_left, below_right);
  }
  std::vector<Polynomial> above = Polynomial::products(numerators);
  for (std::size_t i = 0; i < results.size(); ++i) {
    results[i].numerator_ = std::move(above[i]);
    results[i].reduce_roots();
  }
  return results;
}

Coefficient Coefficient::sum_of_products(const Pairs& pairs) {
  if (!has_inexact(pairs)) return sum(products(pairs));
  std::vector<Coefficient> parts;
  std::vector<std::pair<const Inexact*, const Inexact*>> balls;
  for (const auto& [a, b] : pairs) {
    a->inexact_ && b->inexact_ ? void(balls.emplace_back(a->inexact(), b->inexact()))
                               : parts.push_back(*a * *b);
  }
  if (!balls.empty()) parts.emplace_back(Inexact::sum_of_products(balls, balls[0].first->bits()));
  return sum(std::move(parts));
}

Coefficient operator/(const Coefficient& a, const Coefficient& b) {
  if (a.inexact_ || b.inexact_) return a * b.inverse();
  if (decide_zero(b)) throw std::domain_error("divides by zero");
  // An exact division spares the factoring of b.
  if (const auto quotient = a.numerator_.divided_by(b.numerator_)) {
    return Coefficient(*quotient, a.scale_ / b.scale_, a.denominator_) *
           Coefficient(expanded(b.denominator_));
  }
  return a * b.inverse();
}

Coefficient Coefficient::inverse(bool clear_all_roots) const {
  if (inexact_) return inexact_power(*inexact_, -1);
  if (decide_zero(*this)) throw std::domain_error("divides by zero");
  Factors below;
  Coefficient freed = 1;
  for (const Factor& factor : numerator_.factors()) {
    if (const auto rationalised = inverse_without_root(factor.base, clear_all_roots)) {
      freed = freed * rationalised->pow(static_cast<long>(factor.exponent));
    } else {
      below.push_back(factor);
    }
  }
  return freed * Coefficient(expanded(denominator_), 1 / scale_, std::move(below));
}

Coefficient Coefficient::pow(long exponent) const {
  if (exponent < 0) return inverse().pow(-exponent);
  if (exponent == 0) return 1;
  if (exponent == 1 || is_zero()) return *this;
  if (inexact_) return inexact_power(*inexact_, Rational(exponent));
  require_expandable(numerator_, scale_, static_cast<double>(exponent));
  Coefficient result = cln::expt(scale_, cln::cl_I(exponent));
  result.numerator_ = numerator_.pow(exponent);
  for (const Factor& factor : denominator_)
    result.denominator_.push_back({factor.base, factor.exponent * exponent});
  result.reduce_roots();
  return result;
}

std::vector<Coefficient> Coefficient::monomials() const {
  std::vector<Coefficient> parts;
  if (is_zero()) return parts;
  numerator().for_each_term([&](const cln::cl_I& number, const Polynomial::Exponents& exponents) {
    Polynomial monomial = Polynomial::one();
    for (std::size_t i = 0; i < exponents.size(); ++i) {
      if (exponents[i] > 0) monomial = monomial * Polynomial(numerator_.generators()[i]).pow(exponents[i]);
    }
    parts.emplace_back(monomial, scale_ * number, denominator_);
  });
  return parts;
}

int Coefficient::compare(const Coefficient& other) const {
  if (is_zero() || other.is_zero()) return static_cast<int>(other.is_zero()) - static_cast<int>(is_zero());
  if (is_number() && other.is_number() && cln::minusp(scale_) && cln::minusp(other.scale_))
    return static_cast<int>(cln::compare(other.scale_, scale_));
  if (inexact_ || other.inexact_) {
    const auto key = [](const Coefficient& one) { return one.inexact_ ? one.inexact_->image() + 1 : 0; };
    return static_cast<int>(key(*this) > key(other)) - static_cast<int>(key(*this) < key(other));
  }
  if (const int order = numerator_.compare(other.numerator_); order != 0) return order;
  if (denominator_.size() != other.denominator_.size())
    return denominator_.size() < other.denominator_.size() ? -1 : 1;
  for (std::size_t i = 0; i < denominator_.size(); ++i) {
    const Factor& theirs = other.denominator_[i];
    if (const int order = denominator_[i].base.compare(theirs.base); order != 0) return order;
    if (denominator_[i].exponent != theirs.exponent)
      return denominator_[i].exponent < theirs.exponent ? -1 : 1;
  }
  const auto by_size = static_cast<int>(cln::compare(cln::abs(scale_), cln::abs(other.scale_)));
  return by_size != 0 ? by_size : static_cast<int>(cln::compare(other.scale_, scale_));
}

CommonDenominator common_denominator(const std::vector<Coefficient>& parts) {
  Factors factors;
  cln::cl_I number = 1;
  for (const Coefficient& part : parts) {
    factors = least_multiple(factors, part.denominator());
    number = cln::lcm(number, cln::denominator(part.scale()));
  }
  return {Coefficient(expanded(factors), number), factors};
}

Factors product_of(const Factors& left, const Factors& right) { return merged(left, right, std::plus{}); }

unsigned long power_in_denominator(Polynomial base, const Coefficient& value) {
  std::optional<unsigned long> count;
  for (const auto& [factor, exponent] : value.denominator()) {
    unsigned long share = 0;
    for (; const std::optional<Polynomial> quotient = base.divided_by(factor); ++share) base = *quotient;
    if (share > 0) count = std::min<unsigned long>(count.value_or(exponent), exponent / share);
  }
  return base.is_one() ? count.value_or(0) : 0;
}

Polynomial as_polynomial(const Coefficient& value) {
  expect(value.denominator().empty() && cln::denominator(value.scale()) == 1,
         "a value whose denominators were cleared has none");
  return value.numerator() * Polynomial(cln::numerator(value.scale()));
}

std::vector<std::vector<Coefficient>> monic_factors(const Coefficient& value, const Generator& variable) {
  std::vector<std::vector<Coefficient>> factors;
  for (const auto& [base, multiplicity] : value.numerator().factors()) {
    std::vector<Coefficient> coefficients(base.degree(variable) + 1);
    if (coefficients.size() == 1) continue;
    const Coefficient leading(base.coefficients_in(variable).back().second);
    for (const auto& [power, part] : base.coefficients_in(variable))
      coefficients[power] = Coefficient(part) / leading;
    factors.insert(factors.end(), multiplicity, coefficients);
  }
  return factors;
}

}  // namespace odeseries
