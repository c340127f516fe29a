#include "odeseries/algebra/term.h"

#include <algorithm>
#include <span>

#include "odeseries/algebra/ball_products.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/inexact_constants.h"
#include "odeseries/algebra/packed_products.h"
#include "odeseries/base/guard.h"
#include "odeseries/base/lists.h"

namespace odeseries {
namespace {

using Entries = std::vector<Term::Entry>;

Term::Precision coarser(const Term::Precision& a, const Term::Precision& b) {
  return a && b ? cln::min(*a, *b) : a ? a : b;
}

/// Sorts entries that come in a few rising runs, as those of sums and derivatives do.
void merge_runs(std::vector<Term::Entry*>& entries) {
  const auto is_before = [](const Term::Entry* a, const Term::Entry* b) { return a->basis < b->basis; };
  std::vector<std::vector<Term::Entry*>::iterator> ends{entries.begin()};
  while (ends.back() != entries.end())
    ends.push_back(std::is_sorted_until(ends.back(), entries.end(), is_before));
  for (std::size_t step = 1; step + 1 < ends.size(); step *= 2) {
    for (std::size_t k = 0; k + step + 1 < ends.size(); k += 2 * step)
      std::inplace_merge(ends[k], ends[k + step], ends[std::min(k + 2 * step, ends.size() - 1)], is_before);
  }
}

/// Keeps frequencies positive, so that each wave has one basis.
void append_wave(Entries& entries, Basis basis, Wave wave, const Coefficient& frequency,
                 const Coefficient& coefficient) {
  if (vanishes(frequency)) {
    basis.wave = Wave::none;
    basis.frequency = 0;
    if (wave != Wave::sine) entries.push_back({std::move(basis), coefficient});
    return;
  }
  const bool mirrored = cln::minusp(frequency.scale());
  basis.wave = wave;
  basis.frequency = mirrored ? -frequency : frequency;
  entries.push_back({std::move(basis), mirrored && wave == Wave::sine ? -coefficient : coefficient});
}

void append_product(Entries& entries, const Basis& a, const Basis& b, const Coefficient& coefficient) {
  Basis basis = (a.wave == Wave::none ? b : a).times_power(a.wave == Wave::none ? a : b);
  if (!a.rate.is_zero() || !b.rate.is_zero()) basis.rate = a.rate + b.rate;
  if (vanishes(basis.rate)) basis.rate = 0;
  if (a.wave == Wave::none || b.wave == Wave::none) return entries.push_back({std::move(basis), coefficient});
  const Coefficient half = coefficient.scaled(Rational(1) / 2);
  const Wave wave = a.wave == b.wave ? Wave::cosine : Wave::sine;
  const bool both_sines = a.wave == Wave::sine && b.wave == Wave::sine;
  append_wave(entries, basis, wave, a.frequency + b.frequency, both_sines ? -half : half);
  append_wave(entries, basis, wave, a.frequency - b.frequency,
              b.wave == Wave::sine && !both_sines ? -half : half);
}

}  // namespace

Basis Basis::of_power(const Coefficient& exponent) {
  if (exponent.is_number()) return {exponent.scale(), 0, exponent.scale()};
  Basis basis;
  for (const Coefficient& part : exponent.monomials()) {
    basis.weight = basis.weight + part.scale();
    if (part.is_number()) basis.power = part.scale();
  }
  basis.symbolic_power = exponent - basis.power;
  return basis;
}

Basis Basis::times_power(const Basis& other) const {
  Basis result = *this;
  result.power = power + other.power;
  result.weight = weight + other.weight;
  if (!other.symbolic_power.is_zero()) result.symbolic_power = symbolic_power + other.symbolic_power;
  return result;
}

int Basis::compare(const Basis& other) const {
  if (const auto order = static_cast<int>(cln::compare(weight, other.weight)); order != 0) return order;
  if (const auto order = static_cast<int>(cln::compare(power, other.power)); order != 0) return order;
  for (const auto member : {&Basis::symbolic_power, &Basis::rate, &Basis::frequency}) {
    if (const int order = (this->*member).compare(other.*member); order != 0) return order;
  }
  return static_cast<int>(wave) - static_cast<int>(other.wave);
}

Term::Term(Entries entries, Precision precision) : precision_(std::move(precision)) {
  std::vector<Entry*> rising;
  for (Entry& entry : entries) {
    if (!entry.coefficient.is_zero() && (!precision_ || entry.basis.weight <= *precision_))
      rising.push_back(&entry);
  }
  merge_runs(rising);
  entries_.reserve(rising.size());
  for (auto next = rising.begin(); next != rising.end();) {
    Entry& first = **next++;
    const auto end =
        std::find_if(next, rising.end(), [&](const Entry* other) { return other->basis != first.basis; });
    if (end - next == 1) first.coefficient = first.coefficient + (*next)->coefficient;
    if (end - next > 1)
      first.coefficient =
          Coefficient::sum(mapped<Coefficient>(std::span(next - 1, end), &Entry::coefficient));
    next = end;
    if (const Inexact* ball = first.coefficient.inexact()) bits_ = ball->bits();
    if (!first.coefficient.is_zero()) entries_.push_back(std::move(first));
  }
}

bool Term::is_constant() const {
  return is_exact() && (entries_.empty() || (entries_.size() == 1 && entries_[0].basis == Basis{}));
}

bool Term::is_power_series() const {
  return std::ranges::all_of(entries_, [](const Entry& entry) { return entry.basis.is_power(); });
}

Coefficient Term::coefficient(const Basis& basis) const {
  const auto found = std::ranges::lower_bound(entries_, basis, std::less{}, &Entry::basis);
  return found != entries_.end() && found->basis == basis ? found->coefficient : 0;
}

std::size_t Term::bytes() const {
  std::size_t total = 0;
  for (const Entry& entry : entries_) total += sizeof(Entry) + entry.coefficient.bytes();
  return total;
}

std::size_t Term::monomial_count() const {
  std::size_t total = 0;
  for (const Entry& entry : entries_)
    total += entry.coefficient.inexact() != nullptr ? 1 : entry.coefficient.numerator().size();
  return total;
}

Term Term::sum(const std::vector<Term>& parts) {
  Entries entries;
  Precision precision;
  std::size_t count = 0;
  for (const Term& part : parts) count += part.entries_.size();
  entries.reserve(count);
  for (const Term& part : parts) {
    entries.insert(entries.end(), part.entries_.begin(), part.entries_.end());
    precision = coarser(precision, part.precision_);
  }
  return {std::move(entries), precision};
}

Term Term::sum_of_products(const Pairs& pairs) {
  Precision precision;
  Rounding bits;
  for (const auto& [a, b] : pairs) {
    bits = std::max({bits, a->bits_, b->bits_});
    if (!a->is_zero() && !b->is_zero()) precision = coarser(precision, coarser(a->precision_, b->precision_));
  }
  if (std::optional<Term> quick =
          bits ? BallProducts::sum(pairs, precision, *bits) : packed_sum_of_products(pairs))
    return std::move(*quick);
  // Entries are multiplied one weight at a time, so only that weight's products are in memory at once.
  std::map<Rational, std::vector<std::pair<const Entry*, const Entry*>>> levels;
  for (const auto& [a, b] : pairs) {
    for (const Entry& left : a->entries_) {
      for (const Entry& right : b->entries_) {
        const Rational weight = left.basis.weight + right.basis.weight;
        if (precision && weight > *precision) break;
        levels[weight].emplace_back(&left, &right);
      }
    }
  }
  Entries total;
  for (const auto& level : levels) {
    poll_cancellation();
    Coefficient::Pairs factors;
    for (const auto& [left, right] : level.second)
      factors.emplace_back(&left->coefficient, &right->coefficient);
    const std::vector<Coefficient> products = Coefficient::products(factors);
    Entries entries;
    for (std::size_t k = 0; k < products.size(); ++k)
      append_product(entries, level.second[k].first->basis, level.second[k].second->basis, products[k]);
    std::ranges::move(Term(std::move(entries), precision).entries_, std::back_inserter(total));
  }
  return {std::move(total), precision};
}

Term operator*(const Coefficient& factor, const Term& term) {
  if (factor.is_zero()) return {};
  if (factor == 1) return term;
  const Coefficient own = rounded_constant(factor, term.bits());
  Entries entries = term.entries();
  for (Term::Entry& entry : entries) entry.coefficient = own * entry.coefficient;
  return {std::move(entries), term.precision()};
}

Term operator+(const Term& a, const Term& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  Entries entries;
  entries.reserve(a.entries().size() + b.entries().size());
  for (const Term* part : {&a, &b})
    entries.insert(entries.end(), part->entries().begin(), part->entries().end());
  return {std::move(entries), coarser(a.precision(), b.precision())};
}

Term Term::truncated(const Rational& weight) const {
  if (is_exact() && degree() <= weight) return *this;
  return {entries_, coarser(precision_, weight)};
}

Term oscillation(const Coefficient& rate, Wave wave, const Coefficient& frequency) {
  Entries entries;
  append_wave(entries, {.rate = rate}, wave, frequency, 1);
  return {std::move(entries), std::nullopt};
}

}  // namespace odeseries
