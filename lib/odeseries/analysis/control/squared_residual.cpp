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

Solution at_minus_one(const Model& model, SeriesOptions options) {
  require_values(model);
  if (traits(model).boundary && !meets_conditions(model, options))
    throw InputError("a residual can choose hbar only where each approximation meets the conditions",
                     traits(model).half_line ? "give --linear and --guess" : "use --boundary each");
  options.hbar = -1;
  options.hbars.clear();
  options.controls = {-1};
  Solution solution = solve_for_values(
      model, for_method(options, options.method == Method::oham ? Method::oham : Method::ham));
  require_values(solution.parameters);
  return solution;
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

/// What each component at hbar = -1 counts for in the sum of this order: for number k, the coefficients of
/// z^k through q^order.
template <class Number>
std::vector<Number> shares(int order, const std::vector<Rational>& controls) {
  std::vector<Number> total{Number(1)};
  std::vector<Number> power(order + 1, Number(0));
  power[0] = 1;
  const auto h = mapped<Number>(controls, [](const Rational& control) { return Number(control); });
  for (int k = 1; k <= order; ++k) {
    // From (1 - q - H) z^k = -H z^(k - 1).
    std::vector<Number> next(order + 1, Number(0));
    Number& sum = total.emplace_back(0);
    for (int m = k; m <= order; ++m) {
      next[m] = next[m - 1];
      for (int j = 1; j <= std::min(m, static_cast<int>(h.size())); ++j)
        next[m] = next[m] + h[j - 1] * (next[m - j] - power[m - j]);
      sum = sum + next[m];
    }
    power = std::move(next);
  }
  return total;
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

SquaredResidual::SquaredResidual(const Model& model, const SeriesOptions& options, ResidualDomain domain)
    : model_(model), domain_(std::move(domain)), base_(at_minus_one(model, options)) {
  end_of(model, domain_);
  if (!traits(model).integrals) of_components_.emplace(*base_.problem, base_.steps, domain_);
}

Terms SquaredResidual::sum_for(int order, const std::vector<Rational>& controls) const {
  const std::vector<Rational> weights = shares<Rational>(order, controls);
  Terms sum = base_.problem->zero();
  for (int k = 0; k <= order; ++k)
    sum = sum + Coefficient(weights[k]) * mapped<Term>(base_.steps[k], &Term::as_exact);
  return sum;
}

template <class Use>
auto SquaredResidual::with_integral(int order, const std::vector<Rational>& controls, bool by_unknown,
                                    Use use) const {
  if (of_components_ && !by_unknown) {
    const WorkingPrecision precision(of_components_->bits());
    return use(*of_components_, shares<Ball>(order, controls));
  }
  if (!by_unknown)
    return use(ResidualIntegral(*base_.problem, {sum_for(order, controls)}, domain_), Balls(1, Ball(1)));
  SeriesOptions options = base_.options();
  options.order = order;
  options.progress = nullptr;
  BestHbar{order, -1, 0, Method::ham, controls}.give_to(model_, options);
  const Solution solution = solve_for_values(model_, options);
  Terms sum;
  while (sum.size() < solution.unknown_count()) sum.push_back(solution.sum(sum.size()));
  return use(ResidualIntegral(*solution.problem, {sum}, domain_), Balls(1, Ball(1)));
}

double SquaredResidual::operator()(int order, const Ball& hbar, double ceiling) const {
  return with_integral(
      order, {to_digits(hbar.to_double(), trial_digits)}, false,
      [&](const ResidualIntegral& integral, const Balls& weights) { return integral(weights, ceiling); });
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
  found.method = base_.method();
  const bool by_unknown = found.method == Method::ham;
  if (by_unknown && base_.unknown_count() == 1) return found;
  found.controls.assign(by_unknown ? base_.unknown_count() : std::max(order, 1),
                        by_unknown ? found.hbar : Rational(0));
  found.controls[0] = found.hbar;
  const auto value_at = [&](const std::vector<Rational>& controls, std::optional<std::size_t> only = {}) {
    return with_integral(order, controls, by_unknown,
                         [&](const ResidualIntegral& integral, const Balls& weights) {
                           return integral(weights, HUGE_VAL, only);
                         });
  };
  // The panels that the search on the grid has made would be far too many.
  SquaredResidual fresh = *this;
  if (of_components_) fresh.of_components_.emplace(*base_.problem, base_.steps, domain_);
  const ResidualIntegral::Rule rule = fresh.with_integral(
      order, found.controls, by_unknown, [](const ResidualIntegral& integral, const Balls& weights) {
        integral(weights);
        return integral.rule();
      });
  const std::vector<double> fitted = least_squares(
      mapped<double>(found.controls, [](const Rational& control) { return cln::double_approx(control); }),
      [&](const std::vector<double>& controls) {
        return fresh.with_integral(order, to_digits(controls, trial_digits), by_unknown,
                                   [&](const ResidualIntegral& integral, const Balls& weights) {
                                     return integral.samples(weights, rule);
                                   });
      },
      by_unknown || !of_components_ ? 25 : 300);
  const double least = order > 0 ? value_at(to_digits(fitted, trial_digits)) : HUGE_VAL;
  for (int digits = 4; least < found.residual && digits <= trial_digits; ++digits) {
    const double there = value_at(to_digits(fitted, digits));
    if (there > std::min(found.residual, rounding_cost * least)) continue;
    found.controls = to_digits(fitted, digits);
    found.residual = there;
    break;
  }
  for (std::size_t i = 0; base_.unknown_count() > 1 && i < base_.unknown_count(); ++i)
    found.by_equation.push_back(value_at(found.controls, i));
  return found;
}

Approximant SquaredResidual::approximant(int order, const Rational& hbar) const {
  return {"ham" + std::to_string(order), "HAM order " + std::to_string(order),
          mapped<Quotient>(sum_for(order, {hbar}), [](const Term& sum) { return Quotient{sum}; }),
          std::nullopt, false};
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
    approximants.push_back(residual.approximant(order, table.best.back().hbar));
    table.values.emplace_back();
    for (const Ball& hbar : table.hbars) table.values.back().push_back(residual(order, hbar));
  }
  if (traits(model).boundary) table.start = start_errors(model, SeriesFitter(model).truth(), approximants);
  return table;
}

}  // namespace odeseries
