#include "odeseries/emit/documents/problems/oscillation_document.h"

#include <fmt/core.h>

#include "odeseries/algebra/calculus.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/methods/solution.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

Formula in_powers(const Oscillation& oscillation, const std::vector<Coefficient>& coefficients,
                  const Digits& digits) {
  std::vector<Formula> parts;
  Coefficient total;
  for (int n = 0; n < std::ssize(coefficients); ++n) {
    total = total + coefficients[n] * oscillation.value.pow(n);
    if (!coefficients[n].is_zero())
      parts.push_back(coefficient_formula(
          coefficients[n], digits, {Formula::power(to_formula(oscillation.small), Formula::integer(n))}));
  }
  return oscillation.value == to_coefficient(oscillation.small) ? Formula::sum(parts)
                                                                : coefficient_formula(total, digits);
}

Formula phase_relation(const Oscillation& oscillation) {
  return relation(
      to_formula(oscillation.phase), "=",
      Formula::product({to_formula(oscillation.frequency_name), elapsed_formula(oscillation.model)}));
}

void add_derivation(const Oscillation& oscillation, Document& document) {
  const Model& model = oscillation.model;
  const Formula small = to_formula(oscillation.small);
  const Formula n = Formula::symbol(fresh_name(model, {"n", "j", "m"}));
  const Formula first = Formula::component(unknown_formula(model, 0), n);
  const auto expansion = [&](const Formula& whole) {
    return relation(
        whole, "=",
        infinite_sum(n, Formula::product({Formula::component(whole, n), Formula::power(small, n)})));
  };
  document.add(Document::Heading{{method_title(Method::lindstedt)}});
  document.say({"The problem is"});
  document.add(model_equations(model));
  document.say({"with"});
  document.add(start_conditions(model));
  document.say({"Take the phase ", phase_relation(oscillation), " as the variable, with ",
                expansion(to_formula(oscillation.frequency_name)), " and ",
                expansion(unknown_formula(model, 0)), ". Each power of ", small, " then sets ",
                Formula::sum({Formula::derivative(first, Formula::integer(2)), first}),
                " equal to a sum of harmonics of earlier components."});
  document.say({"The first harmonics of that sum would give secular terms, so they must vanish."});
  if (model.periodic())
    document.say({"That also fixes each coefficient of the start value of ",
                  unknown_formula(model, *model.periodic()), ", one power later."});
  for (const Oscillation::Secular& condition : oscillation.conditions) {
    document.say({"At ", Formula::power(small, Formula::integer(condition.power)), " they are"});
    Document::Equations lines{
        {{term_formula(condition.terms, to_formula(oscillation.phase)), Formula::integer(0)}}};
    for (const auto& [name, index, value] : condition.solved)
      lines.lines.push_back(
          {Formula::symbol(name + '_' + std::to_string(index)), coefficient_formula(value)});
    document.add(std::move(lines));
  }
  document.say({"With their powers of ", small, ", the frequency and the components are"});
}

}  // namespace

Formula frequency_formula(const Oscillation& oscillation, const Digits& digits) {
  return in_powers(oscillation, oscillation.frequencies, digits);
}

Formula amplitude_formula(const Oscillation& oscillation, const Digits& digits) {
  std::vector<Coefficient> coefficients;
  for (const std::vector<Term>& power : oscillation.coefficients)
    coefficients.push_back(value_at(power[oscillation.model.periodic().value()], 0));
  return in_powers(oscillation, coefficients, digits);
}

std::vector<Text> oscillation_remarks(const Oscillation& oscillation) {
  std::vector<Text> remarks{{"The phase is ", phase_relation(oscillation), "."}};
  if (!oscillation.frequencies[0].is_constant())
    remarks.push_back(
        {"It is assumed that ",
         relation(coefficient_formula(oscillation.frequencies[0].pow(2)), ">", Formula::integer(0)), "."});
  if (oscillation.radicand)
    remarks.push_back({"The amplitude is real only if ",
                       relation(factored_formula(*oscillation.radicand), ">", Formula::integer(0)), "."});
  if (oscillation.cycles > 1)
    remarks.push_back({fmt::format("The lowest order shows {} limit cycles, and this is the innermost.",
                                   oscillation.cycles)});
  return remarks;
}

Document oscillation_document(const Oscillation& oscillation, const OutputOptions& options) {
  const Model& model = oscillation.model;
  Document document = document_for(model);
  document.names.insert(document.names.end(),
                        {oscillation.phase.get_name(), oscillation.frequency_name.get_name()});
  if (options.show == Show::steps) add_derivation(oscillation, document);
  document.add(Document::Comment{fmt::format("options: --method lindstedt --order {} --small {}",
                                             oscillation.order(), oscillation.small.get_name())});
  const Formula phase = to_formula(oscillation.phase);
  Document::Equations equations{{{to_formula(oscillation.frequency_name),
                                  frequency_formula(oscillation, options.digits), "lindstedt:frequency"}}};
  for (std::size_t i = 0; i < model.equations().size(); ++i) {
    const Formula unknown = unknown_formula(model, i);
    const std::string label = "lindstedt:" + unknown_name(model, i);
    if (options.show == Show::sum)
      equations.lines.push_back(
          {Formula::call(unknown, {phase}), term_formula(oscillation.sum(i), phase, options.digits), label});
    for (int n = 0; options.show != Show::sum && n <= oscillation.order(); ++n)
      equations.lines.push_back({Formula::call(Formula::component(unknown, Formula::integer(n)), {phase}),
                                 term_formula(oscillation.component(i, n), phase, options.digits),
                                 fmt::format("{}:{}", label, n)});
  }
  document.add(std::move(equations));
  for (const Text& remark : oscillation_remarks(oscillation)) document.add(Document::Remark{remark});
  if (model.periodic())
    document.add(Document::Remark{
        {"The limit cycle's amplitude ",
         Formula::call(unknown_formula(model, *model.periodic()), {to_formula(model.start_point())}), " is ",
         amplitude_formula(oscillation, options.digits), "."}});
  return document;
}

}  // namespace odeseries
