#include "odeseries/formula/formula.h"

#include <algorithm>
#include <cstdlib>

namespace odeseries {
namespace {

using Kind = Formula::Kind;

void collect_factors(const Formula& factor, std::vector<Formula>& same_side, std::vector<Formula>& other_side,
                     bool& negative) {
  if (factor.is(Kind::negation)) {
    negative = !negative;
    collect_factors(factor.operand(0), same_side, other_side, negative);
  } else if (factor.is(Kind::product)) {
    for (const Formula& inner : factor.operands()) collect_factors(inner, same_side, other_side, negative);
  } else if (factor.is(Kind::quotient)) {
    collect_factors(factor.operand(0), same_side, other_side, negative);
    collect_factors(factor.operand(1), other_side, same_side, negative);
  } else if (!factor.is_number("1")) {
    same_side.push_back(factor);
  }
}

}  // namespace

Formula Formula::compound(Kind kind, std::vector<Formula> operands) {
  return Formula({kind, "", std::move(operands), "", nullptr});
}

Formula Formula::number(std::string digits) {
  return Formula({Kind::number, std::move(digits), {}, "", nullptr});
}

Formula Formula::integer(long value) {
  const Formula size = number(std::to_string(std::labs(value)));
  return value < 0 ? -size : size;
}

Formula Formula::symbol(std::string name) {
  return Formula({Kind::symbol, std::move(name), {}, "", nullptr});
}

Formula Formula::notation(std::string plain, std::string latex) {
  return Formula({Kind::notation, std::move(plain), {}, std::move(latex), nullptr});
}

Formula Formula::sum(std::vector<Formula> terms) {
  std::erase_if(terms, [](const Formula& term) { return term.is_number("0"); });
  if (terms.empty()) return number("0");
  return terms.size() == 1 ? terms[0] : compound(Kind::sum, std::move(terms));
}

Formula Formula::sum(std::shared_ptr<const PackedSum> terms) {
  return Formula({Kind::sum, "", {}, "", std::move(terms)});
}

Formula Formula::fraction(const std::vector<Formula>& above, const std::vector<Formula>& below) {
  std::vector<Formula> top;
  std::vector<Formula> bottom;
  top.reserve(above.size());
  bool negative = false;
  for (const Formula& factor : above) collect_factors(factor, top, bottom, negative);
  for (const Formula& factor : below) collect_factors(factor, bottom, top, negative);
  const auto joined = [](std::vector<Formula>& factors) {
    if (factors.empty()) return number("1");
    return factors.size() == 1 ? factors[0] : compound(Kind::product, std::move(factors));
  };
  const Formula size = bottom.empty() ? joined(top) : compound(Kind::quotient, {joined(top), joined(bottom)});
  return negative ? -size : size;
}

Formula Formula::power(Formula base, Formula exponent) {
  if (exponent.is_number("0")) return number("1");
  if (exponent.is_number("1")) return base;
  if (exponent.is(Kind::quotient) && exponent.operand(0).is_number("1") &&
      exponent.operand(1).is_number("2")) {
    return builtin("sqrt", std::move(base));
  }
  return compound(Kind::power, {std::move(base), std::move(exponent)});
}

Formula Formula::builtin(std::string name, Formula argument) {
  return Formula({Kind::builtin, std::move(name), {std::move(argument)}, "", nullptr});
}

Formula Formula::call(Formula head, std::vector<Formula> arguments) {
  arguments.insert(arguments.begin(), std::move(head));
  return compound(Kind::call, std::move(arguments));
}

Formula Formula::derivative(Formula unknown, Formula order) {
  return order.is_number("0") ? unknown : compound(Kind::derivative, {std::move(unknown), std::move(order)});
}

Formula Formula::partial(Formula function, std::vector<Formula> by, std::string places) {
  if (by.empty()) return function;
  by.insert(by.begin(), std::move(function));
  return Formula({Kind::partial, std::move(places), std::move(by), "", nullptr});
}

Formula Formula::component(Formula unknown, Formula index) {
  return compound(Kind::component, {std::move(unknown), std::move(index)});
}

Formula Formula::bracket(Formula inside) { return compound(Kind::bracket, {std::move(inside)}); }

Formula Formula::integral(Formula integrand, Formula dummy, Formula lower, Formula upper) {
  return compound(Kind::integral,
                  {std::move(integrand), std::move(dummy), std::move(lower), std::move(upper)});
}

Formula Formula::phrase(std::vector<Formula> parts) { return compound(Kind::phrase, std::move(parts)); }

Formula Formula::with_operands(const std::function<Formula(const Formula&)>& change) const {
  std::vector<Formula> parts = operands();
  if (parts.empty()) return *this;
  std::ranges::transform(parts, parts.begin(), change);
  switch (kind()) {
    case Kind::negation: return -parts[0];
    case Kind::product: return product(parts);
    case Kind::quotient: return fraction({parts[0]}, {parts[1]});
    case Kind::sum: {
      std::vector<Formula> terms;
      for (const Formula& part : parts)
        std::ranges::copy(part.is(Kind::sum) ? part.operands() : std::vector{part},
                          std::back_inserter(terms));
      return sum(std::move(terms));
    }
    default: return Formula({kind(), text(), std::move(parts), latex(), nullptr});
  }
}

Formula Formula::renamed(const std::map<std::string, Formula>& replacements) const {
  if (is(Kind::symbol) && replacements.contains(text())) return replacements.at(text());
  std::vector<Formula> parts = operands();
  for (Formula& part : parts) part = part.renamed(replacements);
  return Formula({kind(), text(), std::move(parts), latex(), nullptr});
}

Formula Formula::operator-() const {
  if (is_number("0")) return *this;
  return is(Kind::negation) ? operand(0) : compound(Kind::negation, {*this});
}

}  // namespace odeseries
