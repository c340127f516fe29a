#include "odeseries/analysis/space/field_evaluation.h"

#include <fmt/format.h>

#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/analysis/requirements.h"
#include "odeseries/analysis/tape_evaluator.h"
#include "odeseries/base/error.h"
#include "odeseries/base/guard.h"
#include "odeseries/base/limits.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/classes/time_roots.h"

namespace odeseries {
namespace {

std::vector<Place> places_of(const std::vector<std::vector<Coefficient>>& axes) {
  std::vector<Place> places{{}};
  for (const std::vector<Coefficient>& axis : axes) {
    for (const Place& before : std::exchange(places, {})) {
      for (const Coefficient& value : axis) places.emplace_back(before).push_back(value);
    }
  }
  return places;
}

/// `at` gives the values at one place, for every time, at the working precision. That rises until they have
/// their digits, or seem to be 0.
Column over_grid(const Model& model, std::size_t times, const std::vector<Place>& places, int digits,
                 const std::function<Balls(const SymbolValues&)>& at) {
  constexpr int most_rises = 3;
  Column column(times * places.size());
  for (std::size_t p = 0; p < places.size(); ++p) {
    poll_cancellation();
    for (int rise = 0, working = digits + 20; rise <= most_rises; ++rise, working *= 2) {
      const WorkingPrecision precision(bits_for(working));
      SymbolValues place;
      for (std::size_t k = 0; k < places[p].size(); ++k) place[model.space()[k]] = enclose(places[p][k]);
      Balls values;
      try {
        values = at(place);
      } catch (const std::domain_error&) {
        break;
      }
      bool is_enough = true;
      for (std::size_t i = 0; i < times; ++i) {
        const bool exists = values[i].is_finite() && values[i].upper().log2() < limits::binary_exponent;
        column[i * places.size() + p] = exists ? std::optional(values[i]) : std::nullopt;
        is_enough = is_enough && exists &&
                    (values[i].certain_digits() >= digits ||
                     (rise > 0 && values[i].contains_zero() &&
                      values[i].upper().log2() < -static_cast<double>(bits_for(working / 2))));
      }
      if (is_enough) break;
    }
  }
  return column;
}

Balls term_values(const Term& term, const SymbolValues& place, const std::vector<Coefficient>& elapsed) {
  Balls times;
  for (const Coefficient& time : elapsed) times.push_back(enclose(time));
  Balls values(times.size());
  for (const auto& [basis, coefficient] : term.entries()) {
    const Ball factor = enclose(coefficient, place);
    const Ball rate = enclose(basis.rate, place);
    const Ball frequency = enclose(basis.frequency, place);
    for (std::size_t i = 0; i < times.size(); ++i) {
      Ball part = factor * times[i].pow(Ball(basis.power));
      if (!rate.is_zero()) part = part * (rate * times[i]).call(builtin_named("exp"));
      values[i] =
          values[i] +
          (basis.wave == Wave::none ? part : part * (frequency * times[i]).call(function_of(basis.wave)));
    }
  }
  return values;
}

class Field {
 public:
  Field(const Model& model, const std::vector<Coefficient>& times, std::vector<Place> places, int digits)
      : model_(model), places_(std::move(places)), digits_(digits), problem_(model, {}) {
    for (const Coefficient& time : times) {
      elapsed_.push_back(time - to_coefficient(model.start_point()));
      if (problem_.has_fractional_powers() && sign_of(elapsed_.back()) < 0)
        throw InputError("a fractional model has no solution before its start", "ask for later times");
    }
  }

  Column values(const Quotient& quotient) const {
    return over_grid(model_, elapsed_.size(), places_, digits_, [&](const SymbolValues& place) {
      Balls above = term_values(quotient.above, place, elapsed_);
      std::ranges::transform(above, term_values(quotient.below, place, elapsed_), above.begin(),
                             std::divides{});
      return above;
    });
  }

