#pragma once

#include <functional>
#include <memory>

#include "odeseries/analysis/control/residual_integral.h"
#include "odeseries/analysis/summation/approximant.h"

namespace odeseries {

/// What HAM or OHAM is run with.
struct Controls {
  /// With the order.
  void give_to(const Model& model, SeriesOptions& options) const;

  int order;
  /// The coefficients of H(q), which all unknowns share; or else each unknown's hbar.
  std::vector<Rational> values;
  bool by_unknown = false;
};

/// The squared residuals of one method's approximations, up to the order of its options.
class Residuals {
 public:
  virtual ~Residuals() = default;

  /// See ResidualIntegral.
  virtual double integral(const Controls& controls, double ceiling = HUGE_VAL,
                          std::optional<std::size_t> only_equation = {}) const = 0;
  /// Gives numbers whose squares add up to the integral, by one rule that suits the controls `near`.
  using Sampler = std::function<std::vector<double>(const Controls&)>;
  virtual Sampler sampler(const Controls& near) const = 0;
  /// Whether other controls that all unknowns share cost no new series.
  virtual bool serves_all_controls() const { return false; }
  /// The largest bound that was given in place of an integral that is lost in rounding, or 0.
  virtual double largest_floor() const { return 0; }
  virtual Approximant approximant(const Controls& controls) const = 0;
};

/// `base` has hbar = -1.
std::unique_ptr<Residuals> residuals_of_terms(Solution base, ResidualDomain domain);
std::unique_ptr<Residuals> residuals_of_uncut_series(const Model& model, const SeriesOptions& options,
                                                     const ResidualDomain& domain);

}  // namespace odeseries
