#pragma once

#include <map>
#include <optional>
#include <vector>
#include "odeseries/analysis/flow/local_series.h"

namespace odeseries {

using Magnitudes = std::vector<Magnitude>;

/// Bounds that hold over the whole of a step. Let the states be their Taylor polynomials; then each node of
/// the tape is a function of time. This finds its range, and how far it is from its own Taylor polynomial.
class StepEnclosure {
 public:
  /// The range of a node's derivative by each input, other than the time, on which it depends.
  using Gradient = std::vector<std::pair<std::size_t, Interval>>;

  /// `series` must outlive this.
  explicit StepEnclosure(const LocalSeries& series);

  /// After each expansion. Returns a node that has no finite series, if there is one.
  std::optional<std::size_t> take_series();
  /// Returns false unless every node is shown to be analytic on a step of this signed length.
  bool enclose(const Ball& length);

  /// The sum of the sizes of its polynomial's terms.
  const Magnitude& size(std::size_t node) const { return nodes_[node].sums[0]; }
  const Magnitude& last_term(std::size_t node) const { return nodes_[node].terms.back(); }
  const Magnitude& remainder(std::size_t node) const { return nodes_[node].remainder; }

  /// Lets each input stray from its polynomial by up to `tube`. Returns false unless every node is analytic
  /// there.
  /// Each node also strays by `noise` times the rounding of its value.
  bool widen(const Magnitudes& tube, const Magnitude& noise = {});
  const Interval& range_in_tube(std::size_t node) const { return nodes_[node].wide_range; }
  const Gradient& gradient(std::size_t node) const { return nodes_[node].gradient; }

 private:
  struct Slope {
    TapeEvaluator<Interval> real;
    TapeEvaluator<ComplexBall> complex;
  };
  struct Node {
    Interval constant;
    std::vector<Interval> weights;
    /// Of a power or a function.
    std::optional<Slope> slope;

    Magnitudes coefficients;
    Magnitudes terms;
    Magnitudes sums;  ///< of the terms from each one on
    Magnitude remainder;
    Interval range;

    Magnitude straying;
    Interval wide_range;
    Gradient gradient;
  };

  static Magnitude cut_from_product(const Node& u, const Node& v);
  Magnitude cut_from_call(std::size_t index) const;
  Interval bound(std::size_t index);
  void add_dependence(Node& node, const Interval& partial, std::size_t operand);

  const LocalSeries& series_;
  /// Those that the outputs need; the others serve only in derivatives.
  std::vector<Node> nodes_;
};

}  // namespace odeseries
