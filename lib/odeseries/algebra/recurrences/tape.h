#pragma once

#include <vector>

#include <map>
#include "odeseries/model/expressions.h"

namespace odeseries {

/// Expressions broken into the few operations whose series have a recurrence, each shared part once.
/// The same tape gives Adomian polynomials, Taylor coefficients, floating-point steps and generated C.
class Tape {
 public:
  enum class Operation {
    input,
    linear,       ///< constant + the sum of weight * node
    product,      ///< left * right
    quotient,     ///< left / right
    power,        ///< left^constant, for an exponent that is no integer
    function,     ///< f(left), where node `right` is f'(left) and `constant` is a call of f
    unspecified,  ///< the UnspecifiedCall `constant`, of `arguments`
    integral,     ///< the integral `constant`, of the operand `left`
  };
  struct Summand {
    ex weight;
    std::size_t node;
  };
  struct Argument {
    std::size_t node;
    std::size_t partial = 0;  ///< the derivative of the function by this argument
  };
  struct Node {
    Operation operation;
    std::size_t left = 0;
    std::size_t right = 0;
    ex constant = 0;
    std::vector<Summand> summands{};
    std::vector<Argument> arguments{};
    /// What the node stands for.
    ex value = 0;
    /// The part of the model that a message about this node should name.
    ex source = 0;
    /// How many orders behind the outputs this node may stay: 1 if it serves only in some f', and so on.
    std::size_t lag = 0;
  };

  /// The inputs become the first nodes. An unspecified function is differentiated `depth` times.
  Tape(const GiNaC::exvector& outputs, const GiNaC::exvector& inputs, std::size_t depth = 0);

  /// Operands come first, except the derivatives of a function. Lags never fall.
  const std::vector<Node>& nodes() const { return nodes_; }
  const std::vector<std::size_t>& outputs() const { return outputs_; }
  std::size_t input_count() const { return input_count_; }
  /// The nodes whose zeros are singularities: divisors, and bases of powers.
  std::vector<std::size_t> nonzero_nodes() const;
  /// The highest whole power of each node that the expressions hold, which the nodes show only as products.
  const std::map<std::size_t, numeric>& whole_powers() const { return whole_powers_; }

 private:
  std::vector<Node> nodes_;
  std::vector<std::size_t> outputs_;
  std::size_t input_count_;
  std::map<std::size_t, numeric> whole_powers_;
};

}  // namespace odeseries
