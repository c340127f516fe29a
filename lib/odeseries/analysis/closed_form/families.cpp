#include "odeseries/analysis/closed_form/families.h"

#include <array>
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/algebra/substitution.h"
#include "odeseries/analysis/summation/relations.h"
#include "odeseries/methods/operators/linear_operator.h"

namespace odeseries {
namespace {

using Guess = std::optional<ex>;

Guess rational_function(const PowerSeries& y) {
  const std::optional<RationalForm> form = as_rational(y);
  return form ? Guess(form->expression()) : std::nullopt;
}

/// They solve a linear equation with constant coefficients.
Guess exponential_polynomial(const PowerSeries& y) {
  std::vector<PowerSeries> slopes{y};
  while (2 * std::ssize(slopes) + 2 <= y.degree) slopes.push_back(slopes.back().slope());
  const auto columns = mapped<Term>(slopes, &PowerSeries::term);
  const std::optional<Row> weights = first_relation(columns, slopes.back().degree);
  if (!weights || weights->size() == 1) return std::nullopt;
  GiNaC::exvector lower;
  Row start;
  for (std::size_t k = 0; k + 1 < weights->size(); ++k) {
    lower.push_back(to_ex((*weights)[k] / weights->back()));
    start.push_back(slopes[k][0]);
  }
  const Term sum = constant_coefficient_operator(lower, {})->free_solution(start);
  ex total = 0;
  for (const auto& [basis, coefficient] : sum.entries())
    total += factored(coefficient) * to_ex(Term(1, basis), PowerSeries::z());
  return total;
}

/// y = leading * unit, where the unit starts with 1.
std::pair<ex, PowerSeries> with_unit(const PowerSeries& y) {
  if (y.term.entries().empty()) throw std::domain_error("is zero");
  const auto& [basis, coefficient] = y.term.entries()[0];
  const int power = cln::cl_I_to_int(cln::numerator(basis.power));
  PowerSeries unit{Term({}, y.degree - power), y.degree - power};
  for (int n = 0; n <= unit.degree; ++n) unit.term = unit.term + monomial(y[n + power] / coefficient, n);
  return {factored(coefficient) * GiNaC::pow(PowerSeries::z(), power), unit};
}

Guess function_of_exponential_polynomial(const PowerSeries& y) {
  const GiNaC::symbol& v = PowerSeries::v();
  for (const int power : {1, 2}) {
    if (const Guess inner = exponential_polynomial({monomial(1, power) * y.term, y.degree}))
      return *inner / GiNaC::pow(PowerSeries::z(), power);
  }
  const auto [leading, unit] = with_unit(y);
  for (const numeric& power :
       {numeric(-1), numeric(2), numeric(-2), numeric(-1, 2), numeric(3), numeric(-3)}) {
    const Guess inner = exponential_polynomial(unit.mapped(GiNaC::pow(v, power)));
    if (inner) return leading * GiNaC::pow(*inner, 1 / power);
  }
  if (const Guess inner = exponential_polynomial(unit.mapped(GiNaC::log(v))))
    return leading * GiNaC::exp(*inner);
  for (const numeric& rate : {numeric(1), numeric(-1), numeric(-1, 2)}) {
    if (const Guess inner = exponential_polynomial(y.mapped(GiNaC::exp(rate * (v - to_ex(y[0]))))))
      return to_ex(y[0]) + GiNaC::log(*inner) / rate;
  }
  return std::nullopt;
}

Guess rational_in_exponential(const PowerSeries& y) {
  const std::optional<RationalForm> form = as_rational_in_exponential(y);
  return form ? Guess(form->expression()) : std::nullopt;
}

/// What the integral of a rational form can hold, by Liouville's theorem.
GiNaC::exvector parts_of_integral(const RationalForm& form) {
  const ex v = form.variable();
  const Generator own = to_coefficient(PowerSeries::v()).generators()[0];
  const bool in_z = form.square.is_zero();
  GiNaC::exvector parts{1, PowerSeries::z()};
  if (!in_z) {
    const ex tangent = is_a<GiNaC::function>(v) ? v : *std::find_if(v.begin(), v.end(), [](const ex& factor) {
      return factor.has(PowerSeries::z());
    });
    parts.push_back(GiNaC::log(
        builtin_named(builtin_of(tangent) == &builtin_named("tan") ? "cos" : "cosh").at(tangent.op(0))));
  }
  const auto excess = static_cast<int>(form.above.numerator().degree(own)) -
                      static_cast<int>(form.below.numerator().degree(own));
  for (int k = in_z ? 2 : 1; k <= excess + (in_z ? 1 : -1); ++k) parts.push_back(GiNaC::pow(v, k));
  std::map<Row, int, bool (*)(const Row&, const Row&)> multiplicities([](const Row& a, const Row& b) {
    return std::ranges::lexicographical_compare(a, b, CoefficientLess());
  });
  for (const Row& factor : monic_factors(form.below, own)) {
    ex polynomial = 0;
    for (std::size_t k = 0; k < factor.size(); ++k)
      polynomial += factored(factor[k] / factor[0]) * GiNaC::pow(v, k);
    const int earlier = multiplicities[factor]++;
    for (std::size_t k = 0; (earlier > 0 || !in_z) && k + 1 < factor.size(); ++k)
      parts.push_back(GiNaC::pow(v, k) / GiNaC::pow(polynomial, earlier + (in_z ? 0 : 1)));
    if (earlier > 0) continue;
    parts.push_back(GiNaC::log(polynomial));
    const Coefficient radicand = factor.size() == 3 ? factor[0] - factor[1] * factor[1] / 4 : 0;
    if (radicand.is_constant() ? sign_of(radicand) > 0 : cln::plusp(radicand.scale()))
      parts.push_back(GiNaC::atan(((v + to_ex(factor[1] / 2)) / to_ex(some_square_root(radicand))).expand()));
  }
  return parts;
}

/// Weights and parts, if the slope of `y` is a rational form.
std::optional<std::vector<std::pair<ex, ex>>> as_integral(const PowerSeries& y) {
  std::optional<RationalForm> form = as_rational(y.slope());
  if (!form) form = as_rational_in_exponential(y.slope());
  if (!form) return std::nullopt;
  GiNaC::exvector parts = parts_of_integral(*form);
  auto columns = mapped<Term>(parts, [&](const ex& part) { return y.alike(part); });
  columns.push_back(y.term);
  std::optional<Row> weights;
  // A part that the earlier ones make is dropped.
  while ((weights = first_relation(columns, y.degree)) && weights->size() < columns.size()) {
    columns.erase(columns.begin() + std::ssize(*weights) - 1);
    parts.erase(parts.begin() + std::ssize(*weights) - 1);
  }
  if (!weights) return std::nullopt;
  std::vector<std::pair<ex, ex>> terms;
  for (std::size_t k = 0; k < parts.size(); ++k)
    terms.emplace_back(factored(-(*weights)[k] / weights->back()), parts[k]);
  return terms;
}

Guess power_or_exponential(const PowerSeries& y) {
  auto [product, unit] = with_unit(y);
  const auto terms = as_integral(unit.mapped(GiNaC::log(PowerSeries::v())));
  if (!terms) return std::nullopt;
  ex exponent = 0;
  for (const auto& [weight, part] : *terms) {
    if (calls(part, Builtin::Family::logarithm))
      product *= GiNaC::pow(part.op(0), weight);
    else
      exponent += weight * part;
  }
  return product * GiNaC::exp(shorter(exponent, factored(to_coefficient(exponent))));
}

/// Such a function y less a constant c has p y' + q (y - c) = 0, with polynomials p and q.
Guess shifted_power_or_exponential(const PowerSeries& y) {
  if (Guess unshifted = tried([&] { return power_or_exponential(y); })) return unshifted;
  std::vector<Term> columns;
  for (int k = 0; 3 * k < y.degree; ++k)
    columns.insert(columns.end(), {monomial(1, k), monomial(1, k) * y.term, monomial(1, k) * y.slope().term});
  const std::optional<Row> weights = first_relation(columns, y.degree - 1);
  for (std::size_t k = 0; weights && k + 1 < weights->size(); k += 3) {
    if ((*weights)[k + 1].is_zero()) continue;
    const Coefficient shift = (*weights)[k] / (*weights)[k + 1];
    const Guess rest = power_or_exponential({y.term + Term(shift), y.degree});
    return rest ? Guess(*rest - to_ex(shift)) : std::nullopt;
  }
  return std::nullopt;
}

Guess logarithm_or_arctangent(const PowerSeries& y) {
  const auto terms = as_integral(y);
  if (!terms) return std::nullopt;
  ex total = 0;
  for (const auto& [weight, part] : *terms) total += weight * part;
  return total;
}

/// From a y^2 + b y + c = 0. The root is 2 a y + b, whose first term gives its sign.
Guess square_root(const PowerSeries& y) {
  const Term square = y.term * y.term;
  std::vector<Term> columns;
  for (int k = 0; 3 * k < y.degree; ++k)
    columns.insert(columns.end(), {monomial(1, k), monomial(1, k) * y.term, monomial(1, k) * square});
  const std::optional<Row> weights = first_relation(columns, y.degree);
  if (!weights) return std::nullopt;
  std::array<Term, 3> by_power;
  for (std::size_t k = 0; k < weights->size(); ++k)
    by_power.at(k % 3) = by_power.at(k % 3) + monomial((*weights)[k], static_cast<int>(k / 3));
  const auto& [c, b, a] = by_power;
  if (a.is_zero()) return std::nullopt;
  const ex leading = with_unit({Coefficient(2) * a * y.term + b, y.degree}).first;
  const auto in_z = [](const Term& term) { return to_ex(term, PowerSeries::z()); };
  const ex root =
      leading * GiNaC::sqrt((in_z(b * b - Coefficient(4) * a * c) / GiNaC::pow(leading, 2)).expand());
  return (root - in_z(b)) / factored(to_coefficient(2 * in_z(a)));
}

}  // namespace

/// Each family is tried in numbers first, which is quick to fail.
std::optional<ex> elementary_sum(const PowerSeries& series) {
  if (2 * series.term.degree() < series.degree) return to_ex(series.term, PowerSeries::z());
  GiNaC::exmap point;
  std::vector<Term::Entry> entries = series.term.entries();
  for (const Term::Entry& entry : entries) {
    for (const Generator& generator : entry.coefficient.generators()) {
      for (const GiNaC::symbol& symbol : symbols_of({generator.value()}))
        point[symbol] = sample_value(symbol.get_name(), 1);
    }
  }
  Substitution at_point(point);
  for (Term::Entry& entry : entries) entry.coefficient = at_point(entry.coefficient);
  const PowerSeries sampled{{entries, series.degree}, series.degree};
  for (const Family& family : elementary_families()) {
    if (!point.empty() && !tried([&] { return family.guess(sampled); })) continue;
    if (Guess guess = tried([&] { return family.guess(series); })) return guess;
  }
  return std::nullopt;
}

const std::vector<Family>& elementary_families() {
  static const std::vector<Family> families{
      {"rational functions", rational_function},
      {"polynomials times exponentials, sines and cosines", exponential_polynomial},
      {"rational functions of an exponential", rational_in_exponential},
      {"powers, exponentials and logarithms of such sums", function_of_exponential_polynomial},
      {"powers and exponentials of those rational functions", shifted_power_or_exponential},
      {"their logarithms and arctangents", logarithm_or_arctangent},
      {"square roots of polynomials", square_root}};
  return families;
}

}  // namespace odeseries
