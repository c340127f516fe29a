#include "odeseries/model/classes/orders.h"

#include "odeseries/base/limits.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/distribution.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

ex at_symbol(const ex& order, int value) {
  const std::vector<GiNaC::symbol> symbols = symbols_of({order});
  return symbols.empty() ? order : order.subs(symbols[0] == value);
}

std::size_t rounded_up(const ex& number) {
  return cln::cl_I_to_ulong(cln::ceiling1(cln::the<cln::cl_R>(ex_to<numeric>(number).to_cl_N())));
}

bool exceeds(const ex& order, const ex& other, std::size_t given, const GiNaC::exvector& written) {
  if (!is_valid_order(order) || !is_valid_order(other)) return !is_valid_order(order);
  if (is_a<numeric>(order) && is_a<numeric>(other)) return ex_to<numeric>(order) > ex_to<numeric>(other);
  if (is_a<numeric>(order)) return !exceeds(other, order, given, written);
  const std::size_t count = std::max(given, start_value_count(order));
  if (is_a<numeric>(other) && (is_integer(other) || rounded_up(other) != count))
    return rounded_up(other) < count;
  if (symbols_of({order, other}).size() == 2) {
    const auto place = [&](const ex& e) {
      return std::ranges::find_if(written, [&](const ex& one) { return one.is_equal(e); });
    };
    return place(order) < place(other);
  }
  const ex gap = order - other;
  if (!is_a<numeric>(other) && (is_valid_order(gap) || is_valid_order(-gap)))
    return !gap.is_zero() && is_valid_order(gap);
  throw InputError("it is not plain which of the orders " + std::min(plain(order), plain(other)) + " and " +
                       std::max(plain(order), plain(other)) + " is the higher",
                   "give the symbol a value");
}

}  // namespace

bool is_valid_order(const ex& order) {
  const std::vector<GiNaC::symbol> symbols = symbols_of({order});
  const auto is_modest = [](const ex& e) {
    return is_a<numeric>(e) && ex_to<numeric>(e).is_rational() && ex_to<numeric>(e) >= 0 &&
           ex_to<numeric>(e) <= limits::derivative_order;
  };
  return symbols.empty()
             ? is_modest(order)
             : symbols.size() == 1 && is_modest(order.diff(symbols[0])) && is_modest(at_symbol(order, 0));
}

numeric order_weight(const ex& order) { return ex_to<numeric>(at_symbol(order, 1)); }

std::size_t start_value_count(const ex& order) {
  if (!is_valid_order(order)) return 0;
  const ex least = at_symbol(order, 0);
  return rounded_up(least) + (!is_a<numeric>(order) && is_integer(least) ? 1 : 0);
}

std::size_t start_value_count(const Equation& equation) {
  return std::max(start_value_count(equation.order),
                  is_a<numeric>(equation.order) ? 0 : equation.start_values.size());
}

GiNaC::exmap highest_orders(const GiNaC::exvector& residuals, const GiNaC::exmap& given,
                            const GiNaC::exvector& written) {
  std::multimap<std::string, ex> found;
  const std::function<void(const ex&)> collect = [&](const ex& e) {
    is_derivative(e) ? void(found.emplace(plain(e), e)) : void(std::for_each(e.begin(), e.end(), collect));
  };
  std::ranges::for_each(residuals, collect);
  GiNaC::exmap highest;
  for (const auto& entry : found) {
    const ex name = entry.second.op(0);
    if (!highest.contains(name) || exceeds(entry.second.op(1), highest[name],
                                           given.contains(name) ? to_int(given.at(name)) : 0, written))
      highest[name] = entry.second.op(1);
  }
  return highest;
}

std::vector<std::pair<std::size_t, ex>> lower_fractional_orders(const Model& model) {
  std::vector<std::pair<std::size_t, ex>> orders;
  for (const Access& access : accesses_of(model)) {
    if (!is_integer(access.any_order())) orders.emplace_back(access.unknown, access.any_order());
  }
  return orders;
}

std::optional<ex> sole_caputo_order(const Model& model) {
  const ex& order = model.equations()[0].order;
  const bool is_sole = std::ranges::all_of(model.equations(),
                                           [&](const Equation& one) {
                                             return one.order.is_equal(order) && one.start_values.size() <= 2;
                                           }) &&
                       std::ranges::all_of(accesses_of(model),
                                           [](const Access& access) { return access.any_order().is_zero(); });
  return is_sole && !is_integer(order) && model.derivative_kind() == api::Derivative::caputo
             ? std::optional(order)
             : std::nullopt;
}

std::vector<std::string> derivative_keys() {
  return {"caputo", "conformable", "caputo-fabrizio", "atangana-baleanu"};
}

std::string derivative_key(api::Derivative kind) {
  return derivative_keys().at(static_cast<std::size_t>(kind));
}

Model integral_form(const Model& model) {
  if (!traits(model).regular_kernel) return model;
  const GiNaC::symbol& t = model.variable();
  const GiNaC::symbol s;
  const auto unknowns = mapped<GiNaC::symbol>(model.equations(), &Equation::unknown);
  const GiNaC::exset varying(unknowns.begin(), unknowns.end());
  std::vector<Equation> equations = model.equations();
  CanonicalOrder order;
  for (Equation& equation : equations) {
    if (is_integer(equation.order)) continue;
    const ex alpha = std::exchange(equation.order, 0);
    const bool is_abel = model.derivative_kind() == api::Derivative::atangana_baleanu;
    ex side = std::exchange(equation.start_values, {})[0] + (1 - alpha) * equation.right_side;
    // Term by term, so that the integral of a source is a source.
    for (const ex& term : distributed(equation.right_side, varying, order))
      side += order.factors(term).scale * (is_abel ? alpha / GiNaC::tgamma(alpha) : alpha) *
              api::integral(is_abel ? GiNaC::pow(t - s, alpha - 1) : ex(1), term / order.factors(term).scale,
                            unknowns, t, s, model.start_point(), t);
    equation.right_side = side;
  }
  return traits(model).space
             ? Model::in_space(t, model.space(), equations, model.start_point(), model.side_conditions())
             : Model(t, equations, model.start_point());
}

}  // namespace odeseries
