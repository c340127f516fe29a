#include "odeseries/analysis/control/squared_residual.h"

#include <algorithm>
#include <cmath>

#include "odeseries/analysis/numerics/least_squares.h"
#include "odeseries/analysis/requirements.h"
#include "odeseries/methods/method_table.h"
#include "odeseries/methods/preparation/option_checks.h"
#include "odeseries/methods/problem.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// Those of a trial, which are past what any fit can tell apart.
constexpr int trial_digits = 12;

SeriesOptions at_minus_one(const Model& model, SeriesOptions options) {
  require_values(model);
  if (traits(model).boundary && !meets_conditions(model, options))
    throw InputError("a residual can choose hbar only where each approximation meets the conditions",
                     traits(model).half_line ? "give --linear and --guess" : "use --boundary each");
  options.hbar = -1;
  options.hbars.clear();
  options.controls = {-1};
  options = for_method(options, options.method == Method::oham ? Method::oham : Method::ham);
  require_values(parameters_of(model, options));
  return options;
}

Rational to_digits(double value, int digits) {
  if (value == 0) return 0;
  const Rational unit =
      cln::expt(Rational(10), static_cast<int>(std::floor(std::log10(std::abs(value)))) + 1 - digits);
  return unit * cln::round1(cln::rational(cln::cl_DF(value)) / unit);
}

std::vector<Rational> to_digits(const std::vector<double>& values, int digits) {
  return mapped<Rational>(values, [&](double value) { return to_digits(value, digits); });
}

}  // namespace

void BestHbar::give_to(const Model& model, SeriesOptions& options) const {
  if (method == Method::oham) {
    options.controls = mapped<ex>(controls, [](const Rational& control) { return numeric(control); });
    return;
  }
  options.hbar = numeric(hbar);
  for (std::size_t i = 0; i < controls.size(); ++i)
    options.hbars[model.equations()[i].unknown] = numeric(controls[i]);
}

SquaredResidual::SquaredResidual(const Model& model, const SeriesOptions& options,
                                 const ResidualDomain& domain)
    : method_(options.method == Method::oham ? Method::oham : Method::ham),
      unknown_count_(model.equations().size()) {
  const SeriesOptions plain = at_minus_one(model, options);
  end_of(model, domain);
  const int digits = ResidualIntegral::digits_for(plain.order);
  std::optional<Solution> base =
      domain.uncut ? solve_without_cut(model, plain, digits) : solve_for_values(model, plain, digits);
  residuals_ =
      base ? residuals_of_terms(std::move(*base), domain) : residuals_of_uncut_series(model, plain, domain);
}

double SquaredResidual::operator()(int order, const Ball& hbar, double ceiling) const {
  return residuals_->integral({order, {to_digits(hbar.to_double(), trial_digits)}}, ceiling);
}

BestHbar SquaredResidual::best(int order) const {
  // The golden section of Kiefer, "Sequential Minimax Search for a Maximum", to six digits of the grid's
  // step.
  constexpr int golden_steps = 28;
  constexpr double golden_share = 0.382;
  const double plain = (*this)(order, -1);
  double ceiling = plain;
  const auto at = [&](double hbar) {
    const double value = (*this)(order, Ball(hbar), ceiling);
    ceiling = std::min(ceiling, value);
    return value;
  };
  // Even steps from -2 to 0, where papers find their hbar, and eight to a decade elsewhere.
  std::vector<double> grid;
  for (int k = 1; k <= 40; ++k) grid.push_back(-0.05 * k);
  for (int k = -40; k <= 16; ++k) {
    const double size = std::pow(10, k / 8.0);
    grid.push_back(size);
    if (size < 0.045 || size > 2.05) grid.push_back(-size);
  }
  std::ranges::sort(grid);
  std::vector<double> values;
  std::ranges::transform(grid, std::back_inserter(values), at);
  const auto least = static_cast<std::size_t>(std::ranges::min_element(values) - values.begin());
  if (values[least] == HUGE_VAL)
    throw InputError("the squared residual is not finite for any hbar",
                     "take it over a shorter interval with --until, or choose another --guess");
  if (plain <= values[least] && (order == 0 || plain == 0)) return {order, -1, plain};

  double low = grid[least - (least > 0 ? 1 : 0)];
  double high = grid[std::min(least + 1, grid.size() - 1)];
  double hbar = grid[least];
  double value = values[least];
  for (int step = 0; step < golden_steps; ++step) {
    const bool upwards = high - hbar > hbar - low;
    const double trial = hbar + golden_share * ((upwards ? high : low) - hbar);
    const double tried = at(trial);
    (upwards == (tried < value) ? low : high) = tried < value ? hbar : trial;
    if (tried < value) std::tie(hbar, value) = std::pair(trial, tried);
  }
  const Rational rounded = to_digits(hbar, 4);
  const double there = (*this)(order, Ball(cln::double_approx(rounded)));
  return there < HUGE_VAL ? BestHbar{order, rounded, there}
                          : BestHbar{order, to_digits(grid[least], 4), values[least]};
}

