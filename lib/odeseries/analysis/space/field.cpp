#include "odeseries/analysis/space/field.h"

#include <fmt/core.h>

#include "odeseries/algebra/substitution.h"
#include "odeseries/analysis/summation/basis_values.h"
#include "odeseries/base/limits.h"
#include "odeseries/methods/problem.h"

namespace odeseries {
namespace {

Balls term_values(const Term& term, const SymbolValues& place, const std::vector<Coefficient>& elapsed) {
  auto times = mapped<BasisValues>(
      elapsed, [&](const Coefficient& time) { return BasisValues(enclose(time), &place); });
  Balls values(times.size());
  for (const auto& [basis, coefficient] : term.entries()) {
    const Ball factor = enclose(coefficient, place);
    for (std::size_t i = 0; i < times.size(); ++i) values[i] = values[i] + factor * times[i](basis);
  }
  return values;
}

}  // namespace

std::vector<GiNaC::exmap> places_of(const Model& model, const std::vector<std::vector<Coefficient>>& axes) {
  std::vector<GiNaC::exmap> places(1);
  for (std::size_t k = 0; k < axes.size(); ++k) {
    for (const GiNaC::exmap& before : std::exchange(places, {})) {
      for (const Coefficient& value : axes[k]) places.emplace_back(before)[model.space()[k]] = to_ex(value);
    }
  }
  return places;
}

Term at_place(const Term& term, const GiNaC::exmap& place) {
  if (place.empty()) return term;
  Substitution there(place);
  std::vector<Term> parts;
  try {
    for (const auto& [basis, coefficient] : term.entries())
      parts.push_back(monomial(there(coefficient), basis.exponent()) *
                      oscillation(there(basis.rate), basis.wave, there(basis.frequency)));
  } catch (const std::domain_error&) {
    throw InputError("a term has no value at one of the places", "choose others with --space");
  }
  return Term::sum(parts);
}

Field::Field(const Model& model, const Grid& grid) : model_(model), grid_(grid) {
  for (const Coefficient& time : grid.times) elapsed_.push_back(time - to_coefficient(model.start_point()));
  for (const std::vector<Coefficient>& axis : grid.axes) {
    if (elapsed_.size() * places_.size() * axis.size() > limits::table_rows)
      throw LimitError(
          fmt::format("--at and --space give more than the limit of {} rows", limits::table_rows),
          "use longer steps");
    for (const std::vector<Coefficient>& before : std::exchange(places_, {})) {
      for (const Coefficient& value : axis) places_.emplace_back(before).push_back(value);
    }
  }
}

/// `at` gives the values at one place, for every time, at the working precision. That rises until they have
/// their digits, or seem to be 0.
Column Field::over_grid(const std::function<Balls(const SymbolValues&)>& at) const {
  const std::size_t times = elapsed_.size();
  const int digits = grid_.fine_digits();
  constexpr int most_rises = 3;
  Column column(times * places_.size());
  for (std::size_t p = 0; p < places_.size(); ++p) {
    poll_cancellation();
    for (int rise = 0, working = digits + 20; rise <= most_rises; ++rise, working *= 2) {
      const WorkingPrecision precision(bits_for(working));
      SymbolValues place;
      for (std::size_t k = 0; k < places_[p].size(); ++k) place[model_.space()[k]] = enclose(places_[p][k]);
      Balls values;
      try {
        values = at(place);
      } catch (const std::domain_error&) {
        break;
      }
      bool is_enough = true;
      for (std::size_t i = 0; i < times; ++i) {
        const bool exists = values[i].is_finite() && values[i].upper().log2() < limits::binary_exponent;
        column[i * places_.size() + p] = exists ? std::optional(values[i]) : std::nullopt;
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

Column Field::values(const ex& formula) const {
  return over_grid([&](SymbolValues point) {
    Balls values;
    for (const Coefficient& time : grid_.times) {
      point[model_.variable()] = enclose(time);
      try {
        values.push_back(enclose(formula, point));
      } catch (const std::domain_error&) {
        values.push_back(1 / Ball());
      }
    }
    return values;
  });
}

Column Field::values(const Quotient& quotient) const {
  return over_grid([&](const SymbolValues& place) {
    Balls above = term_values(quotient.above, place, elapsed_);
    std::ranges::transform(above, term_values(quotient.below, place, elapsed_), above.begin(),
                           std::divides{});
    return above;
  });
}

/// None for a Pade approximant, and no column for a model in integral form.
Column Field::residual(const Approximant& approximant, std::size_t unknown) const {
  if (!std::ranges::all_of(approximant.unknowns,
                           [](const Quotient& one) { return (one.below - Term(1)).is_zero(); }))
    return Column(elapsed_.size() * places_.size());
  const Equation& equation = model_.equations()[unknown];
  const ex top = named_symbol("_top");
  GiNaC::exvector inputs{model_.variable(), top};
  Terms terms{Term(to_coefficient(model_.start_point())) + monomial(1, 1),
              highest_derivative(model_, unknown, approximant.unknowns[unknown]).above};
  for (const Access& access : accesses_of(model_)) {
    inputs.push_back(access.expression);
    terms.push_back(read_through(access, approximant.unknowns[access.unknown].above));
  }
  inputs.insert(inputs.end(), model_.space().begin(), model_.space().end());
  const Tape tape({top - equation.right_side}, inputs);
  std::map<long, TapeEvaluator<Ball>> by_precision;
  return over_grid([&](const SymbolValues& place) {
    const TapeEvaluator<Ball>& gap = by_precision.try_emplace(WorkingPrecision::bits(), tape).first->second;
    std::vector<Balls> leaves;
    for (const Term& term : terms) leaves.push_back(term_values(term, place, elapsed_));
    Balls residuals;
    for (std::size_t i = 0; i < elapsed_.size(); ++i) {
      auto row = mapped<Ball>(leaves, [&](const Balls& leaf) { return leaf[i]; });
      for (const GiNaC::symbol& variable : model_.space()) row.push_back(place.at(variable));
      residuals.push_back(gap(std::move(row))[0].abs());
    }
    return residuals;
  });
}

}  // namespace odeseries
