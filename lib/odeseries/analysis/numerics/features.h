#pragma once

// Two meshes can agree and both miss a narrow source, a sharp kernel or a far bump. Such a thing lies where
// the argument of an exponential or its kin passes near 0, or where a divisor dips. Bounding those over a
// panel shows it even if no node has felt it.

#include <functional>
#include <vector>
#include "odeseries/analysis/tape_evaluator.h"

namespace odeseries {

class Features {
 public:
  /// [point][input]. The first and the last point are the ends of a panel.
  using Samples = std::vector<std::vector<double>>;

  /// The first input is the one that runs along a panel. A part with a symbol outside `inputs` is passed
  /// over.
  Features(const GiNaC::exvector& expressions, const GiNaC::exvector& inputs);

  /// Nine, closer together towards the ends.
  static std::vector<double> points_between(double low, double high);

  bool empty() const { return parts_.empty(); }
  /// Whether the expressions may do something between the samples that those do not show. A true singularity
  /// hides nothing.
  bool may_hide(const Samples& samples) const;
  /// The same, with the first input running and the others fixed.
  bool may_hide(double low, double high, const std::vector<double>& others = {}) const;
  /// For expressions in one input: the last place past 0 at which one of them has a bump or a step, or 0.
  double horizon() const;

 private:
  struct Part {
    bool may_hide(const Samples& samples) const;
    double horizon() const;

    /// Of a call's argument, or the base of a negative power.
    TapeEvaluator<double> value;
    TapeEvaluator<Interval> range;
    /// 0 for a call.
    double exponent;
  };

  std::vector<Part> parts_;
};

/// Halves [low, high], the widest piece first, until no piece `is_rough` or there are `most` of them. It
/// gives their ends, rising.
std::vector<double> bisected(double low, double high, std::size_t most,
                             const std::function<bool(double, double)>& is_rough);

}  // namespace odeseries
