#include "odeseries/emit/documents/notation.h"

#include <algorithm>

#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/space.h"
#include "odeseries/model/structure.h"
#include "odeseries/model/traits.h"

namespace odeseries {

Document document_for(const Model& model) {
  Document document{names_of(model.parameters())};
  std::ranges::copy(names_of(model.missing_start_values()), std::back_inserter(document.names));
  for (const ex& variable : variables_of(model)) document.names.push_back(name_of(variable));
  std::ranges::copy(unspecified_functions(model), std::back_inserter(document.names));
  return document;
}

std::string unknown_name(const Model& model, std::size_t unknown) {
  return model.equations()[unknown].unknown.get_name();
}

Formula unknown_formula(const Model& model, std::size_t unknown) {
  return Formula::symbol(unknown_name(model, unknown));
}

Formula variable_formula(const Model& model) { return Formula::symbol(model.variable().get_name()); }

std::vector<Formula> arguments_of(const Model& model, const Formula& time) {
  std::vector<Formula> arguments;
  std::ranges::transform(names_of(model.space()), std::back_inserter(arguments), Formula::symbol);
  arguments.push_back(time);
  return arguments;
}

Formula function_formula(const Model& model, std::size_t unknown) {
  return Formula::call(unknown_formula(model, unknown), arguments_of(model, variable_formula(model)));
}

Formula derivative_formula(const Model& model, std::size_t unknown, int order) {
  return model_formula(model, derivative(model.equations()[unknown].unknown, order));
}

Formula component_formula(const Model& model, std::size_t unknown, const Formula& index) {
  return Formula::call(Formula::component(unknown_formula(model, unknown), index),
                       arguments_of(model, variable_formula(model)));
}

Formula basis_formula(const Model& model, const Basis& basis) {
  return basis.is_power() ? power_of_time(model, basis.exponent())
                          : Formula::product(basis_factors(basis, elapsed_formula(model)));
}

Formula power_of_time(const Model& model, const Coefficient& exponent) {
  return Formula::power(elapsed_formula(model),
                        exponent.is_zero() ? Formula::notation("0", "0") : expanded_formula(exponent));
}

Formula model_formula(const Model& model, const ex& e) {
  return in_partials(model, to_formula(e, variables_of(model)));
}

Document::Equations model_equations(const Model& model) {
  CanonicalOrder order(variables_of(model));
  Document::Equations equations;
  for (const Equation& equation : model.equations()) {
    equations.lines.push_back(
        {equation.order.is_zero()
             ? function_formula(model, equations.lines.size())
             : in_partials(model, order.formula(derivative(equation.unknown, equation.order))),
         in_partials(model, order.formula(equation.right_side)), equation.unknown.get_name()});
  }
  return equations;
}

Document::Equations start_conditions(const Model& model) {
  Document::Equations conditions{{}, true};
  for (const Condition& condition : model.conditions())
    conditions.lines.push_back({to_formula(condition.left), to_formula(condition.right)});
  if (!traits(model).boundary) conditions = start_values(model);
  for (const Condition& condition : model.side_conditions())
    conditions.lines.push_back({model_formula(model, condition.left), model_formula(model, condition.right)});
  return conditions;
}

Document::Equations start_values(const Model& model) {
  Document::Equations conditions{{}, true};
  for (const Equation& equation : model.equations()) {
    for (std::size_t k = 0; k < equation.start_values.size(); ++k) {
      conditions.lines.push_back({Formula::call(model_formula(model, derivative(equation.unknown, k)),
                                                arguments_of(model, to_formula(model.start_point()))),
                                  to_formula(equation.start_values[k])});
    }
  }
  return conditions;
}

std::string short_decimal(const cln::cl_R& value, int digits) {
  std::string text = decimal_text(value, digits);
  const std::size_t end = std::min(text.find('e'), text.size());
  if (text.find('.') < end) {
    const std::size_t last = text.find_last_not_of('0', end - 1);
    const std::size_t keep = text[last] == '.' ? last : last + 1;
    text.erase(keep, end - keep);
  }
  // 2.9e1 is 29.
  const std::size_t mark = text.find('e');
  if (mark != std::string::npos && text.size() == mark + 2 && text.back() <= '5') {
    const std::size_t whole_digits = text.back() - '0' + 1;
    text.erase(mark);
    std::erase(text, '.');
    text.resize(whole_digits, '0');
  }
  return (cln::minusp(value) ? "-" : "") + text;
}

Formula short_decimal_formula(const cln::cl_R& value, int digits) {
  const Formula size = Formula::number(short_decimal(cln::abs(value), digits));
  return cln::minusp(value) ? -size : size;
}

Formula short_decimal_formula(double value, int digits) {
  return short_decimal_formula(cln::cl_DF(value), digits);
}

std::string fresh_name(const Model& model, const std::vector<std::string>& candidates) {
  const std::vector<std::string> taken = document_for(model).names;
  for (std::size_t i = 0;; ++i) {
    std::string name = i < candidates.size() ? candidates[i] : candidates.back() + std::to_string(i);
    if (std::ranges::count(taken, name) == 0) return name;
  }
}

Formula value_formula(const ex& value) {
  constexpr int longest_decimal = 12;
  const bool terminates = is_a<numeric>(value) && decimal_text(to_rational(value), longest_decimal) ==
                                                      decimal_text(to_rational(value), 2 * longest_decimal);
  return terminates ? decimal_formula(to_rational(value), longest_decimal) : to_formula(value);
}

Formula finite_sum(const Formula& index, const Formula& first, const Formula& last, const Formula& term) {
  return Formula::phrase(
      {Formula::power(Formula::component(Formula::notation("sum", "\\sum"), relation(index, "=", first)),
                      last),
       term.is(Formula::Kind::sum) ? Formula::bracket(term) : term});
}

Formula infinite_sum(const Formula& index, const Formula& term) {
  return finite_sum(index, Formula::integer(0), Formula::notation("inf", "\\infty"), term);
}

Formula weighted_phrase(const Formula& weight, const Formula& operand) {
  const auto enclosed = [](const Formula& part) {
    return part.is(Formula::Kind::sum) ? Formula::call(Formula::notation("", ""), {part}) : part;
  };
  return Formula::phrase({enclosed(weight), Formula::notation("*", ""), enclosed(operand)});
}

Formula condition_formula(const Model& model, const Condition& condition) {
  return relation(model_formula(model, condition.left), "=", model_formula(model, condition.right));
}

}  // namespace odeseries
