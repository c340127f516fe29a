#pragma once

#include <optional>
#include <stdexcept>
#include <vector>

#include "odeseries/algebra/recurrences/tape.h"
#include "odeseries/base/guard.h"

namespace odeseries {

/// A term of the model has no value or no series where one is needed. what() completes "the term ...".
class TermError : public std::domain_error {
 public:
  TermError(ex term, const std::string& reason) : std::domain_error(reason), term_(std::move(term)) {}
  const ex& term() const { return term_; }

 private:
  ex term_;
};

/// The coefficients of a tape's nodes in powers of a parameter, one order at a time, given those of its
/// inputs. The parameter is lambda for Adomian polynomials, p for a homotopy and t for a Taylor series. The
/// recurrences are those of Griewank and Walther, "Evaluating Derivatives".
///
/// Arithmetic has the types Value, Constant (which multiplies a Value) and Sum (with add and total), and
/// the members constant, exponent, whole, value, sum, is_zero, inverse, power, call, call_unspecified,
/// is_exact, convolve, and kept, through which each coefficient of each node passes once.
template <class Arithmetic>
class Expansion {
 public:
  using Value = typename Arithmetic::Value;

  /// The tape must outlive this.
  explicit Expansion(const Tape& tape, Arithmetic arithmetic = {})
      : tape_(tape), arithmetic_(std::move(arithmetic)) {
    for (const Tape::Node& node : tape.nodes()) {
      State& state = states_.emplace_back();
      blaming(node, [&] {
        const bool is_call = node.operation == Operation::function ||
                             node.operation == Operation::unspecified ||
                             node.operation == Operation::integral;
        state.constant = node.operation == Operation::power
                             ? arithmetic_.exponent(node.constant)
                             : arithmetic_.constant(is_call ? 0 : node.constant);
        for (const Tape::Summand& summand : node.summands)
          state.weights.push_back(arithmetic_.constant(summand.weight));
      });
    }
  }

  /// Takes the next coefficient of each input, and gives the next of each output.
  std::vector<Value> extend(const std::vector<Value>& inputs) {
    poll_cancellation();
    expect(inputs.size() == tape_.input_count(), "an expansion gets a coefficient for each input");
    for (std::size_t i = 0; i < inputs.size(); ++i) states_[i].series.push_back(inputs[i]);
    const auto& nodes = tape_.nodes();
    for (std::size_t end = nodes.size(); end > inputs.size();) {
      const std::size_t lag = nodes[end - 1].lag;
      std::size_t begin = end;
      while (begin > inputs.size() && nodes[begin - 1].lag == lag) --begin;
      for (std::size_t i = begin; i < end && lag <= order_; ++i) {
        blaming(nodes[i], [&] {
          std::vector<Value>& series = states_[i].series;
          series.push_back(
              arithmetic_.kept(tape_, i, static_cast<int>(series.size()), next(nodes[i], states_[i])));
        });
      }
      end = begin;
    }
    ++order_;
    return mapped<Value>(tape_.outputs(),
                         [&](const std::size_t output) { return states_[output].series.back(); });
  }

  const std::vector<Value>& series(std::size_t node) const { return states_[node].series; }

  /// Forgets all coefficients and keeps the constants.
  void restart() {
    order_ = 0;
    for (State& state : states_) {
      state.series.clear();
      state.inverse.reset();
      state.scaled.clear();
    }
  }

 private:
  using Operation = Tape::Operation;
  using Constant = typename Arithmetic::Constant;
  using Sum = typename Arithmetic::Sum;

  struct State {
    std::vector<Value> series;
    Constant constant;
    std::vector<Constant> weights;
    std::optional<Value> inverse;
    /// k u[k], for the argument u of a power or a function.
    std::vector<Value> scaled;
  };

  template <class Work>
  static void blaming(const Tape::Node& node, Work work) {
    try {
      work();
    } catch (const std::domain_error& error) {
      throw TermError(node.source, dynamic_cast<const GiNaC::pole_error*>(&error) != nullptr ? "is infinite"
                                                                                             : error.what());
    }
  }

  /// The sum of a[k] b[n-k] for first <= k < end.
  static Value convolve(const std::vector<Value>& a, const std::vector<Value>& b, std::size_t n,
                        std::size_t first, std::size_t end) {
    return Arithmetic::convolve(a, b, n, first, end);
  }

