#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/methods/operators/linear_operator.h"

namespace odeseries {
namespace {

class Singular final : public LinearOperator {
 public:
  Singular(int order, ex k, ex start) : order_(order), k_(std::move(k)), start_(std::move(start)) {}

  Term apply(const Term& u) const override {
    const Term top = differentiate(u, order_ - 1);
    if (!top.coefficient({}).is_zero() && start_.is_zero())
      throw std::domain_error("is infinite at the start");
    return shift_powers(top - Term(top.coefficient({})), -1);
  }
  Term invert(const Term& f) const override { return integrate(shift_powers(f, 1), order_ - 1); }
  ex expression(const GiNaC::symbol& unknown, const ex& t) const override {
    return derivative(unknown, order_) + k_ / t * (derivative(unknown, order_ - 1) - start_);
  }
  ex kernel(const ex& t, const ex& s) const override {
    // The integral from s to t of (t - r)^(m-2)/(m-2)! (s/r)^k dr, with the binomial written out.
    if (order_ == 1) return GiNaC::pow(s, k_) * GiNaC::pow(t, -k_);
    ex total = 0;
    for (int j = 0; j <= order_ - 2; ++j) {
      const ex power = j + 1 - k_;
      const ex integral = power.is_zero()
                              ? GiNaC::pow(s, k_) * GiNaC::log(t / s)
                              : (GiNaC::pow(s, k_) * GiNaC::pow(t, power) - GiNaC::pow(s, j + 1)) / power;
      total += GiNaC::pow(ex(-1), j) * GiNaC::pow(t, order_ - 2 - j) * integral /
               (GiNaC::factorial(ex(j)) * GiNaC::factorial(ex(order_ - 2 - j)));
    }
    return total;
  }

  std::size_t free_start_values(std::size_t order) const override { return order - 1; }

 private:
  /// d/dt + k/t takes t^n to (n + k) t^(n-1). A step of -1 applies it, and one of 1 undoes it.
  Term shift_powers(const Term& term, int step) const {
    std::vector<Term::Entry> entries;
    for (const auto& [basis, coefficient] : term.entries()) {
      if (!basis.is_power()) throw std::domain_error("has no closed form beside a singular coefficient");
      const Coefficient factor = basis.exponent() + std::max(step, 0) + to_coefficient(k_);
      entries.push_back({basis.times_power(Basis::of_power(step)), coefficient * factor.pow(-step)});
    }
    return {std::move(entries), term.precision() ? Term::Precision(*term.precision() + step) : std::nullopt};
  }

  int order_;
  ex k_;
  ex start_;
};

}  // namespace

std::shared_ptr<const LinearOperator> singular_operator(int order, const ex& k, const ex& start) {
  return std::make_shared<const Singular>(order, k, start);
}

}  // namespace odeseries
