#include "odeseries/model/classes/conditions.h"

#include <cfloat>
#include <cmath>
#include <map>

#include "odeseries/model/canonical.h"
#include "odeseries/model/structure.h"
#include "odeseries/model/traits.h"
#include "odeseries/model/wording.h"

namespace odeseries {

ex api::value_at(const GiNaC::symbol& unknown, const ex& point, int order) {
  return applied(unknown, order, point);
}

const ex& api::infinity() {
  static const ex point = GiNaC::constant("inf");
  return point;
}

GiNaC::exvector point_values_in(const ex& e) { return in_text_order(parts_of({e}, is_applied)); }

std::vector<PointValue> point_values_of(const Model& model, const Condition& condition) {
  std::vector<PointValue> values;
  for (const ex& value : point_values_in(condition.left - condition.right))
    values.push_back(
        {value, index_of(ex_to<GiNaC::symbol>(value.op(0)), model), to_int(value.op(1)), value.op(2)});
  return values;
}

GiNaC::exvector points_of(const std::vector<Condition>& conditions) {
  std::map<std::tuple<double, bool, std::string>, ex> ordered;
  for (const Condition& condition : conditions) {
    for (const ex& value : point_values_in(condition.left - condition.right)) {
      const ex& point = value.op(2);
      GiNaC::exmap ones;
      for (const GiNaC::symbol& symbol : symbols_of({point})) ones[symbol] = 1;
      double place = HUGE_VAL;
      try {
        if (const ex number = substituted(point, ones).evalf(); is_a<numeric>(number) && !is_infinite(point))
          place = ex_to<numeric>(number).to_double();
      } catch (const std::domain_error&) {
        place = DBL_MAX;
      }
      ordered.emplace(std::tuple(place, !ones.empty(), plain(point)), point);
    }
  }
  return mapped<ex>(ordered, [](const auto& entry) { return entry.second; });
}

ex slope_by(const ex& e, const ex& point_value) {
  const GiNaC::symbol stand_in;
  return substituted(substituted(e, {{point_value, stand_in}}).diff(stand_in), {{stand_in, point_value}});
}

bool is_linear(const Condition& condition) {
  const ex gap = condition.left - condition.right;
  return std::ranges::none_of(point_values_in(gap), [&](const ex& value) {
    return contains(slope_by(gap, value).normal(), is_applied);
  });
}

std::string plain(const Condition& condition) {
  return plain(condition.left) + " = " + plain(condition.right);
}

std::vector<Condition> far_conditions(const Model& model) {
  GiNaC::exmap start;
  for (const Equation& equation : model.equations()) {
    for (int k = 0; k < std::ssize(equation.start_values); ++k)
      start[applied(equation.unknown, k, model.start_point())] = equation.start_values[k];
  }
  std::vector<Condition> far = model.conditions();
  std::erase_if(
      far, [&](const Condition& one) { return substituted(one.left - one.right, start).normal().is_zero(); });
  return far;
}

std::vector<PointValue> missing_values(const Model& model) {
  std::vector<PointValue> values;
  for (const GiNaC::symbol& symbol : model.missing_start_values()) {
    const auto is_symbol = [&](const ex& value) { return value.is_equal(symbol); };
    const auto equation = std::ranges::find_if(model.equations(), [&](const Equation& one) {
      return std::ranges::any_of(one.start_values, is_symbol);
    });
    const auto order = static_cast<int>(std::ranges::find_if(equation->start_values, is_symbol) -
                                        equation->start_values.begin());
    values.push_back({applied(equation->unknown, order, model.start_point()),
                      index_of(equation->unknown, model), order, model.start_point()});
  }
  return values;
}

std::vector<Condition> all_conditions(const Model& model) {
  if (traits(model).boundary) return model.conditions();
  std::vector<Condition> all;
  for (const Equation& equation : model.equations()) {
    for (int k = 0; k < std::ssize(equation.start_values); ++k)
      all.push_back({applied(equation.unknown, k, model.start_point()), equation.start_values[k]});
  }
  return all;
}

Model with_start_values(const Model& model, const GiNaC::exmap& values) {
  std::vector<Equation> equations = model.equations();
  for (Equation& equation : equations) {
    for (ex& value : equation.start_values) value = substituted(value, values);
  }
  Model started =
      Model(model.variable(), equations, model.start_point()).with_derivative(model.derivative_kind());
  Wording{{}, Wording::of(model).residuals, Wording::of(model).names}.give_to(started);
  return started;
}

}  // namespace odeseries
