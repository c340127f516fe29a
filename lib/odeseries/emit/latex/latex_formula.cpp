#include "odeseries/emit/latex/latex_formula.h"

#include <algorithm>

#include "odeseries/base/names.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/builtins.h"

namespace odeseries {
namespace {

using Kind = Formula::Kind;

Box number_box(const std::string& text) {
  const std::size_t mark = text.find('e');
  Box mantissa = escaped_text(text.substr(0, mark));
  if (mark == std::string::npos) return mantissa;
  const std::string exponent = text.substr(mark + 1);
  return mantissa + Box{" \\times 10", 22.3} +
         script('^', {exponent, 5.0 * static_cast<double>(exponent.size()) + 2.8});
}

class Typesetter {
 public:
  Typesetter(const SymbolTable& symbols, bool compact) : symbols_(symbols), compact_(compact) {}

  Box set(const Formula& formula) const {
    switch (formula.kind()) {
      case Kind::number: return number_box(formula.text());
      case Kind::symbol: return symbols_.symbol(formula.text());
      case Kind::notation:
        return {formula.latex(),
                is_relation_sign(formula) ? 13.4
                                          : std::min(16.0, 7.5 * static_cast<double>(formula.text().size())),
                formula.latex() == "\\int"};
      case Kind::sum: return sum(formula);
      case Kind::negation: return Box{"-", 7.8} + factor(formula.operand(0));
      case Kind::product: return product(formula);
      case Kind::quotient: return quotient(formula.operand(0), formula.operand(1));
      case Kind::power:
        return is_sum_sign(formula) ? sum_sign(formula)
                                    : power(formula.operand(0), script('^', small(formula.operand(1))));
      case Kind::builtin: return builtin(formula, {});
      case Kind::call: return set(formula.operand(0)) + bracketed(joined(formula, 1, {", ", 4.5}));
      case Kind::derivative: return derivative(formula.operand(0), formula.operand(1));
      case Kind::partial: return partial(formula.operand(0), joined(formula, 1, {" ", 0}));
      case Kind::component: return component(formula.operand(0), small(formula.operand(1)));
      case Kind::bracket: return bracketed(set(formula.operand(0)), '[', ']');
      case Kind::integral:
        return Box{"\\int", 10, true} + script('_', small(formula.operand(2))) +
               script('^', small(formula.operand(3))) + Box{" ", 1.7} + factor(formula.operand(0)) +
               Box{" \\,\\mathrm{d}", 7.3} + set(formula.operand(1));
      case Kind::phrase: break;
    }
    return joined(formula, 0, {" ", 1.7});
  }

 private:
  Box small(const Formula& formula) const { return typeset(formula, symbols_, true); }
  Box factor(const Formula& formula) const {
    return needs_brackets_as_factor(formula) ? bracketed(set(formula)) : set(formula);
  }

  Box joined(const Formula& formula, std::size_t first, const Box& between) const {
    const std::vector<Formula> parts = formula.operands();
    Box box;
    for (std::size_t i = first; i < parts.size(); ++i) box += (i > first ? between : Box{}) + set(parts[i]);
    return box;
  }

  Box sum(const Formula& formula) const {
    Box box;
    for (const Formula& term : formula.operands()) {
      const Box part = set(term);
      if (box.code.empty()) {
        box = part;
      } else {
        box += part.code[0] == '-' ? Box{" - " + part.code.substr(1), part.width + 4.5, part.tall}
                                   : Box{" + ", 12.3} + part;
      }
    }
    return box;
  }

  Box product(const Formula& formula) const {
    Box box;
    Box last;
    for (const Formula& operand : formula.operands()) {
      Box next = factor(operand);
      box += box.code.empty() ? next : factor_gap(last, next) + next;
      last = std::move(next);
    }
    return box;
  }

  bool is_sum_sign(const Formula& raised) const {
    return !compact_ && raised.operand(0).is(Kind::component) &&
           raised.operand(0).operand(0).latex() == "\\sum";
  }

  /// In a display, its limits stand below and above it.
  Box sum_sign(const Formula& raised) const {
    const Box first = script('_', small(raised.operand(0).operand(1)));
    const Box last = script('^', small(raised.operand(1)));
    return {"\\sum" + first.code + last.code, std::max({14.5, first.width, last.width}) + 1.7, true};
  }

  static bool holds_fraction(const Formula& formula) {
    const bool compound = formula.is(Kind::sum) || formula.is(Kind::product) || formula.is(Kind::negation);
    return formula.is(Kind::quotient) || (compound && formula.packed() == nullptr &&
                                          std::ranges::any_of(formula.operands(), holds_fraction));
  }

