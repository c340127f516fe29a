#include "odeseries/algebra/ball_products.h"

#include <climits>
#include <map>
#include <numeric>

#include "odeseries/algebra/constants/inexact_constants.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/kernel/runtime.h"

namespace odeseries {

struct BallRows {
  /// The entries of one rate, whose exponents are `powers` over the denominator.
  struct Row {
    Coefficient rate;
    std::vector<long> powers{};
    std::vector<Inexact> values{};
    /// What divides all their differences.
    long step = 0;
  };

  bool is_usable = true;
  long denominator = 1;
  std::vector<Row> rows;
};

namespace {

/// Two such numbers multiply within a word.
constexpr long longest_exponent_part = 1L << 30U;

/// Two rows, and what brings the powers of each to the common denominator.
struct RowPair {
  long lowest() const { return left->powers.front() * left_scale + right->powers.front() * right_scale; }
  long highest() const { return left->powers.back() * left_scale + right->powers.back() * right_scale; }

  void gather(long power, std::vector<std::pair<const Inexact*, const Inexact*>>& factors) const {
    if (power < lowest() || power > highest()) return;
    for (std::size_t i = 0, j = right->powers.size(); i < left->powers.size() && j > 0;) {
      const long own = left->powers[i] * left_scale + right->powers[j - 1] * right_scale;
      if (own == power) factors.emplace_back(&left->values[i], &right->values[j - 1]);
      i += own <= power ? 1 : 0;
      j -= own >= power ? 1 : 0;
    }
  }

  const BallRows::Row* left;
  const BallRows::Row* right;
  long left_scale;
  long right_scale;
};

/// All that has one rate in the result.
struct RateSum {
  Coefficient rate;
  std::vector<RowPair> pairs{};
};

/// One coefficient of the result.
struct Place {
  /// It may run on any thread.
  void multiply(long bits) {
    thread_local std::vector<std::pair<const Inexact*, const Inexact*>> factors;
    factors.clear();
    for (const RowPair& pair : sum->pairs) pair.gather(power, factors);
    if (!factors.empty()) value = Inexact::sum_of_products(factors, bits);
  }

  const RateSum* sum;
  long power;
  std::optional<Inexact> value{};
};

/// None if they are so many more than the `products` that most would stay empty.
std::optional<std::vector<Place>> places_of(const std::vector<RateSum>& sums, long highest_kept,
                                            std::size_t products) {
  std::vector<Place> places;
  for (const RateSum& sum : sums) {
    const long lowest = std::ranges::min(sum.pairs, {}, &RowPair::lowest).lowest();
    const long highest = std::min(highest_kept, std::ranges::max(sum.pairs, {}, &RowPair::highest).highest());
    long step = 0;
    for (const RowPair& pair : sum.pairs)
      step = std::gcd(std::gcd(step, pair.lowest() - lowest),
                      std::gcd(pair.left->step * pair.left_scale, pair.right->step * pair.right_scale));
    step = std::max(step, 1L);
    if (highest >= lowest && (highest - lowest) / step > 4 * static_cast<long>(products)) return std::nullopt;
    for (long power = lowest; power <= highest; power += step) places.push_back({&sum, power});
  }
  return places;
}

/// Numbers the rates as they come, so that each two are added once.
class RateSums {
 public:
  std::size_t number_of(const Coefficient& rate) {
    if (rate.is_zero()) return 0;
    const auto [place, fresh] = numbers_.try_emplace(rate, rates_.size());
    if (fresh) rates_.push_back(rate);
    return place->second;
  }

  RateSum& sum_of(std::size_t left, std::size_t right) {
    known_.resize(rates_.size());
    known_[left].resize(rates_.size());
    std::optional<std::size_t>& place = known_[left][right];
    if (place) return all[*place];
    Coefficient rate = rates_[left] + rates_[right];
    if (vanishes(rate)) rate = 0;
    place = results_.try_emplace(rate, all.size()).first->second;
    if (place == all.size()) all.push_back({rate});
    return all[*place];
  }