  /// weight(k) u[k], for k up to n.
  template <class Weight>
  static std::vector<Value> weighted(const std::vector<Value>& u, std::size_t n, Weight weight) {
    std::vector<Value> values;
    values.reserve(n + 1);
    for (std::size_t k = 0; k <= n; ++k) values.push_back(weight(static_cast<int>(k)) * u[k]);
    return values;
  }

  Value divided(const Value& value, const Value& divisor, State& state) const {
    if constexpr (requires { arithmetic_.series_quotient(value, divisor); }) {
      if (std::optional<Value> quotient = arithmetic_.series_quotient(value, divisor))
        return std::move(*quotient);
    }
    if (!state.inverse) state.inverse = arithmetic_.inverse(divisor);
    return value * *state.inverse;
  }

  /// The sum of (p k - (n - k)) u[k] w[n-k] for 0 < k <= n.
  Value power_sum(const std::vector<Value>& u, State& state, int n) const {
    const auto whole = [this](int k) { return arithmetic_.whole(k); };
    const std::vector<Value>& w = state.series;
    // In floats a second convolution costs less than the weights.
    if constexpr (!Arithmetic::is_exact) {
      while (std::ssize(state.scaled) <= n)
        state.scaled.push_back(whole(static_cast<int>(state.scaled.size())) * u[state.scaled.size()]);
      return (state.constant + 1) * convolve(state.scaled, w, n, 1, n + 1) -
             whole(n) * convolve(u, w, n, 1, n + 1);
    }
    return convolve(weighted(u, n, [&](int k) { return state.constant * whole(k) - whole(n - k); }), w, n, 1,
                    n + 1);
  }

  /// From w' = the sum of u' df/du over the arguments u.
  Value next_unspecified(const Tape::Node& node, std::size_t n) const {
    if (n == 0) {
      std::vector<Value> arguments;
      for (const Tape::Argument& argument : node.arguments) arguments.push_back(series(argument.node)[0]);
      return arithmetic_.call_unspecified(node.constant, arguments);
    }
    const auto whole = [this](int k) { return arithmetic_.whole(k); };
    Sum sum = arithmetic_.sum();
    for (const auto& [argument, partial] : node.arguments)
      sum.add(convolve(weighted(series(argument), n, whole), series(partial), n, 1, n + 1));
    return whole(1) / whole(static_cast<int>(n)) * sum.total();
  }

  Value next(const Tape::Node& node, State& state) const {
    const std::vector<Value>& w = state.series;
    const std::vector<Value>& u = states_[node.left].series;
    const std::vector<Value>& v = states_[node.right].series;
    const std::size_t n = w.size();
    const auto whole = [this](int k) { return arithmetic_.whole(k); };
    const auto order = static_cast<int>(n);
    switch (node.operation) {
      case Operation::product: {
        if (node.left != node.right) return convolve(u, v, n, 0, n + 1);
        const Value pairs = whole(2) * convolve(u, u, n, 0, (n + 1) / 2);
        return n % 2 == 0 ? pairs + u[n / 2] * u[n / 2] : pairs;
      }
      case Operation::quotient:  // from u = v w
        return divided(u[n] - convolve(v, w, n, 1, n + 1), v[0], state);
      case Operation::power: {  // from u w' = p u' w
        if (n == 0) return arithmetic_.power(u[0], state.constant);
        const Value sum = power_sum(u, state, order);
        return arithmetic_.is_zero(sum) ? sum : divided(whole(1) / whole(order) * sum, u[0], state);
      }
      case Operation::function:  // from w' = u' f'(u)
        state.scaled.push_back(whole(order) * u[n]);
        if (n == 0) return arithmetic_.call(node.constant, u[0]);
        return whole(1) / whole(order) * convolve(state.scaled, v, n, 1, n + 1);
      case Operation::unspecified: return next_unspecified(node, n);
      case Operation::integral:
        if constexpr (requires { arithmetic_.integrated; })
          return arithmetic_.integrated(node.constant, u[n]);
        throw std::domain_error("is an integral, which has no recurrence here");
      default: {
        Sum sum = arithmetic_.sum();
        if (n == 0) sum.add(arithmetic_.value(state.constant));
        for (std::size_t i = 0; i < node.summands.size(); ++i)
          sum.add(state.weights[i] * series(node.summands[i].node)[n]);
        return sum.total();
      }
    }
  }

  const Tape& tape_;
  Arithmetic arithmetic_;
  std::vector<State> states_;
  std::size_t order_ = 0;
};

}  // namespace odeseries
