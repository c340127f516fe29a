#include "odeseries/emit/documents/derivation/operator_notation.h"

#include <fmt/core.h>

#include "odeseries/algebra/shortening/shortener.h"
#include "odeseries/base/names.h"
#include "odeseries/methods/styles/styled_series.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// A symbol that stands for an access until it is renamed. It sorts after every real name.
ex stand_in(std::size_t index) { return named_symbol(fmt::format("~u{}", index + 1)); }

ex with_stand_ins(const ex& e, const std::vector<Access>& accesses) {
  GiNaC::exmap stand_ins;
  for (std::size_t k = 0; k < accesses.size(); ++k) stand_ins[accesses[k].expression] = stand_in(k);
  return substituted(e, stand_ins);
}

/// Whether x_0 would name both the first component and a different start value.
bool first_component_is_ambiguous(const Solution& solution) {
  for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
    const std::string name = unknown_name(solution.model(), i);
    for (const GiNaC::symbol& parameter : solution.parameters) {
      const bool alike = parameter.get_name() == name + "0" || parameter.get_name() == name + "_0";
      if (alike && !(solution.first_step(i) - Term(to_coefficient(parameter))).is_zero()) return true;
    }
  }
  return false;
}

}  // namespace

OperatorNotation::OperatorNotation(const Solution& solution)
    : solution_(solution),
      model_(solution.model()),
      dummy_(letter({"s", "tau", "xi"}).text()),
      form_(solution, dummy_, gap_) {
  std::set<std::string> taken = names_in_use(model_, solution.options());
  if (traits(model_).fractional) letters_.insert(*taken.insert("D").first);
  taken.insert({"F", "G", "L"});
  Lettering lettering(taken, {});
  while (families_.size() < shapes().size())
    families_.push_back(*letters_.insert(lettering.fresh_letter("ABCDH")).first);
}

Formula OperatorNotation::letter(const std::vector<std::string>& candidates) const {
  std::vector<std::string> free = candidates;
  const std::vector<std::string> taken = names_of(solution_.parameters);
  std::erase_if(free, [&](const std::string& name) { return std::ranges::count(taken, name) > 0; });
  return Formula::symbol(
      *letters_
           .insert(
               fresh_name(model_, free.empty() ? std::vector{candidates.back() + candidates.back()} : free))
           .first);
}

Formula OperatorNotation::new_letter(std::vector<std::string> candidates) const {
  const std::string stem = candidates.front();
  for (std::size_t k = 1; k <= letters_.size() + 1; ++k) candidates.push_back(stem + std::string(k, 'a'));
  std::erase_if(candidates, [&](const std::string& name) { return letters_.contains(name); });
  return letter(candidates);
}

Formula OperatorNotation::polynomial(std::size_t shape, const Formula& index) const {
  return Formula::component(Formula::symbol(families_[shape]), index);
}

Formula OperatorNotation::per_equation(const std::string& name, std::size_t unknown) const {
  if (!roles_.contains(name))
    roles_[name] =
        new_letter(name == "lambda" ? std::vector<std::string>{name, "Lambda", "mu"}
                   : name == "c"    ? std::vector<std::string>{name, "d", "a", "b", "w"}
                                 : std::vector<std::string>{name, "F", "T", "M", "Q", "P", "J", "Phi", "Psi"})
            .text();
  return Formula::symbol(model_.equations().size() == 1 ? roles_[name]
                                                        : roles_[name] + '_' + unknown_name(model_, unknown));
}

Formula OperatorNotation::component(std::size_t unknown, const Formula& index) const {
  return Formula::component(unknown_formula(model_, unknown), index);
}

Formula OperatorNotation::access_formula(const Access& access, const Formula& index,
                                         const GiNaC::symbol* time) const {
  const ex order = is_derivative(access.expression) ? access.expression.op(1) : ex(access.order);
  Formula head = Formula::derivative(component(access.unknown, index), to_formula(order));
  if (!access.across.empty()) {
    auto by = mapped<Formula>(access.across, [](const ex& variable) { return to_formula(variable); });
    by.insert(by.end(), access.order, variable_formula(model_));
    head = Formula::partial(component(access.unknown, index), by);
  }
  head = in_partials(model_, head);
  if (time == nullptr && access.time_scale.is_equal(1)) return head;
  const GiNaC::symbol& shown = time != nullptr ? *time : model_.variable();
  return Formula::call(head, arguments_of(model_, to_formula(access.time_scale * shown, {shown})));
}

