#include "odeseries/analysis/closed_form/power_series.h"

#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/algebra/substitution.h"
#include "odeseries/analysis/summation/relations.h"
#include "odeseries/formula/short_form.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

Coefficient determinant(const std::vector<Row>& rows) {
  if (rows.size() == 1) return rows[0][0];
  Row parts;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    std::vector<Row> minor(rows.begin() + 1, rows.end());
    for (Row& row : minor) row.erase(row.begin() + static_cast<long>(k));
    if (!rows[0][k].is_zero()) parts.push_back((k % 2 == 0 ? 1 : -1) * rows[0][k] * determinant(minor));
  }
  return Coefficient::sum(parts);
}

/// The series in v, through `degree`: z is the sum of square^j v^(2j + 1) / (2j + 1).
PowerSeries in_tanh(const PowerSeries& series, const Coefficient& square, int degree) {
  Term z({}, degree);
  for (int j = 0; 2 * j + 1 <= degree; ++j) z = z + monomial(square.pow(j) / (2 * j + 1), 2 * j + 1);
  Term total;
  for (int n = degree; n >= 0; --n) total = total * z + Term(series[n]);
  return {total.truncated(degree), degree};
}

bool is_negative(const Coefficient& value) {
  return value.is_constant() ? sign_of(value) < 0 : cln::minusp(value.scale());
}

}  // namespace

PowerSeries PowerSeries::mapped(const ex& function) const {
  const Tape tape({function}, {v()});
  return {Expansion(tape, TermArithmetic(degree, false)).extend({Term(term.entries(), degree)})[0], degree};
}

PowerSeries PowerSeries::slope() const { return {differentiate(term), degree - 1}; }

ex RationalForm::variable() const {
  if (square.is_zero()) return PowerSeries::z();
  const ex k = to_ex(some_square_root(is_negative(square) ? -square : square));
  return (is_negative(square) ? ex(GiNaC::tan(k * PowerSeries::z()))
                              : ex(GiNaC::tanh(k * PowerSeries::z()))) /
         k;
}

ex RationalForm::expression() const {
  const GiNaC::symbol& v = PowerSeries::v();
  const auto through = [&](const ex& in_v, const ex& meaning) {
    return factored(Substitution(GiNaC::exmap{{v, in_v}})(above / below)).subs(v == meaning);
  };
  if (square.is_zero()) return through(v, PowerSeries::z());
  const ex k = to_ex(some_square_root(is_negative(square) ? -square : square));
  ex direct = through(v / k, k * variable());
  return is_negative(square)
             ? direct
             : shorter(direct, through((v - 1) / (k * (v + 1)), GiNaC::exp(2 * k * PowerSeries::z())));
}

std::optional<RationalForm> as_rational(const PowerSeries& series) {
  std::vector<Term> columns;
  for (int k = 0; 2 * k < series.degree; ++k)
    columns.insert(columns.end(), {monomial(1, k), monomial(1, k) * series.term});
  const std::optional<Row> weights = first_relation(columns, series.degree);
  if (!weights) return std::nullopt;
  RationalForm form;
  for (std::size_t k = 0; k < weights->size(); ++k) {
    Coefficient& side = k % 2 == 0 ? form.above : form.below;
    side = side + (k % 2 == 0 ? -1 : 1) * (*weights)[k] *
                      to_coefficient(PowerSeries::v()).pow(static_cast<long>(k / 2));
  }
  return form;
}

/// The Hankel determinants of a rational function vanish, so the square is a common root of several.
std::optional<RationalForm> as_rational_in_exponential(const PowerSeries& series) {
  constexpr int highest_degree = 3;
  constexpr std::size_t most_monomials = 300;
  const Coefficient square = to_coefficient(named_symbol("_square"));
  for (int degree = 1; degree <= highest_degree && 2 * degree + 4 <= series.degree; ++degree) {
    const PowerSeries general = in_tanh(series, square, 2 * degree + 3);
    if (general.term.monomial_count() > most_monomials) break;
    Polynomial common{cln::cl_I(0)};
    for (int first = 1; first <= 3; ++first) {
      std::vector<Row> rows(degree + 1);
      for (int i = 0; i <= degree; ++i) {
        for (int j = 0; j <= degree; ++j) rows[i].push_back(general[first + i + j]);
      }
      if (const Coefficient value = determinant(rows); !value.is_zero())
        common = common.gcd(value.numerator());
    }
    for (const Row& factor :
         common.is_zero() ? std::vector<Row>() : monic_factors(Coefficient(common), square.generators()[0])) {
      std::optional<RationalForm> form =
          factor.size() == 2
              ? as_rational(in_tanh(series, -factor[0], std::min(series.degree, 2 * degree + 6)))
              : std::nullopt;
      if (!form) continue;
      form->square = -factor[0];
      return form;
    }
  }
  return std::nullopt;
}

ex factored(const Coefficient& value) {
  if (value.is_number()) return to_ex(value);
  ex product = to_ex(Coefficient(Polynomial::one(), value.scale(), value.denominator()));
  for (const auto& [base, exponent] : value.numerator().factors())
    product *= GiNaC::pow(to_ex(Coefficient(base)), exponent);
  return product;
}

ex shorter(const ex& a, const ex& b) { return size_of(to_formula(b)) < size_of(to_formula(a)) ? b : a; }

}  // namespace odeseries
