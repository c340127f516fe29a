#include "odeseries/analysis/summation/relations.h"

#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/base/error.h"
#include "odeseries/base/guard.h"

namespace odeseries {

/// Bareiss's elimination and Cramer's rule make every division exact, so nothing is factored: Bareiss,
/// "Sylvester's Identity and Multistep Integer-Preserving Gaussian Elimination".
Row shortest_null_vector(std::vector<Row> rows) {
  constexpr double most_monomial_pairs = 3e8;
  Coefficient previous_pivot = 1;
  std::size_t rank = 0;
  for (; rank < rows.size(); ++rank) {
    const auto pivot = std::find_if(rows.begin() + static_cast<std::ptrdiff_t>(rank), rows.end(),
                                    [&](const Row& row) { return !decide_zero(row[rank]); });
    if (pivot == rows.end()) break;
    std::swap(rows[rank], *pivot);
    const auto size = static_cast<double>(Term(rows[rank].back()).monomial_count());
    if (size * size * static_cast<double>(rows.size()) > most_monomial_pairs) {
      throw LimitError("this rational function is too large with so many symbols",
                       "lower the degrees, or give values with --set");
    }
    for (std::size_t i = rank + 1; i < rows.size(); ++i) {
      for (std::size_t j = rank + 1; j < rows[i].size(); ++j)
        rows[i][j] = (rows[i][j] * rows[rank][rank] - rows[i][rank] * rows[rank][j]) / previous_pivot;
    }
    previous_pivot = rows[rank][rank];
  }
  Row solution(rank + 1);
  solution[rank] = previous_pivot;
  for (std::size_t i = rank; i-- > 0;) {
    Row known;
    for (std::size_t j = i + 1; j <= rank; ++j) known.push_back(rows[i][j] * solution[j]);
    solution[i] = -Coefficient::sum(known) / rows[i][i];
  }
  return solution;
}

Coefficient content_of(const Row& parts) {
  if (std::ranges::any_of(parts, &Coefficient::inexact)) return 1;
  const Coefficient multiplier = common_denominator(parts).multiplier;
  Polynomial common{cln::cl_I(0)};
  for (const Coefficient& part : parts) common = common.gcd(as_polynomial(part * multiplier));
  return Coefficient(common) / multiplier;
}

namespace {

Ball at_sample(const Coefficient& value) {
  SymbolValues point;
  for (const Generator& generator : value.generators()) {
    for (const GiNaC::symbol& symbol : symbols_of({generator.value()}))
      point[symbol] = enclose(sample_value(symbol.get_name(), 0));
  }
  Ball ball = enclose(value, point);
  if (!ball.is_finite()) throw std::domain_error("has no value at the sample point");
  return ball;
}

}  // namespace

std::optional<Row> first_relation(const std::vector<Row>& columns) {
  constexpr std::size_t spare_rows = 4;
  const WorkingPrecision precision(1000);
  const std::size_t height = std::ranges::min(columns, {}, &Row::size).size();
  std::vector<std::pair<std::size_t, Balls>> pivots;
  while (pivots.size() < columns.size() && pivots.size() + spare_rows <= height) {
    poll_cancellation();
    Balls rest;
    std::transform(columns[pivots.size()].begin(), columns[pivots.size()].begin() + static_cast<long>(height),
                   std::back_inserter(rest), at_sample);
    for (const auto& [row, earlier] : pivots) {
      const Ball factor = rest[row] / earlier[row];
      for (std::size_t k = 0; k < height; ++k) rest[k] = k == row ? Ball() : rest[k] - factor * earlier[k];
    }
    const auto pivot = std::ranges::find_if_not(rest, &Ball::contains_zero);
    if (pivot != rest.end()) {
      pivots.emplace_back(pivot - rest.begin(), rest);
      continue;
    }
    std::vector<Row> rows(pivots.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j <= rows.size(); ++j) rows[i].push_back(columns[j][pivots[i].first]);
    }
    Row weights = shortest_null_vector(std::move(rows));
    const Coefficient common = content_of(weights);
    for (Coefficient& weight : weights) weight = vanishes(weight) ? 0 : weight / common;
    return weights;
  }
  return std::nullopt;
}

std::optional<Row> first_relation(const std::vector<Term>& series, int degree) {
  std::vector<Row> columns;
  for (const Term& one : series) {
    Row& column = columns.emplace_back();
    for (int n = 0; n <= cln::min(degree, one.precision().value_or(degree)); ++n)
      column.push_back(one.coefficient(Basis::of_power(n)));
  }
  return first_relation(columns);
}

}  // namespace odeseries