Formula OperatorNotation::with_components(const ex& e, const Formula& index, bool at_dummy) const {
  std::vector<Access> accesses = form_.accesses;
  for (std::size_t i = 0; i < model_.equations().size(); ++i) {
    const Equation& equation = model_.equations()[i];
    accesses.push_back({derivative(equation.unknown, equation.order), i,
                        is_integer(equation.order) ? to_int(equation.order) : 0, 1});
  }
  GiNaC::exvector variables = space_of(model_);
  variables.emplace_back(model_.variable());
  std::map<std::string, Formula> names;
  if (at_dummy) names.emplace(model_.variable().get_name(), dummy());
  for (std::size_t k = 0; k < accesses.size(); ++k) {
    variables.push_back(stand_in(k));
    names.emplace(name_of(stand_in(k)), access_formula(accesses[k], index, at_dummy ? &dummy_ : nullptr));
  }
  for (std::size_t k = 0; k < families_.size(); ++k) {
    variables.push_back(shape_stand_in(k));
    names.emplace(name_of(shape_stand_in(k)), polynomial(k, index));
  }
  return to_formula(with_stand_ins(e, accesses), variables).renamed(names);
}

Formula OperatorNotation::kernel(std::size_t unknown, int sign) const {
  return to_formula(sign * equation(unknown).kernel, {gap_, dummy_, model_.variable()})
      .renamed({{gap_.get_name(), Formula::sum({variable_formula(model_), -dummy()})}});
}

Formula OperatorNotation::integral(const Formula& factor, const Formula& integrand) const {
  const Formula sign = Formula::power(
      Formula::component(Formula::notation("integral", "\\int"), to_formula(model_.start_point())),
      variable_formula(model_));
  const Formula whole = Formula::product({factor, integrand});
  const bool negative = whole.is(Formula::Kind::negation);
  const Formula inside = negative ? -whole : whole;
  const std::string name = dummy_.get_name();
  const Formula result =
      Formula::phrase({sign, inside.is(Formula::Kind::sum) ? Formula::bracket(inside) : inside,
                       Formula::notation("d" + name, (is_greek(name) ? "\\,d\\" : "\\,d") + name)});
  return negative ? -result : result;
}

Formula OperatorNotation::expansion(std::size_t unknown, const Formula& parameter) const {
  const Formula n = letter({"n", "j", "m"});
  return infinite_sum(
      n, Formula::product(
             {component(unknown, n), parameter.is_number("1") ? parameter : Formula::power(parameter, n)}));
}

ShortForm OperatorNotation::polynomials(int count, Style style) const {
  const std::vector<Access>& accesses = form_.accesses;
  const GiNaC::symbol* time = first_component_is_ambiguous(solution_) ? &model_.variable() : nullptr;
  GiNaC::exvector unknowns;
  std::map<std::string, Formula> names;
  for (std::size_t k = 0; k < accesses.size(); ++k) {
    unknowns.push_back(stand_in(k));
    for (int n = 0; n < count; ++n)
      names.emplace(fmt::format("{}_{}", name_of(stand_in(k)), n),
                    access_formula(accesses[k], Formula::integer(n), time));
  }
  GiNaC::exvector nonlinearities;
  GiNaC::exmap integrals;
  for (const ex& integral : integrals_in(shapes())) {
    integrals[integral] = unknowns.emplace_back(stand_in(unknowns.size()));
    for (int n = 0; n < count; ++n)
      names.emplace(fmt::format("{}_{}", name_of(unknowns.back()), n),
                    with_components(form_.nonlinear.integrals.at(integral), Formula::integer(n)));
  }
  for (const ex& shape : shapes())
    nonlinearities.push_back(with_stand_ins(substituted(shape, integrals), accesses));

  ShortForm form;
  if (style == Style::expanded) {
    Shortener shortener;
    for (const Coefficient& polynomial :
         general_polynomials(nonlinearities, unknowns, count - 1, solution_.options().max_memory, nullptr)
             .polynomials)
      form.formulas.push_back(shortener.formula(polynomial));
    std::set<std::string> components;
    for (const auto& entry : names) components.insert(entry.first);
    Lettering({}, components).apply(form);
  } else {
    std::set<std::string> taken = names_in_use(model_, solution_.options());
    taken.insert(letters_.begin(), letters_.end());
    form = in_own_names(short_polynomials(nonlinearities, families_, unknowns, count - 1, style, taken),
                        families_);
    for (const Abbreviation& definition : form.definitions) letters_.insert(definition.name);
  }
  form.transform([&](const Formula& formula) { return formula.renamed(names); });
  return form;
}

}  // namespace odeseries
