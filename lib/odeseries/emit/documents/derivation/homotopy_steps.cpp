// HPM, HAM and OHAM.
#include "odeseries/emit/documents/derivation/derivation.h"

#include "odeseries/emit/documents/problems/residual_documents.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"

namespace odeseries {

void Derivation::homotopy_perturbation() {
  const Formula p = notation_.letter({"p", "q", "epsilon"});

  document_.say({"Take the linear part"});
  state_operator(false);
  document_.say({solution_.meets_conditions() ? "Take also the initial approximation"
                                              : "and the initial approximation"});
  const auto initial = [&](std::size_t i) {
    return Formula::component(unknown_formula(model_, i), Formula::notation("*", "*"));
  };
  display(
      "",
      [&](std::size_t i, const auto& equation) {
        return Lines{{initial(i), notation_.term(equation.guess)}};
      },
      true);
  document_.say({"The homotopy, for ", p, " from 0 to 1, is"});
  display("homotopy", [&](std::size_t i, const auto& equation) {
    const Formula image_of_unknown = operator_on(i, unknown_formula(model_, i));
    const Formula at_zero =
        Formula::product({Formula::sum({one_, -p}),
                          Formula::bracket(Formula::sum({image_of_unknown, -operator_on(i, initial(i))}))});
    return Lines{
        {Formula::sum(
             {at_zero,
              Formula::product({p, Formula::bracket(is_as_written(solution_.options())
                                                        ? formula(equation.whole)
                                                        : Formula::sum({image_of_unknown,
                                                                        formula(-equation.forcing)}))})}),
         zero_}};
  });
  state_polynomials("polynomial", p);
  document_.say({"Put ", relation(unknown_formula(model_, 0), "=", notation_.expansion(0, p)),
                 is_system() ? ", and the other unknowns likewise," : "", " and collect the powers of ", p,
                 solution_.meets_conditions()
                     ? ". The first component meets the conditions; the others come from the inverse above."
                     : ". The first component takes the start values; the others start from zero."});
  display("", [&](std::size_t i, const auto& equation) {
    std::vector<Formula> right_sides;
    for (int n = 0; n < solution_.order(); ++n) right_sides.push_back(forcing(i, n));
    if (!right_sides.empty())
      right_sides[0] = Formula::sum({right_sides[0], notation_.term(-equation.image)});
    right_sides.insert(right_sides.begin(), notation_.term(equation.image));
    Lines lines;
    for (const Formula& right : right_sides) {
      const std::string power = std::to_string(lines.size());
      const Formula left = operator_on(i, notation_.component(i, Formula::number(power)));
      lines.push_back({Formula::phrase({Formula::power(p, Formula::notation(power, power)),
                                        Formula::notation(": ", "\\colon\\;"), left}),
                       right});
    }
    return lines;
  });
}

void Derivation::transformed_homotopy_perturbation() {
  const Formula p = notation_.letter({"p", "q", "epsilon"});
  state_transformed_equations();
  if (!inverts_by_transform()) state_operator_under_conditions();
  document_.say({"Take the initial approximation"});
  state_first_approximation();
  // The solution of L u = 0, less the initial approximation.
  const auto gap = [&](std::size_t i) {
    const OperatorForm::Equation& equation = notation_.equation(i);
    return solution_.meets_conditions() ? inverse_on(i, notation_.term(-equation.image))
                                        : notation_.term(equation.start - solution_.first_step(i));
  };
  document_.say({"The homotopy, for ", p, " from 0 to 1, is"});
  display("homotopy", [&](std::size_t i, const auto& equation) {
    const Formula correction =
        Formula::sum({gap(i), inverse_of(i, equation.source - equation.remainder - equation.nonlinear)});
    return Lines{
        {unknown_formula(model_, i),
         Formula::sum({notation_.component(i, zero_), Formula::product({p, Formula::bracket(correction)})})}};
  });
  state_polynomials("He polynomial", p);
  document_.say({"Put ", relation(unknown_formula(model_, 0), "=", notation_.expansion(0, p)),
                 is_system() ? ", and the other unknowns likewise." : ".", " The powers ", p, " and ",
                 Formula::power(p, next_), ", for ", relation(n_, ">", zero_), ", give"});
  display("recursion", [&](std::size_t i, const auto& equation) {
    return Lines{{component_formula(model_, i, one_),
                  Formula::sum({gap(i), inverse_of(i, equation.source + notation_.rest(i), zero_)})},
                 {component_formula(model_, i, next_), inverse_of(i, notation_.rest(i), n_)}};
  });
}

Formula Derivation::hbar(std::size_t i) const {
  return hbar_formula(model_, solution_.options().hbars.empty() ? std::nullopt : std::optional(i));
}

void Derivation::state_hbars() {
  std::vector<Text> values;
  for (std::size_t i = 0; i < (solution_.options().hbars.empty() ? 1 : solution_.unknown_count()); ++i) {
    const Formula value = value_formula(hbar_of(solution_.options(), model_.equations()[i].unknown));
    if (plain(value) != plain(hbar(i))) values.push_back({relation(hbar(i), "=", value)});
  }
  if (!values.empty())
    document_.say(Text{"For the control of convergence, take "} + listed(values) + Text{"."});
}

void Derivation::state_nonlinear_operator() {
  document_.say({is_system() ? "The nonlinear operators are" : "The nonlinear operator is"});
  display("nonlinear", [&](std::size_t i, const auto& equation) {
    return Lines{{Formula::call(notation_.per_equation("N", i), all_unknowns()), formula(equation.whole)}};
  });
}

/// R with the index that is shown is coefficient `index` of N.
void Derivation::state_coefficients_of_residual(const Formula& parameter, const ex& index,
                                                const ex& shown_index) {
  Sequences sequences = sequences_of_components(shown_index);
  document_.say({"where ", Formula::component(notation_.per_equation("R", 0), to_formula(shown_index)),
                 " is the coefficient of ", Formula::power(parameter, sequences.index_formula(index)), " in ",
                 notation_.per_equation("N", 0), is_system() ? ", and the others likewise:" : ":"});
  display("residual", [&](std::size_t i, const auto& equation) {
    return Lines{{Formula::component(notation_.per_equation("R", i), to_formula(shown_index)),
                  sequences.coefficient(equation.whole, index)}};
  });
  state_rules(sequences, {"with"});
}

void Derivation::homotopy_analysis() {
  const Formula q = notation_.letter({"q", "p", "epsilon"});
  const Formula m = notation_.letter({"m", "n", "k"});
  const Formula chi = Formula::component(notation_.letter({"chi", "kappa"}), m);
  const auto auxiliary = [&](std::size_t i) {
    const auto given = solution_.options().auxiliary.find(model_.equations()[i].unknown);
    return given != solution_.options().auxiliary.end() ? formula(given->second) : one_;
  };
  if (transform_) state_transformed_equations();
  state_nonlinear_operator();
  document_.say({is_system() ? "Take the auxiliary linear operators" : "Take the auxiliary linear operator"});
  state_operator(true);
  document_.say({solution_.meets_conditions() ? "Take also the initial approximation"
                                              : "and the initial approximation"});
  state_first_approximation();
  document_.say({"The zeroth-order deformation equation, in which each unknown depends on ", q,
                 " from 0 to 1 too, is"});
  display("deformation", [&](std::size_t i, const auto& /*equation*/) {
    const Formula change =
        Formula::bracket(Formula::sum({unknown_formula(model_, i), -notation_.component(i, zero_)}));
    return Lines{{Formula::product({Formula::sum({one_, -q}), operator_on(i, change)}),
                  Formula::product({q, hbar(i), auxiliary(i),
                                    Formula::call(notation_.per_equation("N", i), all_unknowns())})}};
  });
  document_.say({"Put ", relation(unknown_formula(model_, 0), "=", notation_.expansion(0, q)), ", and let ",
                 chi, " be 0 for ", relation(m, "=", one_), " and 1 after. The power ", Formula::power(q, m),
                 " gives the deformation equation of that order, and its solution,"});
  display("recursion", [&](std::size_t i, const auto& /*equation*/) {
    const Formula kept = Formula::product({chi, notation_.component(i, Formula::sum({m, -one_}))});
    const Formula residual =
        Formula::product({auxiliary(i), Formula::component(notation_.per_equation("R", i), m)});
    return Lines{{operator_on(i, Formula::bracket(Formula::sum({notation_.component(i, m), -kept}))),
                  Formula::product({hbar(i), residual})},
                 {notation_.component(i, m),
                  Formula::sum({kept, Formula::product({hbar(i), inverse_on(i, residual)})})}};
  });
  state_coefficients_of_residual(q, named_symbol(m.text()) - 1, named_symbol(m.text()));
  state_hbars();
}

void Derivation::transformed_homotopy_analysis() {
  const Formula q = notation_.letter({"q", "p", "epsilon"});
  const Formula m = notation_.letter({"m", "n", "k"});
  const Formula previous = Formula::sum({m, -one_});
  const Formula chi = Formula::component(notation_.letter({"chi", "kappa"}), m);
  const auto shown = [this](const ex& e) { return formula(e); };
  const auto known = [&](std::size_t i) {
    return Formula::sum({transform_->image_of_start(i),
                         transform_->divided(i, transform_->image(notation_.equation(i).source, shown))});
  };
  const auto whole = [&](std::size_t i) {
    return Formula::call(notation_.per_equation("N", i), all_unknowns());
  };
  state_transformed_equations();
  document_.say({"From the transformed equation, take the nonlinear operator"});
  display("nonlinear", [&](std::size_t i, const auto& equation) {
    return Lines{{whole(i),
                  Formula::sum({transform_->of(unknown_formula(model_, i)), -known(i),
                                transform_->divided(
                                    i, transform_->image(equation.remainder + equation.nonlinear, shown))})}};
  });
  document_.say({"and the initial approximation"});
  state_first_approximation();
  document_.say({"The zeroth-order deformation equation, in which each unknown depends on ", q,
                 " from 0 to 1 too, is"});
  display("deformation", [&](std::size_t i, const auto& /*equation*/) {
    return Lines{{Formula::product({Formula::sum({one_, -q}),
                                    transform_->of(Formula::sum(
                                        {unknown_formula(model_, i), -notation_.component(i, zero_)}))}),
                  Formula::product({q, hbar(i), whole(i)})}};
  });
  state_polynomials("polynomial", q);
  document_.say({"Let ", chi, " be 0 for ", relation(m, "=", one_), " and 1 after. The power ",
                 Formula::power(q, m), " gives"});
  display("recursion", [&](std::size_t i, const auto& /*equation*/) {
    const Formula residual = Formula::component(notation_.per_equation("R", i), m);
    const auto earlier = [&](const ex& e) { return notation_.with_components(e, previous); };
    return Lines{
        {notation_.component(i, m),
         Formula::sum({Formula::product({chi, notation_.component(i, previous)}),
                       Formula::product({hbar(i), transform_->inverse_of(residual)})})},
        {residual,
         Formula::sum(
             {transform_->of(notation_.component(i, previous)),
              known(i).is_number("0") ? zero_ : -Formula::product({Formula::sum({one_, -chi}), known(i)}),
              transform_->divided(i, transform_->image(-notation_.rest(i), earlier))})}};
  });
  state_hbars();
}

void Derivation::optimal_homotopy() {
  const Formula p = notation_.letter({"p", "q", "epsilon"});
  const Formula m = notation_.letter({"m", "n", "k"});
  const Formula chi = Formula::component(notation_.letter({"chi", "kappa"}), m);
  const Formula control = Formula::call(notation_.new_letter({"H", "h", "Psi"}), {p});
  const GiNaC::exvector names = control_symbols(model_, std::max(solution_.order(), 1));
  const std::string first_name = name_of(names[0]);
  std::vector<Formula> powers;
  for (const ex& name : names)
    powers.push_back(
        Formula::product({to_formula(name), Formula::power(p, Formula::integer(std::ssize(powers) + 1))}));
  state_nonlinear_operator();
  document_.say({is_system() ? "Take the linear parts" : "Take the linear part"});
  state_operator(true);
  document_.say({solution_.options().guesses.empty()
                     ? "The problem of order zero keeps only the linear part and any source, which gives"
                     : "Take also the initial approximation"});
  state_first_approximation();
  document_.say({"With the auxiliary function ", relation(control, "=", Formula::sum(powers)),
                 ", the homotopy for ", p, " from 0 to 1 is"});
  display("homotopy", [&](std::size_t i, const auto& /*equation*/) {
    const Formula change =
        Formula::bracket(Formula::sum({unknown_formula(model_, i), -notation_.component(i, zero_)}));
    return Lines{
        {Formula::product({Formula::sum({one_, -p}), operator_on(i, change)}),
         Formula::product({control, Formula::call(notation_.per_equation("N", i), all_unknowns())})}};
  });
  document_.say({"Put ", relation(unknown_formula(model_, 0), "=", notation_.expansion(0, p)), ", and let ",
                 chi, " be 0 for ", relation(m, "=", one_), " and 1 after. The power ", Formula::power(p, m),
                 " gives"});
  const Formula j = notation_.new_letter({"j", "l", "i", "r"});
  display("recursion", [&](std::size_t i, const auto& /*equation*/) {
    const Formula constant =
        Formula::component(Formula::symbol(first_name.substr(0, first_name.size() - 1)), j);
    const Formula correction =
        inverse_on(i, Formula::component(notation_.per_equation("R", i), Formula::sum({m, -j})));
    return Lines{{notation_.component(i, m),
                  Formula::sum({Formula::product({chi, notation_.component(i, Formula::sum({m, -one_}))}),
                                finite_sum(j, one_, m, Formula::product({constant, correction}))})}};
  });
  state_coefficients_of_residual(p, named_symbol(m.text()), named_symbol(m.text()));
  const GiNaC::exvector values = controls_of(model_, solution_.options());
  std::vector<Text> given;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!values[k].is_equal(names[k]))
      given.push_back({relation(to_formula(names[k]), "=", value_formula(values[k]))});
  }
  document_.say(
      given.empty()
          ? Text{"The constants are then chosen to make the integral of the squared residual least."}
          : Text{"Take "} + listed(given) + Text{"."});
}

}  // namespace odeseries
