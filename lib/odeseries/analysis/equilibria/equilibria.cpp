#include "odeseries/analysis/equilibria/equilibria.h"

#include <fmt/core.h>

#include "odeseries/algebra/conversion.h"
#include "odeseries/analysis/equilibria/matignon.h"
#include "odeseries/analysis/requirements.h"
#include "odeseries/base/names.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

void require_numbers(const Equilibria& system, const std::string& obstacle) {
  std::vector<std::string> parameters = names_of(symbols_of(system.rates));
  for (const ex& state : system.states) std::erase(parameters, name_of(state));
  if (parameters.empty()) return;
  throw InputError(fmt::format("this system has the term {}, so its equilibria are searched for numerically, "
                               "which needs values for {}",
                               obstacle, joined(parameters, ", ")),
                   "give them with --set or --case");
}

Matrix jacobian_at(const std::vector<GiNaC::exvector>& slopes, const GiNaC::exvector& states,
                   const SteadyState& point) {
  Matrix jacobian;
  for (const GiNaC::exvector& row : slopes) {
    jacobian.emplace_back();
    for (const ex& slope : row) jacobian.back().push_back(value_at(slope, states, point));
  }
  return jacobian;
}

/// Of a system that is not rational. Where a slope as it is written has no value, its lowest terms may.
Matrix searched_jacobian(const Equilibria& system, const std::vector<GiNaC::exvector>& slopes,
                         const SteadyState& point) {
  Matrix jacobian;
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    jacobian.emplace_back();
    for (std::size_t j = 0; j < slopes.size(); ++j) {
      try {
        jacobian.back().push_back(value_at(slopes[i][j], system.states, point));
      } catch (const std::domain_error&) {
        jacobian.back().push_back(value_at(to_ex(system.jacobian[i][j]), system.states, point));
      }
    }
  }
  return jacobian;
}

Equilibrium equilibrium_at(const SteadyState& point, const Matrix& jacobian) {
  return {point, jacobian, stability_of(jacobian, point.inexact)};
}

void add_searched(Equilibria& system, const std::vector<GiNaC::exvector>& slopes) {
  const SearchResult found = search_steady_states(system.rates, system.states);
  system.search = found.record;
  for (const SteadyState& point : found.points) {
    Matrix jacobian;
    try {
      jacobian = searched_jacobian(system, slopes, point);
    } catch (const std::domain_error&) {
      system.equilibria.push_back({point, {}, {}});
      continue;
    }
    system.equilibria.push_back(equilibrium_at(point, jacobian));
  }
}

Equilibria with_ordinary_stability(const Model& model) {
  constexpr std::size_t most_states = 20;
  expect((traits(model).ordinary() || sole_caputo_order(model)) && traits(model).autonomous,
         "equilibria are sought of an autonomous system");
  require_formulas(model);
  Equilibria result;
  GiNaC::exmap as_symbols;
  for (const Equation& equation : model.equations()) {
    const int count = is_integer(equation.order) ? to_int(equation.order) : 1;
    for (int order = 0; order < count; ++order) {
      const ex state = derivative(equation.unknown, order);
      result.states.push_back(as_symbols[state] = order == 0 ? state : named_symbol(plain(state)));
      result.rates.push_back(order + 1 < count ? derivative(equation.unknown, order + 1)
                                               : equation.right_side);
    }
  }
  if (result.rates.size() > most_states)
    throw LimitError("equilibria are found for up to 20 states", "study a smaller part of the model");
  std::vector<GiNaC::exvector> slopes;
  SteadyState anywhere;
  for (ex& rate : result.rates) {
    rate = substituted(rate, as_symbols);
    anywhere.coordinates.push_back(to_coefficient(result.states[slopes.size()]));
    slopes.emplace_back();
    for (const ex& state : result.states) slopes.back().push_back(rate.diff(ex_to<GiNaC::symbol>(state)));
  }
  result.jacobian = jacobian_at(slopes, result.states, anywhere);
  if (const std::set<std::string> obstacles = irrational_parts(result.rates, result.states);
      !obstacles.empty()) {
    require_numbers(result, *obstacles.begin());
    add_searched(result, slopes);
    return result;
  }
  SteadyStates found = steady_states(result.rates, result.states);
  for (const SteadyState& point : found.points) {
    const Matrix jacobian = jacobian_at(slopes, result.states, point);
    result.equilibria.push_back(equilibrium_at(point, jacobian));
  }
  result.undefined = std::move(found.undefined);
  result.implicit = std::move(found.implicit);
  return result;
}

}  // namespace

Equilibria find_equilibria(const Model& model) {
  Equilibria result = with_ordinary_stability(model);
  result.order = sole_caputo_order(model);
  for (Equilibrium& point : result.equilibria) {
    if (result.order && !point.jacobian.empty())
      apply_matignon(point.stability, *result.order, model.equations()[0].start_values.size());
  }
  return result;
}

}  // namespace odeseries
