#include "odeseries/kernel/polynomial.h"

#include <algorithm>

#include "odeseries/base/guard.h"
#include "odeseries/base/work_budget.h"
#include "odeseries/kernel/flint.h"
#include "odeseries/kernel/runtime.h"

namespace odeseries {
namespace {

using Data = Polynomial::Data;

const GeneratorList& no_generators() {
  static const GeneratorList empty = std::make_shared<const std::vector<Generator>>();
  return empty;
}

/// In the units of a WorkBudget: to read it once, and to multiply by another.
double work_of(const Polynomial& p) { return static_cast<double>(p.bytes()) / 500; }
double work_of(const Polynomial& p, const Polynomial& q) { return 10 * work_of(p) * work_of(q); }

void require(int succeeded) {
  if (succeeded == 0) fail_as_too_large();
}

std::optional<slong> index_of(const Generator& generator, const std::vector<Generator>& generators) {
  const auto found = std::lower_bound(generators.begin(), generators.end(), generator);
  return found != generators.end() && *found == generator ? std::optional(found - generators.begin())
                                                          : std::nullopt;
}

}  // namespace

Polynomial::Polynomial(const cln::cl_I& constant) {
  auto data = std::make_shared<Data>(no_generators());
  fmpz_mpoly_set_fmpz(data->poly, Integer(constant).get(), data->ring);
  data_ = std::move(data);
}

Polynomial::Polynomial(const Generator& generator) {
  auto data = std::make_shared<Data>(std::make_shared<const std::vector<Generator>>(1, generator));
  fmpz_mpoly_gen(data->poly, 0, data->ring);
  data_ = std::move(data);
}

Polynomial::Polynomial(std::vector<Generator> generators,
                       const std::vector<std::pair<cln::cl_I, Exponents>>& terms) {
  expect(std::is_sorted(generators.begin(), generators.end()), "the generators of a polynomial are sorted");
  auto data = std::make_shared<Data>(std::make_shared<const std::vector<Generator>>(std::move(generators)));
  for (auto [number, exponents] : terms) {
    exponents.resize(data->width());
    fmpz_mpoly_push_term_fmpz_ui(data->poly, Integer(number).get(), exponents.data(), data->ring);
  }
  fmpz_mpoly_sort_terms(data->poly, data->ring);
  fmpz_mpoly_combine_like_terms(data->poly, data->ring);
  data_ = std::move(data);
}

const Polynomial& Polynomial::one() {
  // Every number holds this, so its copies count no references.
  static const Polynomial owner{cln::cl_I(1)};
  static const Polynomial unit{SharedData(SharedData(), owner.data_.get())};
  return unit;
}

bool Polynomial::is_one() const {
  return data_ == one().data_ || fmpz_mpoly_is_one(data_->poly, data_->ring) != 0;
}

bool Polynomial::is_number() const { return fmpz_mpoly_is_fmpz(data_->poly, data_->ring) != 0; }

std::size_t Polynomial::size() const { return data_->poly->length; }

bool Polynomial::has_long_coefficients() const {
  return !is_zero() && COEFF_IS_MPZ(data_->poly->coeffs[size() / 2]);
}

std::size_t Polynomial::bytes() const {
  if (is_zero()) return 0;
  constexpr std::size_t heap_overhead_words = 4;
  const fmpz* typical = data_->poly->coeffs + size() / 2;
  const std::size_t limbs = has_long_coefficients() ? fmpz_size(typical) + heap_overhead_words : 0;
  return size() * sizeof(ulong) * (1 + data_->words() + limbs);
}

const std::vector<Generator>& Polynomial::generators() const { return *data_->generators; }

std::vector<Generator> Polynomial::used_generators() const {
  std::vector<Generator> used;
  const Exponents highest = degrees();
  for (std::size_t i = 0; i < highest.size(); ++i) {
    if (highest[i] > 0) used.push_back(generators()[i]);
  }
  return used;
}

Polynomial::Exponents Polynomial::degrees() const { return data_->degrees(); }

Polynomial::Exponents Polynomial::lowest_degrees() const {
  Exponents lowest(data_->width());
  if (!is_zero()) data_->read_lowest_exponents(lowest.data());
  lowest.resize(generators().size());
  return lowest;
}

unsigned long Polynomial::degree(const Generator& generator) const {
  const auto index = index_of(generator, generators());
  return index ? data_->degrees()[*index] : 0;
}

std::vector<std::pair<unsigned long, Polynomial>> Polynomial::coefficients_in(
    const Generator& generator) const {
  const auto index = index_of(generator, generators());
  if (!index) return {{0, *this}};
  fmpz_mpoly_univar_t univariate;
  fmpz_mpoly_univar_init(univariate, data_->ring);
  fmpz_mpoly_to_univar(univariate, data_->poly, *index, data_->ring);
  std::vector<std::pair<unsigned long, Polynomial>> parts;
  for (slong i = univariate->length; i-- > 0;) {
    auto part = std::make_shared<Data>(data_->generators);
    fmpz_mpoly_swap(part->poly, univariate->coeffs + i, data_->ring);
    parts.emplace_back(fmpz_get_ui(univariate->exps + i), Polynomial(std::move(part)));
  }
  fmpz_mpoly_univar_clear(univariate, data_->ring);
  return parts;
}

unsigned long Polynomial::residue(const std::vector<unsigned long>& values, unsigned long prime) const {
  std::vector<ulong> point(values.begin(), values.end());
  point.resize(data_->width());
  nmod_t modulus;
  nmod_init(&modulus, prime);
  return fmpz_mpoly_evaluate_all_nmod(data_->poly, point.data(), data_->ring, modulus);
}

void Polynomial::for_each_term(const std::function<void(const cln::cl_I&, const Exponents&)>& visit) const {
  spend_work(static_cast<double>(size() * (1 + generators().size())) / 3);
  Exponents exponents(generators().size());
  for (slong term = 0; term < data_->poly->length; ++term) {
    if (!exponents.empty()) data_->read_exponents(term, exponents.data());
    visit(to_cln(data_->poly->coeffs + term), exponents);
  }
}

template <class Operation>
std::optional<Polynomial> Polynomial::in_common_ring(const Polynomial& left, const Polynomial& right,
                                                     Operation operation) {
  poll_cancellation();
  spend_work(work_of(left) + work_of(right));
  const GeneratorList generators = united(left.data_->generators, right.data_->generators);
  auto result = std::make_shared<Data>(generators);
  if (operation(result->poly, lifted(left.data_, generators)->poly, lifted(right.data_, generators)->poly,
                result->ring) == 0) {
    return std::nullopt;
  }
  return Polynomial(std::move(result));
}

Polynomial Polynomial::combination(const cln::cl_I& a, const Polynomial& p, const cln::cl_I& b,
                                   const Polynomial& q) {
  return *in_common_ring(p, q, [&](auto* result, auto* left, auto* right, auto* ring) {
    fmpz_mpoly_scalar_fmma(result, left, Integer(a).get(), right, Integer(b).get(), ring);
    return 1;
  });
}

Polynomial Polynomial::operator*(const Polynomial& other) const {
  if (is_one()) return other;
  if (other.is_one()) return *this;
  spend_work(work_of(*this, other));
  return *in_common_ring(*this, other, [](auto* result, auto* left, auto* right, auto* ring) {
    fmpz_mpoly_mul(result, left, right, ring);
    return 1;
  });
}

std::vector<Polynomial> Polynomial::products(const std::vector<std::pair<Polynomial, Polynomial>>& pairs) {
  constexpr std::size_t worth_a_thread = 20'000;
  std::size_t work = 0;
  for (const auto& [left, right] : pairs) work += left.size() * right.size();
  std::vector<Polynomial> results(pairs.size(), one());
  parallel_for(pairs.size(), work >= worth_a_thread && !is_work_counted(),
               [&](std::size_t i) { results[i] = pairs[i].first * pairs[i].second; });
  return results;
}

Polynomial Polynomial::pow(unsigned long exponent) const {
  if (exponent == 1 || is_one()) return *this;
  spend_work(work_of(*this, *this) * static_cast<double>(size() > 1 ? exponent : 1));
  auto result = std::make_shared<Data>(data_->generators);
  require(fmpz_mpoly_pow_ui(result->poly, data_->poly, exponent, result->ring));
  return Polynomial(std::move(result));
}

std::optional<Polynomial> Polynomial::divided_by(const Polynomial& divisor) const {
  if (divisor.is_one()) return *this;
  if (size() == 1 && divisor.size() > 1) return std::nullopt;
  spend_work(work_of(*this, divisor));
  return in_common_ring(*this, divisor, fmpz_mpoly_divides_monagan_pearce);
}

Polynomial Polynomial::gcd(const Polynomial& other) const {
  spend_work(30 * (work_of(*this) + work_of(other)) + work_of(*this, other));
  const auto divisor = in_common_ring(*this, other, fmpz_mpoly_gcd);
  require(static_cast<int>(divisor.has_value()));
  return *divisor;
}

std::pair<cln::cl_I, Polynomial> Polynomial::split_content() && {
  if (is_zero()) return {0, one()};
  Integer content;
  const fmpz* coefficients = data_->poly->coeffs;
  // The ends of a polynomial tend to hold its smallest coefficients.
  fmpz_gcd(content.get(), coefficients, coefficients + size() - 1);
  for (std::size_t i = 1; i < size() && fmpz_is_one(content.get()) == 0; ++i)
    fmpz_gcd(content.get(), content.get(), coefficients + i);
  if (fmpz_sgn(coefficients) < 0) fmpz_neg(content.get(), content.get());
  if (is_number()) return {to_cln(content.get()), one()};
  if (fmpz_is_one(content.get()) != 0) return {1, *this};
  // A polynomial that nobody else holds is divided in place.
  auto result = data_.use_count() == 1 ? std::const_pointer_cast<Data>(data_)
                                       : std::make_shared<Data>(data_->generators);
  fmpz_mpoly_scalar_divexact_fmpz(result->poly, data_->poly, content.get(), result->ring);
  return {to_cln(content.get()), Polynomial(std::move(result))};
}

std::vector<Factor> Polynomial::factors() const {
  if (is_number()) return {};
  if (fmpz_mpoly_total_degree_si(data_->poly, data_->ring) == 1) return {{*this, 1}};
  spend_work(100 + 300 * work_of(*this) + work_of(*this, *this));
  fmpz_mpoly_factor_t found;
  fmpz_mpoly_factor_init(found, data_->ring);
  const int succeeded = fmpz_mpoly_factor(found, data_->poly, data_->ring);
  std::vector<Factor> result;
  for (slong i = 0; succeeded != 0 && i < found->num; ++i) {
    auto base = std::make_shared<Data>(data_->generators);
    fmpz_mpoly_swap(base->poly, found->poly + i, data_->ring);
    result.push_back({Polynomial(std::move(base)).split_content().second, fmpz_get_ui(found->exp + i)});
  }
  fmpz_mpoly_factor_clear(found, data_->ring);
  require(succeeded);
  std::ranges::sort(result, [](const Factor& a, const Factor& b) { return a.base.compare(b.base) < 0; });
  return result;
}

int Polynomial::compare(const Polynomial& other) const {
  if (data_ == other.data_) return 0;
  if (size() != other.size()) return size() < other.size() ? -1 : 1;
  const GeneratorList generators = united(data_->generators, other.data_->generators);
  const SharedData left = lifted(data_, generators);
  return -fmpz_mpoly_cmp(left->poly, lifted(other.data_, generators)->poly, left->ring);
}

}  // namespace odeseries
