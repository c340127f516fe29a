#include "odeseries/analysis/accuracy/observation.h"

#include <map>

#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/analysis/numerics/double_exponential.h"
#include "odeseries/analysis/requirements.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// Evaluates the unknowns once, at all the points that the observables read.
class Observer {
 public:
  Observer(const Model& model, const std::vector<Approximant>& approximants,
           const std::vector<Coefficient>& times, EvaluationOptions options)
      : model_(model) {
    if (std::ranges::any_of(options.observables, &Observable::varies)) times_ = times;
    asked_times_ = times_.size();
    for (const Observable& observable : options.observables) {
      require_values(observable.parameters);
      plan(observable.outer);
      for (const Observable::Definite& integral : observable.integrals) plan(integral);
    }
    if (times_.empty()) times_.push_back(to_coefficient(model.start_point()));
    options.observables.clear();
    options.tolerance.reset();
    options.quantities = quantities_;
    options.only_curves = options.only_curves || rule_;
    evaluation_ = evaluate(model, approximants, times_, options);
  }

  const Evaluation& evaluation() const { return evaluation_; }

  /// For an approximant, or without one the reference solution.
  Column values(const Observable& observable, std::optional<std::size_t> approximant) const {
    Column column(observable.varies ? asked_times_ * evaluation_.rows_a_time() : 1);
    if (!approximant && evaluation_.reference.empty()) return column;
    SymbolValues integrals;
    for (const Observable::Definite& integral : observable.integrals) {
      Column integrand;
      const std::size_t first = first_rows_.at(GiNaC::lst{integral.lower, integral.upper});
      for (std::size_t k = 0; k < rule_->nodes.size(); ++k)
        integrand.push_back(value_of(integral.integrand, first + k, approximant, {}));
      const std::optional<Ball> mean = rule_->integral(integrand);
      if (!mean) return column;
      integrals[integral.stand_in] = *mean * enclose(integral.upper - integral.lower);
    }
    for (std::size_t row = 0; row < column.size(); ++row) {
      // A value without a certain digit is shown as 0, which only a small one may be.
      constexpr double negligible = 1e-10;
      const std::optional<Ball> value = value_of(observable.outer, row, approximant, integrals);
      if (value && (value->certain_digits() > 0 || value->upper() < Magnitude(negligible)))
        column[row] = value;
    }
    return column;
  }

 private:
  std::size_t index_of(const Observable::Masked::Reading& reading) const {
    return std::ranges::find_if(quantities_,
                                [&](const Quantity& one) {
                                  return one.unknown == reading.unknown && one.order == reading.order;
                                }) -
           quantities_.begin();
  }

  void plan(const Observable::Masked& masked) {
    for (const Observable::Masked::Reading& reading : masked.readings) {
      if (index_of(reading) == quantities_.size()) quantities_.push_back({reading.unknown, reading.order});
      if (reading.point && first_rows_.try_emplace(*reading.point, times_.size()).second)
        times_.push_back(to_coefficient(*reading.point));
    }
  }

  void plan(const Observable::Definite& integral) {
    plan(integral.integrand);
    if (!rule_) rule_.emplace();
    if (!first_rows_.try_emplace(GiNaC::lst{integral.lower, integral.upper}, times_.size()).second) return;
    const Coefficient lower = to_coefficient(integral.lower);
    const Coefficient length = to_coefficient(integral.upper) - lower;
    for (const Rational& node : rule_->nodes) times_.push_back(lower + length.scaled(node));
  }

  std::optional<Ball> value_of(const Observable::Masked& masked, std::size_t row,
                               std::optional<std::size_t> approximant, SymbolValues known) const {
    known[model_.variable()] = evaluation_.times[row];
    for (std::size_t k = 0; k < evaluation_.axes.size(); ++k)
      known[model_.space()[k]] = evaluation_.place_of(row)[k];
    for (const Observable::Masked::Reading& reading : masked.readings) {
      const Column& column = approximant
                                 ? evaluation_.results[*approximant].quantities[index_of(reading)].value
                                 : evaluation_.reference[index_of(reading)];
      const std::optional<Ball>& value = column[reading.point ? first_rows_.at(*reading.point) : row];
      if (!value) return std::nullopt;
      known[reading.stand_in] = *value;
    }
    try {
      const Ball value = enclose(masked.expression, known);
      return value.is_finite() ? std::optional(value) : std::nullopt;
    } catch (const std::domain_error&) {
      return std::nullopt;
    }
  }

  const Model& model_;
  std::vector<Quantity> quantities_;
  /// Those that were asked for come first, if any observable varies.
  std::vector<Coefficient> times_;
  std::size_t asked_times_ = 0;
  /// Of a point, or of the nodes between two limits.
  std::map<ex, std::size_t, GiNaC::ex_is_less> first_rows_;
  std::optional<DoubleExponential> rule_;
  Evaluation evaluation_{};
};

}  // namespace

void observe(const Model& model, const std::vector<Approximant>& approximants,
             const std::vector<Coefficient>& times, const EvaluationOptions& options,
             Evaluation& evaluation) {
  const Observer observer(model, approximants, times, options);
  for (const Observable& observable : options.observables) {
    Observed observed{observable, {}, {}, observer.values(observable, std::nullopt)};
    for (std::size_t k = 0; k < approximants.size(); ++k) {
      observed.series.push_back(observer.values(observable, k));
      observed.errors.push_back(distance(observed.series.back(), observed.reference));
    }
    evaluation.observed.push_back(std::move(observed));
  }
  const Evaluation& farther = observer.evaluation();
  evaluation.past_radius = evaluation.past_radius || farther.past_radius;
  for (std::size_t k = 0; k < approximants.size(); ++k)
    evaluation.results[k].grows = evaluation.results[k].grows || farther.results[k].grows;
  if (evaluation.reference.evidence.breakdowns.empty())
    evaluation.reference.evidence.breakdowns = farther.reference.evidence.breakdowns;
}

ObservedFormula observed_formula(const Solution& solution, const Observable& observable) {
  const Model& model = solution.model();
  const auto since_start = [&](const ex& point) { return to_coefficient(point - model.start_point()); };
  const auto filled = [&](const Observable::Masked& masked, GiNaC::exmap values) {
    for (const auto& [stand_in, unknown, order, point] : masked.readings) {
      const Term slope = differentiate(solution.sum(unknown), order);
      values[stand_in] =
          point ? to_ex(value_at(slope, since_start(*point))) : to_ex(slope, elapsed_time(model));
    }
    return substituted(masked.expression, values);
  };
  const auto as_term = [&](const ex& e) {
    return to_term(e, model.variable(), model.start_point(),
                   TermArithmetic(std::nullopt, traits(model).fractional_powers()));
  };
  ObservedFormula formula{observable.name};
  try {
    GiNaC::exmap integrals;
    for (const Observable::Definite& integral : observable.integrals) {
      const Term primitive = integrate(as_term(filled(integral.integrand, {})));
      integrals[integral.stand_in] = to_ex(value_at(primitive, since_start(integral.upper)) -
                                           value_at(primitive, since_start(integral.lower)));
    }
    formula.expression = filled(observable.outer, integrals);
    formula.term = as_term(*formula.expression);
  } catch (const std::domain_error&) {
    return formula;
  }
  return formula;
}

}  // namespace odeseries