BestHbar SquaredResidual::best_of_all(int order) const {
  // Rounding the controls may cost this share of the least value.
  constexpr double rounding_cost = 1.02;
  BestHbar found = best(order);
  found.method = method_;
  const bool by_unknown = found.method == Method::ham;
  if (by_unknown && unknown_count_ == 1) return found;
  found.controls.assign(by_unknown ? unknown_count_ : std::max(order, 1),
                        by_unknown ? found.hbar : Rational(0));
  found.controls[0] = found.hbar;
  const auto value_at = [&](const std::vector<Rational>& controls, std::optional<std::size_t> only = {}) {
    return residuals_->integral({order, controls, by_unknown}, HUGE_VAL, only);
  };
  const Residuals::Sampler samples = residuals_->sampler({order, found.controls, by_unknown});
  const std::vector<double> fitted = least_squares(
      mapped<double>(found.controls, [](const Rational& control) { return cln::double_approx(control); }),
      [&](const std::vector<double>& controls) {
        return samples({order, to_digits(controls, trial_digits), by_unknown});
      },
      by_unknown || !residuals_->serves_all_controls() ? 25 : 300);
  const double least = order > 0 ? value_at(to_digits(fitted, trial_digits)) : HUGE_VAL;
  for (int digits = 4; least < found.residual && digits <= trial_digits; ++digits) {
    const double there = value_at(to_digits(fitted, digits));
    if (there > std::min(found.residual, rounding_cost * least)) continue;
    found.controls = to_digits(fitted, digits);
    found.residual = there;
    break;
  }
  for (std::size_t i = 0; unknown_count_ > 1 && i < unknown_count_; ++i)
    found.by_equation.push_back(value_at(found.controls, i));
  return found;
}

ResidualTable residual_table(const Model& model, SeriesOptions options, const std::vector<int>& orders,
                             const std::vector<Coefficient>& hbars, const ResidualDomain& domain,
                             bool with_each) {
  options.order = std::ranges::max(orders);
  const SquaredResidual residual(model, options, domain);
  ResidualTable table{{}, {}, {}, end_of(model, domain), {}};
  for (const Coefficient& hbar : hbars) table.hbars.push_back(tightly_enclosed(hbar, 100));
  std::vector<Approximant> approximants;
  for (const int order : orders) {
    table.best.push_back(residual.best(order));
    if (with_each && model.equations().size() > 1) table.best_of_all.push_back(residual.best_of_all(order));
    approximants.push_back(residual.residuals().approximant({order, {table.best.back().hbar}}));
    table.values.emplace_back();
    for (const Ball& hbar : table.hbars) table.values.back().push_back(residual(order, hbar));
  }
  table.floor = residual.residuals().largest_floor();
  if (traits(model).boundary) table.start = start_errors(model, SeriesFitter(model).truth(), approximants);
  return table;
}

}  // namespace odeseries
