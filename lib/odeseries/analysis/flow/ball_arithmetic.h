#pragma once

#include <map>
#include "odeseries/analysis/tape_evaluator.h"

namespace odeseries {

/// Lets an Expansion run in balls. A coefficient that may not exist is not finite.
class BallArithmetic {
 public:
  using Value = Ball;
  using Constant = Ball;
  static constexpr bool is_exact = false;

  class Sum {
   public:
    void add(Ball part) { total_ = total_.is_zero() ? std::move(part) : total_ + part; }
    Ball total() { return std::move(total_); }

   private:
    Ball total_;
  };

  /// Over hundreds of orders the radii far outgrow the errors. With `midpoints_only` they are dropped.
  BallArithmetic(const Tape& tape, bool midpoints_only);

  static Sum sum() { return {}; }
  static Ball constant(const ex& e) { return ball_of(e); }
  static Ball exponent(const ex& e) { return ball_of(e); }
  static Ball whole(int number) { return number; }
  static Ball value(const Ball& constant) { return constant; }
  static bool is_zero(const Ball& value) { return value.is_zero(); }
  static Ball inverse(const Ball& value) { return 1 / value; }
  static Ball power(const Ball& base, const Ball& exponent) { return base.pow(exponent); }
  Ball call(const ex& model_call, const Ball& argument) const;
  static Ball call_unspecified(const ex& model_call, const Balls& arguments);
  Ball kept(const Tape& tape, std::size_t node, int order, Ball value) const;

  static Ball convolve(const Balls& a, const Balls& b, std::size_t n, std::size_t first, std::size_t end) {
    return first < end ? Ball::convolution(&a[first], &b[n - first], end - first) : Ball();
  }

 private:
  bool midpoints_only_;
  /// Far from 0, tanh's slope 1 - tanh^2 cancels in every digit, and that noise would set the step. Its nodes
  /// take 1/cosh^2 instead, which is noted here as each tanh is called.
  std::map<std::size_t, ex> tanh_by_slope_;
  mutable std::map<ex, Ball, GiNaC::ex_is_less> tanh_slopes_;
};

}  // namespace odeseries
