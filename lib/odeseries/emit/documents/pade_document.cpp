#include "odeseries/emit/documents/pade_document.h"

#include <fmt/core.h>

#include "odeseries/emit/documents/notation.h"

namespace odeseries {

Formula pade_formula(const Model& model, const PadeApproximant& approximant, const Digits& digits) {
  const Formula time = elapsed_formula(model);
  const Formula above = term_formula(approximant.value.above, time, digits);
  return above.is_number("0")
             ? above
             : Formula::fraction({above}, {term_formula(approximant.value.below, time, digits)});
}

std::vector<Text> pade_remarks(const Model& model, const Pade& pade) {
  constexpr int pole_digits = 12;
  std::vector<Text> remarks;
  if (pade.step != 1)
    remarks.push_back({"The degrees count powers of ", power_of_time(model, pade.step), "."});
  for (std::size_t i = 0; i < pade.unknowns.size(); ++i) {
    const PadeApproximant& approximant = pade.unknowns[i];
    const Text name{"The approximant of ", unknown_formula(model, i)};
    const auto degree = [&](const Term& term) {
      return cln::cl_I_to_int(cln::numerator(term.degree() / Basis::of_power(pade.step).weight));
    };
    const std::pair degrees(degree(approximant.value.above), degree(approximant.value.below));
    if (degrees != std::pair(pade.numerator_degree, pade.denominator_degree)) {
      Text text =
          name + Text{fmt::format(" has the degrees {}/{} in lowest terms", degrees.first, degrees.second)};
      if (approximant.matches_through < pade.numerator_degree + pade.denominator_degree) {
        text = text + Text{", and is sure to match the series only through ",
                           power_of_time(model, pade.step * approximant.matches_through)};
      }
      remarks.push_back(text + Text{"."});
    }
    std::vector<Text> poles;
    for (const Real& pole : approximant.real_poles.value_or(std::vector<Real>()))
      poles.push_back({relation(variable_formula(model), "=", short_decimal_formula(pole, pole_digits))});
    if (approximant.symbolic_pole)
      poles.push_back(
          {relation(variable_formula(model), "=", coefficient_formula(*approximant.symbolic_pole))});
    if (!poles.empty()) {
      remarks.push_back(name + Text{poles.size() == 1 ? " has a real pole at " : " has real poles at "} +
                        listed(poles) + Text{"."});
    } else {
      remarks.push_back(name + Text{approximant.real_poles ? " has no real pole."
                                                           : " has its poles where the denominator is zero; "
                                                             "with values for the symbols they are listed."});
    }
  }
  return remarks;
}

Document pade_document(const Model& model, const Pade& pade, const Digits& digits) {
  Document document = document_for(model);
  Document::Equations equations;
  for (std::size_t i = 0; i < pade.unknowns.size(); ++i) {
    equations.lines.push_back({function_formula(model, i), pade_formula(model, pade.unknowns[i], digits),
                               "pade:" + unknown_name(model, i)});
  }
  document.add(std::move(equations));
  for (const Text& remark : pade_remarks(model, pade)) document.add(Document::Remark{remark});
  return document;
}

}  // namespace odeseries
