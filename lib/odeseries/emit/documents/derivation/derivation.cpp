#include "odeseries/emit/documents/derivation/derivation.h"

#include "odeseries/model/classes/conditions.h"
#include "odeseries/model/classes/space.h"

namespace odeseries {

Derivation::Derivation(const Solution& solution, Style style)
    : style_(style),
      solution_(solution),
      derived_(as_derived(solution)),
      model_(derived_.model()),
      notation_(derived_),
      document_(document_for(model_)),
      n_(notation_.letter({"n", "j", "m"})),
      next_(Formula::sum({n_, one_})) {
  if (const auto transform = transform_of(solution.options()))
    transform_.emplace(*transform, model_, solution.posed().derivative_kind(), notation_);
}

Document Derivation::run() && {
  if (traits(model_).boundary && !solution_.meets_conditions()) {
    document_.say(
        {"The series runs from the left end, with symbols for the start values that are not given:"});
    document_.add(start_values(model_));
  }
  switch (solution_.method()) {
    case Method::adm:
    case Method::ladm: adomian(); break;
    case Method::djm: daftardar_jafari(); break;
    case Method::picard: picard(); break;
    case Method::vim: variational_iteration(); break;
    case Method::hpm: transform_ ? transformed_homotopy_perturbation() : homotopy_perturbation(); break;
    case Method::ham:
      inverts_by_transform() && solution_.options().auxiliary.empty() ? transformed_homotopy_analysis()
                                                                      : homotopy_analysis();
      break;
    case Method::oham: optimal_homotopy(); break;
    case Method::taylor: taylor(); break;
    case Method::dtm: differential_transform(); break;
    case Method::rpsm: residual_power_series(); break;
    case Method::lindstedt: expect(false, "only a series in the time is derived here");
  }
  std::ranges::copy(notation_.letters(), std::back_inserter(document_.names));
  return std::move(document_);
}

std::vector<Formula> Derivation::all_unknowns() const {
  return mapped<Formula>(model_.equations(),
                         [](const Equation& equation) { return to_formula(equation.unknown); });
}

Formula Derivation::operator_on(std::size_t i, const Formula& operand) const {
  return Formula::phrase({notation_.per_equation("L", i), operand});
}

Formula Derivation::inverse_on(std::size_t i, const Formula& operand) const {
  if (inverts_by_transform()) return transform_->inverse_of(transform_->divided(i, transform_->of(operand)));
  if (model_.equations()[i].order.is_zero() || operand.is_number("0")) return operand;
  return Formula::phrase({Formula::power(notation_.per_equation("L", i), -one_), Formula::bracket(operand)});
}

Formula Derivation::inverse_of(std::size_t i, const ex& e, const std::optional<Formula>& index) const {
  const auto shown = [&](const ex& part) {
    return index ? notation_.with_components(part, *index) : formula(part);
  };
  if (inverts_by_transform())
    return transform_->inverse_of(transform_->divided(i, transform_->image(e, shown)));
  const Formula operand = shown(e);
  return operand.is(Formula::Kind::negation) ? -inverse_on(i, -operand) : inverse_on(i, operand);
}

Formula Derivation::known_part(std::size_t i) const {
  const OperatorForm::Equation& equation = notation_.equation(i);
  if (solution_.meets_conditions())
    return notation_.term(is_modified(solution_.options()) ? equation.usual : solution_.first_step(i));
  return Formula::sum({notation_.term(equation.start), inverse_of(i, equation.source)});
}

Formula Derivation::forcing(std::size_t i, int n) const {
  const Formula collected = notation_.collected(i, Formula::integer(n));
  return n == 0 ? Formula::sum({formula(notation_.equation(i).source), collected}) : collected;
}

Sequences Derivation::sequences_of_components(const ex& index) const {
  return {model_,
          notation_,
          {index, false, [this](const Access& access, const Formula& at, const auto& /*shifted*/) {
             return notation_.with_components(access.expression, at);
           }}};
}

void Derivation::state_rules(Sequences& sequences, const Text& opening) {
  Sequences::Rules rules = sequences.rules();
  if (!rules.equations.lines.empty()) {
    document_.say(opening);
    document_.add(std::move(rules.equations));
  }
  if (!rules.meanings.empty()) {
    rules.meanings[0].insert(rules.meanings[0].begin() + 1, " belongs");
    document_.say(Text{"The sequence "} + listed(rules.meanings) + Text{"."});
  }
  if (!rules.conventions.empty()) document_.say(rules.conventions);
}

void Derivation::state_operator(bool with_inverse) {
  if (solution_.meets_conditions()) return state_operator_under_conditions();
  const Formula f = notation_.letter({"f", "h", "phi"});
  display(
      "",
      [&](std::size_t i, const auto& equation) {
        Lines lines{{operator_on(i, unknown_formula(model_, i)), formula(equation.linear)}};
        if (with_inverse && !model_.equations()[i].order.is_zero())
          lines.push_back({inverse_on(i, f),
                           notation_.integral(notation_.kernel(i),
                                              Formula::call(f, arguments_of(model_, notation_.dummy())))});
        return lines;
      },
      true);
}

void Derivation::state_operator_under_conditions() {
  const Formula f = notation_.letter({"f", "h", "phi"});
  const Formula c = notation_.letter({"c", "C", "K"});
  long constants = 0;
  display("", [&](std::size_t i, const auto& equation) {
    std::vector<Formula> parts{
        transform_ ? transform_->inverse_of(transform_->divided(i, transform_->of(f)))
                   : notation_.integral(notation_.kernel(i), Formula::call(f, {notation_.dummy()}))};
    for (const Basis& basis : equation.null_bases)
      parts.push_back(Formula::product(
          {Formula::component(c, Formula::integer(++constants)), notation_.term(Term(1, basis))}));
    return Lines{{operator_on(i, unknown_formula(model_, i)), formula(equation.linear)},
                 {inverse_on(i, f), Formula::sum(parts)}};
  });
  std::vector<Text> conditions;
  for (const Condition& condition : model_.conditions()) {
    const ex gap = condition.left - condition.right;
    ex homogeneous = 0;
    for (const ex& value : point_values_in(gap)) homogeneous += slope_by(gap, value) * value;
    conditions.push_back({relation(to_formula(homogeneous), "=", zero_)});
  }
  document_.say(Text{"whose constants are chosen so that the result meets "} + listed(conditions) +
                Text{"."});
}

void Derivation::state_operator_form() {
  if (transform_) state_transformed_equations();
  if (inverts_by_transform() || !has_derivatives()) return;
  document_.say(
      {is_system() ? "In operator form the equations read" : "In operator form the equation reads"});
  display("operator", [&](std::size_t i, const auto& equation) {
    const Formula left = Formula::sum({operator_on(i, unknown_formula(model_, i)),
                                       formula(equation.remainder), formula(equation.nonlinear)});
    return Lines{{left, formula(equation.source)}};
  });
  document_.say({is_system() ? "where the linear operators and their inverses are"
                             : "where the linear operator and its inverse are"});
  state_operator(true);
}

void Derivation::state_transformed_equations() {
  const auto shown = [this](const ex& e) { return formula(e); };
  const auto right_side = [&](const OperatorForm::Equation& equation) {
    return equation.source - equation.remainder - equation.nonlinear;
  };
  document_.say({"The " + transform_->name() + " transform in ", variable_formula(model_), " is"});
  document_.add(Document::Equations{{transform_->definition()}});
  document_.say({is_system() ? "Applied to the equations" : "Applied to the equation",
                 !has_derivatives()             ? ","
                 : solution_.meets_conditions() ? ", with symbols for the start values that are not given,"
                                                : ", with the start values,",
                 " it gives"});
  display("transformed", [&](std::size_t i, const auto& equation) {
    return Lines{{transform_->image_of_operator(i), transform_->image(right_side(equation), shown)}};
  });
  if (has_derivatives()) {
    document_.say({"and so"});
    display("solved", [&](std::size_t i, const auto& equation) {
      return Lines{{transform_->of(unknown_formula(model_, i)),
                    Formula::sum({transform_->image_of_start(i),
                                  transform_->divided(i, transform_->image(right_side(equation), shown))})}};
    });
  }
  if (!inverts_by_transform())
    return document_.say(
        {"Each component has such missing start values of its own, which the conditions fix."});
  document_.say({"The inverse transform gives"});
  display("inverted", [&](std::size_t i, const auto& equation) {
    return Lines{{unknown_formula(model_, i),
                  Formula::sum({known_part(i), inverse_of(i, -equation.remainder - equation.nonlinear)})}};
  });
}

void Derivation::state_first_approximation() {
  display(
      "",
      [&](std::size_t i, const auto& /*equation*/) {
        return Lines{{component_formula(model_, i, zero_), notation_.term(solution_.first_step(i))}};
      },
      true);
}

void Derivation::state_polynomials(const std::string& kind, const Formula& parameter) {
  const GiNaC::exvector& shapes = notation_.shapes();
  if (shapes.empty()) return;
  std::vector<Text> families;
  std::vector<Text> terms;
  for (std::size_t k = 0; k < shapes.size(); ++k) {
    families.push_back({notation_.polynomial(k, n_)});
    terms.push_back({formula(shapes[k])});
  }
  const bool one = shapes.size() == 1;
  document_.say(Text{"The " + kind + (one ? " " : "s ")} + listed(families) +
                Text{one ? " is the coefficient of " : " are the coefficients of ",
                     Formula::power(parameter, n_), " in "} +
                listed(terms) +
                Text{" when ", unknown_formula(model_, 0), " is replaced by ",
                     notation_.expansion(0, parameter),
                     is_system() ? ", and the other unknowns likewise." : "."});
  Sequences sequences = sequences_of_components(named_symbol(n_.text()));
  for (std::size_t k = 0; k < shapes.size(); ++k)
    sequences.name(shapes[k], notation_.polynomial(k, n_).operand(0));
  state_rules(sequences, {"For every ", n_, ","});
  document_.say({"The first are"});

  const int count = std::max(1, solution_.order());
  ShortForm form = notation_.polynomials(count, style_);
  Document::Equations equations{{}, false, style_ == Style::recursive};
  for (const Formula& polynomial : form.formulas) {
    const std::size_t k = equations.lines.size();
    equations.lines.push_back(
        {notation_.polynomial(k / count, Formula::number(std::to_string(k % count))), polynomial});
  }
  document_.add(Document::Defined{std::move(equations), std::move(form.definitions)});
}

}  // namespace odeseries
