#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/methods/operators/linear_operator.h"

namespace odeseries {
namespace {

class ConstantCoefficient final : public LinearOperator {
 public:
  ConstantCoefficient(GiNaC::exvector lower, const GiNaC::exvector& source_rates, ex leading)
      : lower_(std::move(lower)), leading_(std::move(leading)) {
    const GiNaC::symbol root("_root");
    ex characteristic = GiNaC::pow(root, lower_.size());
    for (std::size_t j = 0; j < lower_.size(); ++j) characteristic += lower_[j] * GiNaC::pow(root, j);
    for (const auto& factor :
         monic_factors(to_coefficient(characteristic), to_coefficient(root).generators()[0])) {
      if (factor.size() > 3) throw std::domain_error("has characteristic roots with no simple closed form");
      if (factor.size() == 2) modes_.push_back({-factor[0], 0});
      if (factor.size() == 3) add_quadratic(factor[1], factor[0], source_rates);
    }
  }

  Term apply(const Term& u) const override {
    std::vector<Term> parts;
    Term slope = u;
    for (const ex& weight : lower_) {
      parts.push_back(to_coefficient(weight) * slope);
      slope = differentiate(slope);
    }
    parts.push_back(std::move(slope));
    return to_coefficient(leading_) * Term::sum(parts);
  }

  /// Variation of constants, one factor of L at a time.
  Term invert(const Term& f) const override {
    Term u = to_coefficient(leading_).inverse() * f;
    for (const auto& [rate, frequency] : modes_) {
      const auto projected = [&, &r = rate, &w = frequency](Wave wave) {
        return integrate(oscillation(-r, wave, w) * u);
      };
      u = frequency.is_zero()
              ? times_exponential(integrate(times_exponential(u, -rate)), rate)
              : frequency.inverse() * (oscillation(rate, Wave::sine, frequency) * projected(Wave::cosine) -
                                       oscillation(rate, Wave::cosine, frequency) * projected(Wave::sine));
    }
    return u;
  }

  ex expression(const GiNaC::symbol& unknown, const ex& /*t*/) const override {
    ex total = derivative(unknown, lower_.size());
    for (std::size_t j = 0; j < lower_.size(); ++j) total += lower_[j] * derivative(unknown, j);
    return leading_ * total;
  }

  ex kernel(const ex& t, const ex& s) const override {
    std::vector<Coefficient> impulse(lower_.size());
    impulse.back() = 1;
    return to_ex(free_solution(impulse), t - s) / leading_;
  }

  std::vector<Coefficient> assumed_positive() const override { return assumed_positive_; }

 private:
  /// A real root, or with a frequency a conjugate pair.
  struct Mode {
    Coefficient rate;
    Coefficient frequency;
  };

  /// Either root will do. But sqrt(k m)/m is sqrt(k/m) for one sign of m and its opposite for the other, so
  /// no test of equality could see their resonance. A root that a source has is therefore taken in its form.
  static Coefficient root_like_a_source(const Coefficient& radicand, const Coefficient& middle,
                                        const GiNaC::exvector& source_rates) {
    Coefficient root = some_square_root(radicand);
    if (root.is_number()) return root;
    for (const ex& rate : source_rates) {
      const Coefficient whole = to_coefficient(rate);
      for (const Coefficient& own : {whole, whole - middle, whole + middle}) {
        const Coefficient ratio = own * own / radicand;
        Rational multiple;
        if (ratio.is_number() && cln::plusp(ratio.scale()) && cln::sqrtp(ratio.scale(), &multiple))
          return own.scaled(cln::signum(own.scale()) / multiple);
      }
    }
    return root;
  }

  /// r^2 + p r + q. With symbols the roots may be real or not; a restoring force is taken to oscillate.
  void add_quadratic(const Coefficient& p, const Coefficient& q, const GiNaC::exvector& source_rates) {
    const Coefficient middle = -p / 2;
    const Coefficient discriminant = middle * middle - q;
    const bool real = discriminant.is_constant() ? sign_of(discriminant) >= 0 : cln::minusp(q.scale());
    const Coefficient radicand = real ? discriminant : -discriminant;
    const Coefficient root = root_like_a_source(radicand, middle, source_rates);
    const auto is_symbolic_root = [](const Generator& part) {
      return part.root_index() == 2 && !part.is_constant();
    };
    if (std::ranges::any_of(root.generators(), is_symbolic_root)) assumed_positive_.push_back(radicand);
    if (real) {
      modes_.insert(modes_.end(), {{middle + root, 0}, {middle - root, 0}});
    } else {
      modes_.push_back({middle, root});
    }
  }

  GiNaC::exvector lower_;
  ex leading_;
  std::vector<Mode> modes_;
  std::vector<Coefficient> assumed_positive_;
};

}  // namespace

std::shared_ptr<const LinearOperator> constant_coefficient_operator(const GiNaC::exvector& lower,
                                                                    const GiNaC::exvector& source_rates,
                                                                    const ex& leading) {
  return std::make_shared<const ConstantCoefficient>(lower, source_rates, leading);
}

}  // namespace odeseries