  Box quotient(const Formula& above, const Formula& below) const {
    if (compact_)
      return factor(above) + Box{"/", 5} + (below.is(Kind::product) ? bracketed(set(below)) : factor(below));
    // A fraction inside a numerator would be set too small to read.
    std::vector<Formula> factors = above.factors();
    if (below.is(Kind::number) && factors.back().is(Kind::sum) && holds_fraction(factors.back())) {
      const Formula last = factors.back();
      factors.pop_back();
      return quotient(Formula::product(factors), below) + bracketed(set(last));
    }
    if (factors.back().is(Kind::integral)) {
      const Formula last = factors.back();
      factors.pop_back();
      return quotient(Formula::product(factors), below) + Box{" ", 1.7} + set(last);
    }
    const Box top = set(above);
    const Box bottom = set(below);
    return {"\\frac{" + top.code + "}{" + bottom.code + "}", std::max(top.width, bottom.width) + 2.4, true};
  }

  Box power(const Formula& base, const Box& exponent) const {
    if (base.is(Kind::builtin) && exponent.code[2] != '-') return builtin(base, exponent);
    return (needs_brackets_as_base(base) || base.is(Kind::builtin) ? bracketed(set(base)) : set(base)) +
           exponent;
  }

  Box builtin(const Formula& call, const Box& exponent) const {
    constexpr double widest_exponent = 90;
    using Family = Builtin::Family;
    const std::string& name = call.text();
    const Family family = builtin_named(name).family;
    const Box argument = set(call.operand(0));
    const auto raised = [&](const Box& whole) {
      return exponent.code.empty() ? whole : bracketed(whole) + exponent;
    };
    if (family == Family::root)
      return raised({"\\sqrt{" + argument.code + "}", argument.width + 10, argument.tall});
    if (family == Family::exponential && argument.width < widest_exponent)
      return raised(Box{"\\mathrm{e}", 4.5} + script('^', small(call.operand(0))));
    if (family == Family::exponential || family == Family::gamma)
      return function_name(name) + bracketed(argument) + exponent;
    return function_name(name) + exponent + bracketed(argument);
  }

  Box derivative(const Formula& unknown, const Formula& order) const {
    if (!order.is(Kind::number))
      return Box{"D", 8.6} + script('^', small(order)) + Box{" ", 0} + set(unknown);
    const std::size_t primes = std::stoul(order.text());
    return set(unknown) + (primes <= 3 ? Box{std::string(primes, '\''), 2.8 * static_cast<double>(primes)}
                                       : script('^', bracketed(small(order))));
  }

  Box partial(const Formula& head, const Box& by) const {
    return head.is(Kind::component) ? bracketed(set(head), '(', ')') + script('_', by) : component(head, by);
  }

  Box component(const Formula& head, const Box& index) const {
    return head.is(Kind::symbol) ? symbols_.symbol(head.text(), &index) : set(head) + script('_', index);
  }

  const SymbolTable& symbols_;
  bool compact_;
};

}  // namespace

Box typeset(const Formula& formula, const SymbolTable& symbols, bool compact) {
  return Typesetter(symbols, compact).set(formula);
}

Box typeset(const Text& text, const SymbolTable& symbols) {
  Box box;
  for (const Span& span : text)
    box += span.math ? Box{"$"} + typeset(*span.math, symbols, true) + Box{"$"} : escaped_text(span.words);
  return box;
}

Box bracketed(const Box& inside, char open, char close) {
  if (!inside.tall) return Box{{open}, 3.9} + inside + Box{{close}, 3.9};
  return Box{std::string("\\left") + open, 9.6} + inside + Box{std::string("\\right") + close, 9.6};
}

Box factor_gap(const Box& left, const Box& right) {
  if (is_digit(right.code[0])) return {" \\cdot ", 7.3};
  const auto is_word = [](const Box& box) {
    return box.code.starts_with("\\mathrm{") && !box.code.starts_with("\\mathrm{e}");
  };
  if (is_word(left) || is_word(right) || left.code.find("\\times") != std::string::npos) return {"\\,", 1.7};
  // TeX itself sets a thin space beside a function's name.
  return {" ", right.code[0] == '\\' && right.code.find('(') != std::string::npos ? 1.7 : 0};
}

Box function_name(const std::string& builtin) {
  const std::string command = builtin_named(builtin).latex;
  const std::size_t first = command.find_last_of("\\{") + 1;
  return {command, is_greek(builtin)
                       ? 6.3
                       : escaped_text(command.substr(first, command.find('}') - first)).width + 1.7};
}

bool needs_brackets_as_factor(const Formula& formula) {
  return formula.is(Kind::sum) || formula.is(Kind::negation);
}

bool is_relation_sign(const Formula& formula) {
  return formula.is(Kind::notation) && formula.text().find_first_of("=<>") != std::string::npos;
}

}  // namespace odeseries
