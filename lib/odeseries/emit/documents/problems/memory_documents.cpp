#include "odeseries/emit/documents/problems/memory_documents.h"

#include "odeseries/algebra/integral_operator.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

std::string derivative_title(const Model& model) {
  switch (model.derivative_kind()) {
    case api::Derivative::conformable: return "the conformable derivative";
    case api::Derivative::caputo_fabrizio: return "the Caputo-Fabrizio derivative, with the normalisation 1";
    case api::Derivative::atangana_baleanu:
      return "the Atangana-Baleanu derivative in Caputo's sense, with the normalisation 1";
    default: return "Caputo's derivative";
  }
}

/// Each fractional order, with the whole number that it is rounded up to.
std::vector<std::pair<ex, std::size_t>> fractional_orders(const Model& model) {
  std::vector<std::pair<ex, std::size_t>> orders;
  const auto add = [&](const ex& order, std::size_t count) {
    if (!is_integer(order) &&
        std::ranges::none_of(orders, [&](const auto& known) { return known.first.is_equal(order); }))
      orders.emplace_back(order, count);
  };
  for (const Equation& equation : model.equations()) add(equation.order, equation.start_values.size());
  for (const auto& lower : lower_fractional_orders(model)) add(lower.second, start_value_count(lower.second));
  return orders;
}

/// Where the right side is not zero at the start, the solution begins at another value than the given one.
std::optional<Text> jump_remark(const Solution& solution) {
  const Model& posed = solution.posed();
  GiNaC::exmap start{{posed.variable(), posed.start_point()}};
  for (const Equation& equation : posed.equations())
    start[equation.unknown] = equation.start_values.empty() ? ex(equation.unknown) : equation.start_values[0];
  const ex side = without_integrals(solution.model().equations()[0].right_side);
  Text text{"At ", relation(variable_formula(posed), "=", to_formula(posed.start_point())),
            " the series does not sum to the start value"};
  try {
    if (!traits(posed).space && std::ranges::all_of(posed.equations(), [&](const Equation& equation) {
          return is_integer(equation.order) ||
                 substituted(without_integrals(equation.right_side), start).normal().is_zero();
        }))
      return std::nullopt;
    const GiNaC::symbol& unknown = posed.equations()[0].unknown;
    if (solution.unknown_count() == 1 && accesses_of(solution.model()).size() == 1 &&
        side.is_polynomial(unknown) && side.expand().degree(unknown) <= 1)
      text = text + Text{" but, if it converges, to ",
                         to_formula((side.subs(unknown == 0) / (1 - side.diff(unknown)))
                                        .subs(posed.variable() == posed.start_point())
                                        .normal())};
  } catch (const std::exception&) {
    return text + Text{"."};
  }
  return text + Text{": with this derivative the solution jumps there, unless the right side is zero."};
}

bool has_expanded_kernel(const Model& model) {
  const GiNaC::symbol& dummy = named_symbol("_dummy");
  return std::ranges::any_of(integrals_in(model), [&](const ex& e) {
    return std::ranges::any_of(Integral(e).parts(dummy), [&](const Integral::Part& part) {
      return !separated_kernel(part.smooth, model.variable(), dummy, model.start_point());
    });
  });
}

}  // namespace

Document derivative_definition(const Model& model, bool with_integral_form) {
  Document document = document_for(model);
  if (!traits(model).fractional) return document;
  const Formula t = variable_formula(model);
  const Formula s = Formula::symbol(fresh_name(model, {"s", "tau", "xi"}));
  const Formula f = Formula::symbol(fresh_name(model, {"f", "h", "phi"}));
  const Formula gap = Formula::sum({t, -s});
  const Formula mittag_leffler =
      fresh_name(model, {"E"}) == "E" ? Formula::notation("E", "E") : Formula::notation("ML", "\\mathrm{ML}");
  Document::Equations equations;
  for (const auto& [order, count] : fractional_orders(model)) {
    const auto slope_at = [&, count = count](const Formula& time) {
      return Formula::call(Formula::derivative(f, to_formula(count)), {time});
    };
    const auto over = [&](const Formula& kernel, const Formula& divisor) {
      return Formula::integral(Formula::fraction({kernel, slope_at(s)}, {divisor}), s,
                               to_formula(model.start_point()), t);
    };
    const auto decay = [&, order = order](const Formula& power) {
      return -Formula::fraction({to_formula(order), power}, {to_formula(1 - order)});
    };
    const api::Derivative kind = model.derivative_kind();
    equations.lines.push_back(
        {Formula::call(Formula::derivative(f, to_formula(order)), {t}),
         kind == api::Derivative::conformable
             ? Formula::product(
                   {Formula::power(elapsed_formula(model), to_formula(count - order)), slope_at(t)})
         : kind == api::Derivative::caputo ? over(Formula::power(gap, to_formula(count - order - 1)),
                                                  Formula::builtin("Gamma", to_formula(count - order)))
         : kind == api::Derivative::caputo_fabrizio
             ? over(Formula::builtin("exp", decay(gap)), to_formula(1 - order))
             : over(Formula::call(Formula::component(mittag_leffler, to_formula(order)),
                                  {decay(Formula::power(gap, to_formula(order)))}),
                    to_formula(1 - order))});
  }
  document.names.insert(document.names.end(), {s.text(), f.text()});
  document.say({"Here ", Formula::notation("D", "D"), " is " + derivative_title(model) + ':'});
  document.add(std::move(equations));
  if (model.derivative_kind() == api::Derivative::atangana_baleanu)
    document.say({"where ", mittag_leffler, " is the Mittag-Leffler function."});
  if (!traits(model).regular_kernel || !with_integral_form) return document;
  document.say({"The matching fractional integral turns the problem into"});
  document.add(model_equations(integral_form(model)));
  return document;
}

std::vector<Text> memory_remarks(const Solution& solution) {
  const Model& model = solution.posed();
  std::vector<Text> remarks;
  if (traits(model).fractional && model.derivative_kind() != api::Derivative::caputo)
    remarks.push_back({"This is for " + derivative_title(model) + '.'});
  if (const std::optional<Text> jump = traits(model).regular_kernel ? jump_remark(solution) : std::nullopt)
    remarks.push_back(*jump);
  std::vector<Text> ranges;
  const bool has_several = !lower_fractional_orders(model).empty();
  for (const auto& [order, count] : fractional_orders(model)) {
    if (!is_a<numeric>(order) && (count > 1 || has_several || !is_symbol(order)))
      ranges.push_back(
          {relation(relation(to_formula(count - 1), "<", to_formula(order)), "<=", to_formula(count))});
  }
  for (const auto& [unknown, order] : lower_fractional_orders(model)) {
    const Equation& equation = model.equations()[unknown];
    if (!symbols_of({order, equation.order}).empty() && !is_integer(equation.order) &&
        start_value_count(order) == equation.start_values.size())
      ranges.push_back({relation(to_formula(order), "<", to_formula(equation.order))});
  }
  if (!ranges.empty()) remarks.push_back(Text{"It is assumed that "} + listed(ranges) + Text{"."});
  if (has_expanded_kernel(model))
    remarks.push_back({"A kernel is no sum of products of a function of ", variable_formula(model),
                       " and one of the dummy, so it is expanded in both."});
  return remarks;
}

}  // namespace odeseries
