#include "odeseries/analysis/reference/formula_reference.h"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/analysis/accuracy/regularity.h"
#include "odeseries/analysis/space/field.h"
#include "odeseries/model/classes/space.h"

namespace odeseries {
namespace {

/// The nearest side in that direction, or else a point far out.
Ball end_of_axis(const Model& model, std::size_t axis, const Ball& from, int direction) {
  Ball end = from + direction * GuardWatch::reach;
  for (const Condition& condition : model.side_conditions()) {
    for (const ex& value : side_values_in(condition.left - condition.right)) {
      const ex coordinate = value.op(1).op(axis);
      if (!symbols_of({coordinate}).empty() || coordinate.has(api::infinity())) continue;
      if (const Ball side = ball_of(coordinate);
          (side - from).sign() == direction && (end - side).sign() == direction)
        end = side;
    }
  }
  return end;
}

bool is_real_at(const GiNaC::exvector& data, const SymbolValues& point) {
  try {
    return std::ranges::all_of(data, [&](const ex& e) { return enclose(e, point).is_finite(); });
  } catch (const std::domain_error&) {
    return false;
  }
}

/// Where the start data of a PDE are real on both sides of a radicand's zero, as sqrt(x^2) is: the space
/// variable, and its value. It is sought along each axis, through `place` and through the origin, as far as a
/// side.
std::optional<std::pair<GiNaC::symbol, Ball>> kink_in_start_data(const Model& model, const Balls& place) {
  constexpr double beside = 1e-9;  // Relative, and well past the uncertainty of a zero.
  GiNaC::exvector data;
  for (const Equation& equation : model.equations())
    data.insert(data.end(), equation.start_values.begin(), equation.start_values.end());
  const GiNaC::exvector guards = guards_of(data, false);
  for (std::size_t axis = 0; axis < place.size(); ++axis) {
    const GiNaC::symbol& x = model.space()[axis];
    if (std::ranges::none_of(parts_of(right_sides_of(model), is_across),
                             [&](const ex& slope) { return slope.op(2).has(x); }))
      continue;
    for (const int share : {1, 0}) {
      SymbolValues point;
      for (std::size_t k = 0; k < place.size(); ++k) {
        if (k != axis) point[model.space()[k]] = share * place[k];
      }
      const GuardWatch watch(guards, x, mapped<ex>(point, &SymbolValues::value_type::first));
      const Balls others = mapped<Ball>(point, &SymbolValues::value_type::second);
      for (const int direction : {1, -1}) {
        const Ball end = end_of_axis(model, axis, place[axis], direction);
        const auto zero = watch.first_zero(place[axis], end, others, true);
        if (!zero || zero->cause == Breakdown::Cause::lost || (end - zero->time).contains_zero()) continue;
        if (std::ranges::all_of(std::array{1, -1}, [&](int side) {
              point[x] = zero->time.midpoint() + Ball(side * beside * (1 + std::abs(zero->time.to_double())));
              return is_real_at(data, point);
            }))
          return std::pair(x, zero->time);
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Reference values_of_formula(const Model& model, const ExactSolution& exact, const Grid& grid) {
  const Field field(model, grid);
  const auto places = mapped<Balls>(places_of(model, grid.axes), [&](const GiNaC::exmap& place) {
    return mapped<Ball>(model.space(), [&](const ex& variable) { return enclose(place.at(variable)); });
  });
  for (const std::size_t p : std::set{places.size() / 2, std::size_t{0}, places.size() - 1}) {
    if (const auto kink = kink_in_start_data(model, places[p]))
      return {.missing = fmt::format("a radicand of the start data is zero at {} = {:.10g}, and neither the "
                                     "series nor its sum can feel a kink there",
                                     kink->first.get_name(),
                                     kink->second.contains_zero() ? 0 : kink->second.to_double())};
  }
  Reference reference{.evidence = exact.evidence, .exact = exact};
  for (const auto& [unknown, order] : grid.quantities)
    reference.values.push_back(field.values(exact.unknowns[unknown].diff(model.variable(), order)));

  const GuardWatch watch(exact.guards, model.variable(), {model.space().begin(), model.space().end()});
  const Ball start = ball_of(model.start_point());
  const auto times = mapped<Ball>(grid.times, [](const Coefficient& time) { return enclose(time); });
  for (const int direction : {-1, 1}) {
    const Ball farthest =
        std::ranges::max(times, [&](const Ball& a, const Ball& b) { return direction * a < direction * b; });
    std::optional<Breakdown> earliest;
    for (std::size_t p = 0; p < places.size() && (farthest - start).sign() == direction; ++p) {
      std::optional<Breakdown> zero = watch.first_zero(start, farthest, places[p]);
      if (!zero || !GuardWatch::is_past(farthest, *zero, start)) continue;
      for (std::size_t i = 0; i < times.size(); ++i) {
        if (!GuardWatch::is_past(times[i], *zero, start)) continue;
        for (Column& column : reference.values) column[i * places.size() + p].reset();
      }
      zero->place = places[p];
      if (!earliest || direction * zero->time < direction * earliest->time) earliest = zero;
    }
    if (earliest) reference.evidence.breakdowns.push_back(*earliest);
  }
  return reference;
}

}  // namespace odeseries
