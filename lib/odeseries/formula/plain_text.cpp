#include "odeseries/formula/plain_text.h"

#include "odeseries/base/names.h"

namespace odeseries {
namespace {

using Kind = Formula::Kind;

void append_wrapped(std::string& text, const Formula& formula, bool wrap) {
  if (wrap) text += '(';
  append_plain(text, formula);
  if (wrap) text += ')';
}

bool is_loose(const Formula& formula) { return formula.is(Kind::sum) || formula.is(Kind::negation); }

void append_joined(std::string& text, const std::vector<Formula>& parts, std::size_t first,
                   const char* between, bool wrap_loose) {
  for (std::size_t i = first; i < parts.size(); ++i) {
    if (i > first) text += between;
    append_wrapped(text, parts[i], wrap_loose && is_loose(parts[i]));
  }
}

void append_sum(std::string& text, const Formula& sum) {
  if (sum.packed() != nullptr) return sum.packed()->append_plain(text);
  bool first = true;
  for (const Formula& term : sum.operands()) {
    if (!first) text += " + ";
    const std::size_t start = text.size();
    append_plain(text, term);
    if (!first && text[start] == '-') text.replace(start - 2, 3, "- ");
    first = false;
  }
}

void append_derivative(std::string& text, const Formula& unknown, const Formula& order) {
  if (order.is(Kind::number) && is_digits(order.text())) {
    append_plain(text, unknown);
    text.append(std::stoul(order.text()), '\'');
  } else {
    text += "D^(" + plain(order) + ") " + plain(unknown);
  }
}

}  // namespace

bool needs_brackets_as_base(const Formula& formula) {
  switch (formula.kind()) {
    case Kind::number: return formula.text().find('e') != std::string::npos;
    case Kind::symbol:
    case Kind::notation:
    case Kind::builtin:
    case Kind::call:
    case Kind::bracket:
    case Kind::component: return false;
    default: return true;
  }
}

void append_plain(std::string& text, const Formula& formula) {
  switch (formula.kind()) {
    case Kind::number:
    case Kind::symbol:
    case Kind::notation: text += formula.text(); break;
    case Kind::sum: append_sum(text, formula); break;
    case Kind::negation:
      text += '-';
      append_wrapped(text, formula.operand(0), is_loose(formula.operand(0)));
      break;
    case Kind::product: append_joined(text, formula.operands(), 0, "*", true); break;
    case Kind::quotient:
      append_wrapped(text, formula.operand(0), is_loose(formula.operand(0)));
      text += '/';
      append_wrapped(text, formula.operand(1),
                     is_loose(formula.operand(1)) || formula.operand(1).is(Kind::product));
      break;
    case Kind::power:
      append_wrapped(text, formula.operand(0), needs_brackets_as_base(formula.operand(0)));
      text += '^';
      append_wrapped(text, formula.operand(1), needs_brackets_as_base(formula.operand(1)));
      break;
    case Kind::builtin:
      text += formula.text();
      append_wrapped(text, formula.operand(0), true);
      break;
    case Kind::call:
      append_plain(text, formula.operand(0));
      text += '(';
      append_joined(text, formula.operands(), 1, ", ", false);
      text += ')';
      break;
    case Kind::derivative: append_derivative(text, formula.operand(0), formula.operand(1)); break;
    case Kind::partial:
      text += plain(formula.operand(0)) + '_';
      append_joined(text, formula.operands(), 1, "", false);
      break;
    case Kind::component: text += plain(formula.operand(0)) + '[' + plain(formula.operand(1)) + ']'; break;
    case Kind::bracket: append_wrapped(text, formula.operand(0), true); break;
    case Kind::integral:
      text += "integral(";
      append_joined(text, formula.operands(), 0, ", ", false);
      text += ')';
      break;
    case Kind::phrase: append_joined(text, formula.operands(), 0, " ", false); break;
  }
}

std::string plain(const Formula& formula) {
  std::string text;
  append_plain(text, formula);
  return text;
}

}  // namespace odeseries
