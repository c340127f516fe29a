// ADM, its modifications, and the method of Daftardar-Gejji and Jafari.
#include "odeseries/emit/documents/derivation/derivation.h"

namespace odeseries {

void Derivation::adomian() {
  state_operator_form();
  document_.say({"Write ", relation(unknown_formula(model_, 0), "=", notation_.expansion(0, one_)), "."});
  state_polynomials("Adomian polynomial", notation_.letter({"lambda", "epsilon", "zeta"}));
  if (is_modified(solution_.options())) return modified_adomian();
  document_.say({solution_.meets_conditions() ? "The conditions and any source make"
                 : has_derivatives()          ? "The start values and any source make"
                                              : "The source makes",
                 " the first component, and the others follow from the recursion"});
  display("recursion", [&](std::size_t i, const auto& /*equation*/) {
    return Lines{{component_formula(model_, i, zero_), known_part(i)},
                 {component_formula(model_, i, next_), inverse_of(i, notation_.rest(i), n_)}};
  });
}

void Derivation::modified_adomian() {
  const auto usual = [&](std::size_t i) { return notation_.per_equation("F", i); };
  document_.say({"The usual first component would be"});
  display("usual", [&](std::size_t i, const auto& /*equation*/) { return Lines{{usual(i), known_part(i)}}; });
  if (solution_.options().spread_source) {
    document_.say({"Let ", Formula::component(usual(0), zero_), ", ", Formula::component(usual(0), one_),
                   " and so on be the terms of its Taylor series that are not zero, in rising order.",
                   " Each component takes one of them:"});
    return display("recursion", [&](std::size_t i, const auto& /*equation*/) {
      return Lines{
          {component_formula(model_, i, zero_), Formula::component(usual(i), zero_)},
          {component_formula(model_, i, next_),
           Formula::sum({Formula::component(usual(i), next_), inverse_of(i, notation_.rest(i), n_)})}};
    });
  }
  document_.say(
      {"The modified method keeps only a part of it there, and gives the rest to the second component, where "
       "noise terms can cancel it. From ",
       relation(n_, "=", one_), " on, the recursion is the usual one:"});
  display("recursion", [&](std::size_t i, const auto& /*equation*/) {
    return Lines{
        {component_formula(model_, i, zero_), notation_.term(solution_.first_step(i))},
        {component_formula(model_, i, one_),
         Formula::sum({usual(i), -notation_.component(i, zero_), inverse_of(i, notation_.rest(i), zero_)})},
        {component_formula(model_, i, next_), inverse_of(i, notation_.rest(i), n_)}};
  });
}

void Derivation::daftardar_jafari() {
  state_operator_form();
  const auto map_of = [&](std::size_t i, const std::vector<Formula>& arguments) {
    return Formula::call(notation_.per_equation("K", i), arguments);
  };
  const auto each = [&](const auto& formula_of) {
    std::vector<Formula> all;
    while (all.size() < solution_.unknown_count()) all.push_back(formula_of(all.size()));
    return all;
  };
  const auto sums = [&](const Formula& index) {
    return each([&](std::size_t i) { return Formula::component(notation_.per_equation("S", i), index); });
  };
  document_.say({"So ",
                 relation(unknown_formula(model_, 0), "=",
                          Formula::sum({notation_.component(0, zero_), map_of(0, all_unknowns())})),
                 is_system() ? ", and the other unknowns likewise, with" : ", with"});
  display("parts", [&](std::size_t i, const auto& equation) {
    return Lines{{component_formula(model_, i, zero_), known_part(i)},
                 {map_of(i, all_unknowns()), inverse_of(i, -equation.remainder - equation.nonlinear)}};
  });
  const Formula j = notation_.new_letter({"j", "l", "i", "r"});
  document_.say({"No polynomials are needed. Each component is what the last one adds to ",
                 notation_.per_equation("K", 0), ", so for ", relation(n_, ">", zero_)});
  display("recursion", [&](std::size_t i, const auto& /*equation*/) {
    return Lines{{sums(n_)[i], finite_sum(j, zero_, n_, notation_.component(i, j))},
                 {component_formula(model_, i, one_),
                  map_of(i, each([&](std::size_t k) { return notation_.component(k, zero_); }))},
                 {component_formula(model_, i, next_),
                  Formula::sum({map_of(i, sums(n_)), -map_of(i, sums(Formula::sum({n_, -one_})))})}};
  });
}

}  // namespace odeseries
