#include "odeseries/algebra/integral_operator.h"

#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/elementary.h"

namespace odeseries {
namespace {

std::vector<std::pair<Term, ex>> by_basis(const Term& term) {
  std::vector<std::pair<Term, ex>> pairs;
  for (const auto& [basis, coefficient] : term.entries())
    pairs.emplace_back(Term(1, basis), to_ex(coefficient));
  return pairs;
}

}  // namespace

std::optional<std::vector<std::pair<Term, ex>>> separated_kernel(const ex& kernel,
                                                                 const GiNaC::symbol& variable,
                                                                 const GiNaC::symbol& dummy,
                                                                 const ex& start) {
  try {
    const Term term = to_term(kernel, variable, start, {std::nullopt, true});
    const bool is_parted = std::ranges::none_of(term.entries(), [&](const Term::Entry& entry) {
      return to_ex(Term(1, entry.basis), variable).has(dummy);
    });
    return is_parted ? std::optional(by_basis(term)) : std::nullopt;
  } catch (const std::domain_error&) {
    return std::nullopt;
  }
}

IntegralOperator::IntegralOperator(const ex& e, const ex& start, const TermArithmetic& arithmetic)
    : integral_(e), start_(start) {
  const GiNaC::symbol& dummy = named_symbol("_dummy");
  const GiNaC::symbol& variable = integral_.variable();
  try {
    for (const auto& [smooth, order] : integral_.parts(dummy)) {
      auto pairs = separated_kernel(smooth, variable, dummy, start);
      if (!pairs && !arithmetic.degree()) throw std::domain_error("cannot be separated");
      if (!pairs) {
        const Term expanded = to_term(smooth, variable, start, arithmetic);
        precision_ = expanded.precision();
        pairs = by_basis(expanded);
      }
      for (const auto& [outer, inner] : *pairs)
        pieces_.push_back({arithmetic.degree() ? taylor_expand(outer, *arithmetic.degree()) : outer,
                           to_term(inner, dummy, start, arithmetic), order});
    }
  } catch (const std::domain_error&) {
    throw std::domain_error(arithmetic.degree() ? "has a kernel that is singular at the start"
                                                : "has no closed form");
  }
}

Term IntegralOperator::at_limit(const Term& primitive, const ex& limit) const {
  if (limit.is_equal(integral_.variable())) return primitive;
  return limit.is_equal(start_) ? Term() : Term(value_at(primitive, to_coefficient(limit - start_)));
}

Term IntegralOperator::operator()(const Term& operand) const {
  if (operand.is_zero()) return {};
  std::vector<Term> parts{Term({}, precision_)};
  for (const auto& [outer, inner, order] : pieces_) {
    const Coefficient beta = to_coefficient(order);
    const Term primitive = order.is_equal(1) ? integrate(inner * operand)
                                             : apply_builtin(builtin_named("Gamma"), beta) *
                                                   fractional_integral(inner * operand, beta);
    // A constant from an integrand that was cut must not pass for exact.
    parts.emplace_back(std::vector<Term::Entry>(), primitive.precision());
    parts.push_back(outer * (at_limit(primitive, integral_.upper) - at_limit(primitive, integral_.lower)));
  }
  return Term::sum(parts);
}

TermArithmetic with_integrals(TermArithmetic arithmetic, const ex& start) {
  TermArithmetic unnamed = arithmetic;
  unnamed.namer = nullptr;
  arithmetic.integrated = [unnamed, start,
                           known = std::make_shared<std::map<ex, IntegralOperator, GiNaC::ex_is_less>>()](
                              const ex& e, const Term& operand) {
    return known->try_emplace(e, e, start, unnamed).first->second(operand);
  };
  return arithmetic;
}

}  // namespace odeseries