  std::vector<RateSum> all;

 private:
  std::map<Coefficient, std::size_t, CoefficientLess> numbers_;
  std::vector<Coefficient> rates_{0};
  std::vector<std::vector<std::optional<std::size_t>>> known_;
  std::map<Coefficient, std::size_t, CoefficientLess> results_;
};

}  // namespace

const BallRows& BallProducts::rows_of(const Term& term, long bits) {
  if (term.rows_) return *term.rows_;
  BallRows made;
  cln::cl_I denominator = 1;
  for (const Term::Entry& entry : term.entries())
    denominator = cln::lcm(denominator, cln::denominator(entry.basis.power));
  std::map<Coefficient, std::size_t, CoefficientLess> by_rate;
  for (const auto& [basis, coefficient] : term.entries()) {
    const cln::cl_I power = cln::numerator(basis.power * denominator);
    made.is_usable = basis.wave == Wave::none && basis.symbolic_power.is_zero() &&
                     cln::max(cln::abs(power), denominator) < longest_exponent_part;
    if (!made.is_usable) break;
    made.denominator = cln::cl_I_to_long(denominator);
    const std::size_t row = by_rate.try_emplace(basis.rate, made.rows.size()).first->second;
    if (row == made.rows.size()) made.rows.push_back({basis.rate});
    made.rows[row].powers.push_back(cln::cl_I_to_long(power));
    made.rows[row].step =
        std::gcd(made.rows[row].step, made.rows[row].powers.back() - made.rows[row].powers.front());
    made.rows[row].values.push_back(as_inexact(coefficient, bits));
  }
  term.rows_ = std::make_shared<const BallRows>(std::move(made));
  return *term.rows_;
}

std::optional<Term> BallProducts::sum(const Term::Pairs& pairs, const Term::Precision& precision, long bits) {
  constexpr std::size_t worth_threads = 5'000;
  long denominator = 1;
  std::size_t work = 0;
  for (const auto& [a, b] : pairs) {
    work += a->entries().size() * b->entries().size();
    for (const BallRows* rows : {&rows_of(*a, bits), &rows_of(*b, bits)}) {
      if (denominator % rows->denominator != 0) denominator = std::lcm(denominator, rows->denominator);
      if (!rows->is_usable || denominator >= longest_exponent_part) return std::nullopt;
    }
  }
  RateSums sums;
  std::vector<std::size_t> right_rates;
  for (const auto& [a, b] : pairs) {
    right_rates.clear();
    for (const BallRows::Row& right : b->rows_->rows) right_rates.push_back(sums.number_of(right.rate));
    for (const BallRows::Row& left : a->rows_->rows) {
      const std::size_t left_rate = sums.number_of(left.rate);
      for (std::size_t k = 0; k < right_rates.size(); ++k)
        sums.sum_of(left_rate, right_rates[k])
            .pairs.push_back({&left, &b->rows_->rows[k], denominator / a->rows_->denominator,
                              denominator / b->rows_->denominator});
    }
  }
  const long highest =
      precision ? cln::cl_I_to_long(cln::min(cln::floor1(*precision * denominator), cln::cl_I(LONG_MAX)))
                : LONG_MAX;
  std::optional<std::vector<Place>> places = places_of(sums.all, highest, work);
  if (!places) return std::nullopt;
  parallel_for(places->size(), work >= worth_threads, [&](std::size_t k) { (*places)[k].multiply(bits); });
  std::vector<Term::Entry> entries;
  entries.reserve(places->size());
  for (auto& [own, numerator, value] : *places) {
    const Rational power = Rational(numerator) / denominator;
    if (value)
      entries.push_back(
          {{.power = power, .weight = power, .rate = own->rate}, Coefficient(std::move(*value))});
  }
  return Term(std::move(entries), precision);
}

}  // namespace odeseries