  /// None for a Pade approximant, and no column for a model in integral form.
  Column residual(const Approximant& approximant, std::size_t unknown) const {
    if (has_integrals(model_)) return {};
    if (!std::ranges::all_of(approximant.unknowns,
                             [](const Quotient& one) { return (one.below - Term(1)).is_zero(); }))
      return Column(elapsed_.size() * places_.size());
    const Equation& equation = model_.equations()[unknown];
    const ex top = named_symbol("_top");
    GiNaC::exvector inputs{model_.variable(), top};
    Terms terms{Term(to_coefficient(model_.start_point())) + monomial(1, 1),
                highest_derivative(model_, unknown, approximant.unknowns[unknown]).above};
    for (const Access& access : problem_.accesses()) {
      inputs.push_back(access.expression);
      terms.push_back(problem_.read(access, approximant.unknowns[access.unknown].above));
    }
    inputs.insert(inputs.end(), model_.space().begin(), model_.space().end());
    const Tape tape({top - equation.right_side}, inputs);
    std::map<long, TapeEvaluator<Ball>> by_precision;
    return over_grid(model_, elapsed_.size(), places_, digits_, [&](const SymbolValues& place) {
      const TapeEvaluator<Ball>& gap = by_precision.try_emplace(WorkingPrecision::bits(), tape).first->second;
      std::vector<Balls> leaves;
      for (const Term& term : terms) leaves.push_back(term_values(term, place, elapsed_));
      Balls residuals;
      for (std::size_t i = 0; i < elapsed_.size(); ++i) {
        Balls row;
        for (const Balls& leaf : leaves) row.push_back(leaf[i]);
        for (const GiNaC::symbol& variable : model_.space()) row.push_back(place.at(variable));
        residuals.push_back(gap(std::move(row))[0].abs());
      }
      return residuals;
    });
  }

 private:
  const Model& model_;
  std::vector<Place> places_;
  int digits_;
  Problem problem_;
  std::vector<Coefficient> elapsed_;
};

}  // namespace

void add_exact_values(const Model& model, const ExactSolution& exact, const std::vector<Coefficient>& times,
                      const std::vector<Place>& places, int digits, Evaluation& evaluation) {
  evaluation.exact = exact;
  evaluation.reference_is_proved = exact.is_proved;
  for (const auto& [unknown, order] : evaluation.quantities) {
    const ex formula = exact.unknowns[unknown].diff(model.variable(), order);
    evaluation.reference.push_back(over_grid(model, times.size(), places, digits, [&](SymbolValues point) {
      Balls values;
      for (const Coefficient& time : times) {
        point[model.variable()] = enclose(time);
        try {
          values.push_back(enclose(formula, point));
        } catch (const std::domain_error&) {
          values.push_back(1 / Ball());
        }
      }
      return values;
    }));
  }
}

Evaluation evaluate_in_space(const Model& model, const std::vector<Approximant>& approximants,
                             const std::vector<Coefficient>& times, const EvaluationOptions& options) {
  auto rows = static_cast<double>(times.size());
  for (const std::vector<Coefficient>& axis : options.axes) rows *= static_cast<double>(axis.size());
  if (rows > limits::table_rows)
    throw LimitError(fmt::format("--at and --space give more than the limit of {} rows", limits::table_rows),
                     "use longer steps");
  const int digits = options.digits + (options.only_curves ? 6 : 10);
  const WorkingPrecision precision(bits_for(2 * digits));
  const std::vector<Place> places = places_of(options.axes);
  Evaluation evaluation{.quantities = options.quantities.empty() ? all_unknowns(model) : options.quantities};
  for (const Coefficient& time : times)
    evaluation.times.insert(evaluation.times.end(), places.size(), tightly_enclosed(time, digits));
  for (const std::vector<Coefficient>& axis : options.axes) {
    evaluation.axes.emplace_back();
    for (const Coefficient& value : axis) evaluation.axes.back().push_back(tightly_enclosed(value, digits));
  }
  if (options.exact) add_exact_values(model, *options.exact, times, places, digits, evaluation);
  const Field field(model, times, places, digits);
  for (const Approximant& approximant : approximants) {
    Evaluation::Result& result =
        evaluation.results.emplace_back(Evaluation::Result{approximant, {}, std::nullopt});
    for (const auto& [i, order] : evaluation.quantities) {
      Evaluation::Columns columns{field.values(differentiated(approximant.unknowns[i], order)),
                                  {},
                                  options.only_curves ? Column() : field.residual(approximant, i),
                                  {}};
      if (options.exact)
        columns.error = distance(columns.value, evaluation.reference[result.quantities.size()]);
      if (!options.exact && approximant.previous)
        columns.change =
            distance(columns.value, field.values(differentiated({(*approximant.previous)[i]}, order)));
      result.quantities.push_back(std::move(columns));
    }
  }
  return evaluation;
}

}  // namespace odeseries
