#include "odeseries/emit/documents/equilibria/quantities.h"

#include <algorithm>

#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/notation.h"

namespace odeseries {
namespace {

constexpr int inexact_digits = 15;

Formula imaginary_unit() { return Formula::notation("i", "\\mathrm{i}"); }

}  // namespace

Formula equilibrium_formula(const Coefficient& value, const SteadyState& point, const Digits& digits) {
  if (!point.inexact && !digits) return factored_formula(value);
  const int shown = digits.value_or(inexact_digits);
  if (!value.is_constant()) return coefficient_formula(to_coefficient(with_centres(to_ex(value))), shown);
  return short_ball_formula(tightly_enclosed(value, shown + inexact_digits), shown);
}

Formula complex_formula(const ComplexBall& z, int digits) {
  const Formula imaginary =
      z.imaginary.is_zero() ? Formula::integer(0)
                            : Formula::product({short_ball_formula(z.imaginary, digits), imaginary_unit()});
  return Formula::sum({short_ball_formula(z.real, digits), imaginary});
}

Formula eigenvalue_symbol(const Model& model) {
  return Formula::symbol(fresh_name(model, {"lambda", "z", "zeta"}));
}

Formula polynomial_formula(const Model& model, const std::vector<Formula>& coefficients) {
  std::vector<Formula> terms;
  for (std::size_t k = coefficients.size(); k-- > 0;) {
    if (!coefficients[k].is_number("0"))
      terms.push_back(
          Formula::product({coefficients[k], Formula::power(eigenvalue_symbol(model),
                                                            Formula::integer(static_cast<long>(k)))}));
  }
  return Formula::sum(terms);
}

Formula characteristic_formula(const Model& model, const Equilibrium& equilibrium, const Digits& digits) {
  std::vector<Formula> coefficients;
  for (const Coefficient& coefficient : equilibrium.stability.characteristic)
    coefficients.push_back(equilibrium_formula(coefficient, equilibrium.point, digits));
  return polynomial_formula(model, coefficients);
}

std::vector<Formula> eigenvalue_formulas(const Stability& stability, bool with_imaginary_unit,
                                         const CoefficientWriter& written) {
  constexpr std::size_t most_monomials = 12;
  std::vector<Formula> formulas;
  for (const auto& [middle, radicand] : stability.simple_eigenvalues) {
    const Formula centre = written(middle);
    if (!radicand) formulas.push_back(centre);
    if (!radicand || radicand->numerator().size() > most_monomials) continue;
    const auto is_negative = [](const Coefficient& part) { return cln::minusp(part.scale()); };
    const bool imaginary =
        with_imaginary_unit &&
        (radicand->is_constant() ? sign_of(*radicand) < 0
                                 : std::ranges::all_of(radicand->monomials(), is_negative));
    const Coefficient under_root = imaginary ? -*radicand : *radicand;
    Formula root = under_root.is_number() && !is_negative(under_root)
                       ? coefficient_formula(some_square_root(under_root))
                       : Formula::builtin("sqrt", written(under_root));
    if (imaginary)
      root = under_root.is_number() && root.is(Formula::Kind::number)
                 ? Formula::product({root, imaginary_unit()})
                 : Formula::product({imaginary_unit(), root});
    formulas.insert(formulas.end(), {Formula::sum({centre, root}), Formula::sum({centre, -root})});
  }
  return formulas;
}

}  // namespace odeseries
