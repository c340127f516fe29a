#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/methods/operators/linear_operator.h"

namespace odeseries {
namespace {

class Derivative final : public LinearOperator {
 public:
  Derivative(ex order, std::size_t count) : order_(std::move(order)), count_(count) {}

  Term apply(const Term& u) const override {
    return is_integer(order_) ? differentiate(u, to_int(order_))
                              : caputo_derivative(u, to_coefficient(order_), count_);
  }
  Term invert(const Term& f) const override {
    return is_integer(order_) ? integrate(f, to_int(order_)) : fractional_integral(f, to_coefficient(order_));
  }
  ex expression(const GiNaC::symbol& unknown, const ex& /*t*/) const override {
    return derivative(unknown, order_);
  }
  ex kernel(const ex& t, const ex& s) const override {
    return GiNaC::pow(t - s, order_ - 1) / GiNaC::tgamma(order_);
  }

 private:
  ex order_;
  std::size_t count_;
};

/// t^(m - order) times derivative m, where m is the order rounded up.
class Conformable final : public LinearOperator {
 public:
  Conformable(ex order, int count) : order_(std::move(order)), count_(count) {}

  Term apply(const Term& u) const override {
    return times_power(differentiate(u, count_), to_coefficient(count_ - order_));
  }
  Term invert(const Term& f) const override {
    return integrate(times_power(f, to_coefficient(order_ - count_)), count_);
  }
  ex expression(const GiNaC::symbol& unknown, const ex& /*t*/) const override {
    return derivative(unknown, order_);
  }
  ex kernel(const ex& t, const ex& s) const override {
    return GiNaC::pow(t - s, count_ - 1) * GiNaC::pow(s, order_ - count_) / GiNaC::factorial(ex(count_ - 1));
  }

 private:
  ex order_;
  int count_;
};

}  // namespace

std::shared_ptr<const LinearOperator> derivative_operator(const ex& order, std::size_t count,
                                                          api::Derivative kind) {
  if (kind == api::Derivative::conformable && !is_integer(order))
    return std::make_shared<const Conformable>(order, static_cast<int>(count));
  return std::make_shared<const Derivative>(order, count);
}

}  // namespace odeseries
