#include "odeseries/analysis/control/residuals.h"
#include "odeseries/analysis/control/shares.h"
#include "odeseries/methods/method_table.h"
#include "odeseries/methods/problem.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

class TermResiduals final : public Residuals {
 public:
  TermResiduals(Solution base, ResidualDomain domain) : base_(std::move(base)), domain_(std::move(domain)) {
    if (!traits(base_.posed()).integrals) of_components_.emplace(*base_.problem, base_.steps, domain_);
  }

  double integral(const Controls& controls, double ceiling, std::optional<std::size_t> only) const override {
    return with_integral<double>(controls, [&](const ResidualIntegral& integral, const Balls& weights) {
      return integral(weights, ceiling, only);
    });
  }

  Sampler sampler(const Controls& near) const override {
    // The panels that a search on a grid has made would be far too many.
    const auto fresh = std::make_shared<const TermResiduals>(base_, domain_);
    const auto rule = fresh->with_integral<ResidualIntegral::Rule>(
        near, [](const ResidualIntegral& integral, const Balls& weights) {
          integral(weights);
          return integral.rule();
        });
    return [fresh, rule](const Controls& controls) {
      return fresh->with_integral<std::vector<double>>(
          controls, [&](const ResidualIntegral& integral, const Balls& weights) {
            return integral.samples(weights, rule);
          });
    };
  }

  bool serves_all_controls() const override { return of_components_.has_value(); }

  Approximant approximant(const Controls& controls) const override {
    return {"ham" + std::to_string(controls.order), "HAM order " + std::to_string(controls.order),
            mapped<Quotient>(sum_for(controls), [](const Term& sum) { return Quotient{sum}; }), std::nullopt,
            false};
  }

 private:
  Terms sum_for(const Controls& controls) const {
    Terms sum = base_.problem->zero();
    if (!controls.by_unknown) {
      const std::vector<Rational> weights = shares<Rational>(controls.order, controls.values);
      for (int k = 0; k <= controls.order; ++k)
        sum = sum + Coefficient(weights[k]) * mapped<Term>(base_.steps[k], &Term::as_exact);
      return sum;
    }
    SeriesOptions options = base_.options();
    options.progress = nullptr;
    controls.give_to(base_.posed(), options);
    const Solution solution =
        solve_for_values(base_.posed(), options, ResidualIntegral::digits_for(controls.order));
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = solution.sum(i);
    return sum;
  }

  template <class Result>
  Result with_integral(const Controls& controls,
                       const std::function<Result(const ResidualIntegral&, const Balls&)>& use) const {
    if (!of_components_ || controls.by_unknown)
      return use(ResidualIntegral(*base_.problem, {sum_for(controls)}, domain_), Balls(1, Ball(1)));
    const WorkingPrecision precision(of_components_->bits());
    return use(*of_components_, shares<Ball>(controls.order, controls.values));
  }

  Solution base_;
  ResidualDomain domain_;
  /// Unless the equations have integrals.
  std::optional<ResidualIntegral> of_components_;
};

}  // namespace

void Controls::give_to(const Model& model, SeriesOptions& options) const {
  options.order = order;
  if (options.method == Method::oham) {
    options.controls = mapped<ex>(values, [](const Rational& value) { return numeric(value); });
    return;
  }
  options.hbar = numeric(values[0]);
  for (std::size_t i = 0; by_unknown && i < values.size(); ++i)
    options.hbars[model.equations()[i].unknown] = numeric(values[i]);
}

std::unique_ptr<Residuals> residuals_of_terms(Solution base, ResidualDomain domain) {
  return std::make_unique<TermResiduals>(std::move(base), std::move(domain));
}

}  // namespace odeseries
