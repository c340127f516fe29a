#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace odeseries {

class Formula;

/// A sum of very many terms that can write itself without becoming a tree.
class PackedSum {
 public:
  virtual ~PackedSum() = default;
  /// Appends exactly what the plain printer makes of terms().
  virtual void append_plain(std::string& text) const = 0;
  virtual std::vector<Formula> terms() const = 0;
  virtual std::size_t size() const = 0;
};

/// An immutable expression with its order, signs and fractions already decided. Every format prints this one
/// tree. It holds nothing of GiNaC or CLN, so any thread may print it as plain text.
class Formula {
 public:
  enum class Kind {
    number,    ///< text: unsigned digits, or a decimal such as 1.5e-7
    symbol,    ///< text: the name
    notation,  ///< text and latex: a sign of our own, such as an integral
    sum,       ///< a subtracted term is a negation
    negation,
    product,
    quotient,
    power,
    builtin,     ///< text: the function's name; one operand
    call,        ///< operands: what is called, then the arguments
    derivative,  ///< operands: a symbol and the order
    partial,     ///< operands: a symbol, then the symbol of each argument that it is differentiated by
    component,   ///< operands: a symbol and the index
    bracket,     ///< brackets that are always shown: square ones in LaTeX
    phrase,      ///< operands side by side, as an operator and what it acts on
    integral,    ///< operands: the integrand, the dummy and the two limits
  };

  static Formula number(std::string digits);
  static Formula integer(long value);
  static Formula symbol(std::string name);
  static Formula notation(std::string plain, std::string latex);
  static Formula sum(std::vector<Formula> terms);
  static Formula sum(std::shared_ptr<const PackedSum> terms);
  /// The product of `above` over the product of `below`. Ones are dropped and signs move to the front.
  static Formula fraction(const std::vector<Formula>& above, const std::vector<Formula>& below);
  static Formula product(const std::vector<Formula>& factors) { return fraction(factors, {}); }
  static Formula power(Formula base, Formula exponent);
  static Formula builtin(std::string name, Formula argument);
  static Formula call(Formula head, std::vector<Formula> arguments);
  static Formula derivative(Formula unknown, Formula order);
  /// For a function that is called, `places` has a digit for each of `by`: which argument it is, from 1.
  static Formula partial(Formula function, std::vector<Formula> by, std::string places = "");
  static Formula component(Formula unknown, Formula index);
  static Formula bracket(Formula inside);
  static Formula integral(Formula integrand, Formula dummy, Formula lower, Formula upper);
  static Formula phrase(std::vector<Formula> parts);

  Formula operator-() const;
  /// The same kind of formula with `change` applied to each operand, and products and signs flattened again.
  Formula with_operands(const std::function<Formula(const Formula&)>& change) const;
  /// With each symbol named in `replacements` replaced.
  Formula renamed(const std::map<std::string, Formula>& replacements) const;

  Kind kind() const { return node_->kind; }
  bool is(Kind wanted) const { return kind() == wanted; }
  bool is_number(const char* digits) const { return is(Kind::number) && text() == digits; }
  const std::string& text() const { return node_->text; }
  const std::string& latex() const { return node_->latex; }
  const PackedSum* packed() const { return node_->packed.get(); }
  /// A packed sum is unpacked on each call.
  std::vector<Formula> operands() const { return packed() != nullptr ? packed()->terms() : node_->operands; }
  const Formula& operand(std::size_t index) const { return node_->operands.at(index); }
  /// The operands of a product; anything else is its own only factor.
  std::vector<Formula> factors() const { return is(Kind::product) ? operands() : std::vector{*this}; }

 private:
  struct Node {
    Kind kind;
    std::string text;
    std::vector<Formula> operands;
    std::string latex;
    std::shared_ptr<const PackedSum> packed;
  };
  explicit Formula(Node node) : node_(std::make_shared<const Node>(std::move(node))) {}
  static Formula compound(Kind kind, std::vector<Formula> operands);

  std::shared_ptr<const Node> node_;
};

}  // namespace odeseries
