#include "odeseries/emit/documents/verdict_documents.h"

#include <fmt/core.h>

#include "odeseries/base/names.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

std::string label_of(const Comparison& comparison, std::size_t method) {
  return method_label(comparison.solutions[method].method());
}

/// "ADM = HPM; Picard".
std::string groups_of(const Comparison& comparison, const Comparison::Row& row) {
  std::map<std::size_t, std::vector<std::string>> groups;
  for (std::size_t method = 0; method < row.same_as.size(); ++method)
    groups[row.same_as[method]].push_back(label_of(comparison, method));
  std::vector<std::string> parts;
  for (const auto& group : groups) parts.push_back(joined(group.second, " = "));
  return joined(parts, "; ");
}

Document::Table agreement_table(const Comparison& comparison) {
  const Model& model = comparison.solutions[0].model();
  Document::Table table{{"Exact agreement of the sums, power by power."},
                        {{"unknown"}, {"power"}, {"coefficients"}, {"by theory"}}};
  for (const Comparison::Row& row : comparison.rows) {
    table.rows.push_back({{unknown_formula(model, row.unknown)},
                          {basis_formula(model, row.basis)},
                          {row.agree ? "all equal" : groups_of(comparison, row)},
                          {row.is_final ? "equal" : "may differ"}});
  }
  return table;
}

void describe_pair(const Comparison& comparison, const Comparison::Pair& pair, const Digits& digits,
                   Document& document) {
  const Solution& first = comparison.solutions[pair.first];
  const Model& model = first.model();
  const std::string names = label_of(comparison, pair.first) + " and " + label_of(comparison, pair.second);
  const bool all_components = pair.equal_components > first.order();
  const Text limit = first.cut_at || comparison.solutions[pair.second].cut_at || !all_components
                         ? (comparison.horizon ? Text{" through ", power_of_time(model, *comparison.horizon),
                                                      ", the last power computed"}
                                               : Text{})
                         : Text{};
  if (all_components && !pair.first_difference)
    return document.say(Text{names + " have the same components"} + limit + Text{"."});
  const std::string components = pair.equal_components == 0 ? " differ from component 0 on"
                                 : pair.equal_components == 1
                                     ? " share only component 0"
                                     : fmt::format(" share components 0 to {}", pair.equal_components - 1);
  if (!pair.first_difference)
    return document.say(Text{names + components + ", but their sums are equal"} + limit + Text{"."});
  const Comparison::Difference& difference = *pair.first_difference;
  document.say({names + components + ". Their sums first differ in ",
                unknown_formula(model, difference.unknown), " at ", basis_formula(model, difference.basis),
                difference.against_theory ? ", WHERE THEY SHOULD AGREE:" : ":"});
  const auto sum_by = [&](std::size_t method) {
    return Formula::component(
        unknown_formula(model, difference.unknown),
        Formula::notation(label_of(comparison, method), "\\mathrm{" + label_of(comparison, method) + "}"));
  };
  const Formula leading =
      term_formula(Term(difference.second_minus_first, difference.basis), elapsed_formula(model), digits);
  document.add(Document::Equations{{{Formula::sum({sum_by(pair.second), -sum_by(pair.first)}),
                                     Formula::sum({leading, Formula::notation("...", "\\cdots")})}}});
}

void describe_residuals(const Comparison& comparison, Document& document) {
  std::map<std::string, std::vector<Text>> by_arithmetic;
  for (std::size_t method = 0; method < comparison.solutions.size(); ++method) {
    const Solution& solution = comparison.solutions[method];
    const Residual& residual = comparison.residuals[method];
    const Text size =
        residual.order ? Text{"of order ", power_of_time(solution.model(), to_coefficient(*residual.order))}
                       : Text{"zero through ", power_of_time(solution.model(), residual.searched_through)};
    by_arithmetic[residual_arithmetic(solution, residual)].push_back(
        size + Text{" for " + label_of(comparison, method) +
                    (residual.as_expected ? "" : " (TOO LARGE, or the start values fail)")});
  }
  for (const auto& [arithmetic, sizes] : by_arithmetic) {
    document.say(Text{"Substituted into the equations " + arithmetic + ", the sums leave a residual "} +
                 listed(sizes) + Text{"."});
  }
}

Text describe_wrong(const Model& model, const Verdict& verdict) {
  constexpr int shown_digits = 10;
  Text text{"  ", basis_formula(model, verdict.basis), ": "};
  if (verdict.claimed.is_constant() && verdict.correct.is_constant()) {
    const auto shown = [&](const Coefficient& value) {
      if (!verdict.rounded) return coefficient_formula(value);
      return value.is_number() ? decimal_formula(value.scale(), shown_digits + 2)
                               : decimal_formula(approximate(value, 2 * shown_digits), shown_digits + 2);
    };
    text = text + Text{"claimed ", shown(verdict.claimed), ", correct ", shown(verdict.correct)};
    const Rational& exact = verdict.correct.scale();
    const bool short_fraction = verdict.correct.is_number() && cln::denominator(exact) < 100'000 &&
                                decimal_text(exact, shown_digits) != decimal_text(exact, 2 * shown_digits);
    if (verdict.rounded && short_fraction) text = text + Text{" = ", rational_formula(exact)};
  } else {
    text = text + Text{"claimed - correct = ",
                       coefficient_formula(verdict.claimed - verdict.correct,
                                           verdict.rounded ? Digits(shown_digits) : Digits())};
  }
  return verdict.hint.empty() ? text : text + Text{" (" + verdict.hint + ")"};
}

}  // namespace

std::string residual_arithmetic(const Solution& solution, const Residual& residual) {
  if (!unspecified_functions(solution.model()).empty()) return "with seeded values and formulas";
  const bool numbers = solution.parameters.empty() && !traits(solution.model()).space;
  switch (residual.arithmetic) {
    case Residual::Arithmetic::symbolic: return numbers ? "exactly" : "symbolically";
    case Residual::Arithmetic::rational_points:
      return numbers ? "exactly" : "at two seeded exact rational points";
    default: return numbers ? "at 120 digits" : "at two seeded rational points, at 120 digits";
  }
}

void add_theory(const Solution& solution, Document& document) {
  const MethodRow& row = row_of(solution.method());
  if (is_modified(solution.options()))
    document.say(
        {std::string("By theory, modified ") + row.label +
         " only arranges the same solution in other components, so none need agree with another method's."});
  else if (std::ranges::count(usually_compared, row.method) == 0)
    document.say({std::string("By theory, ") + row.label + ' ' + row.theory});
}

Document comparison_document(const Comparison& comparison, const Digits& digits) {
  const Model& model = comparison.solutions[0].model();
  Document document = document_for(model);
  std::vector<std::string> labels;
  for (std::size_t method = 0; method < comparison.solutions.size(); ++method)
    labels.push_back(label_of(comparison, method));
  const std::string subject = fmt::format("At order {}, {}", comparison.solutions[0].order(), listed(labels));
  if (comparison.agree) {
    document.say({subject + " agree through ", basis_formula(model, comparison.through), "."});
  } else {
    document.say({subject + " DISAGREE with each other or with the equations where theory says they agree."});
  }
  document.add(agreement_table(comparison));
  for (const Comparison::Pair& pair : comparison.pairs) describe_pair(comparison, pair, digits, document);
  for (const Solution& solution : comparison.solutions) add_theory(solution, document);
  describe_residuals(comparison, document);
  return document;
}

Document check_document(const Model& model, const CheckedClaim& result) {
  Document document = document_for(model);
  const auto list = [&](Text text) { document.add(Document::Paragraph{std::move(text), true}); };
  for (const CheckedLine& line : result.lines) {
    const Formula name =
        line.index ? Formula::component(unknown_formula(model, line.unknown), Formula::integer(*line.index))
                   : function_formula(model, line.unknown);
    const auto wrong = std::ranges::count(line.verdicts, false, &Verdict::right);
    list(Text{name, wrong == 0 ? ": right" : fmt::format(": {} of {} wrong", wrong, line.verdicts.size())} +
         (line.through ? Text{" through ", power_of_time(model, *line.through)} : Text{}));
    for (const Verdict& verdict : line.verdicts) {
      if (!verdict.right) list(describe_wrong(model, verdict));
    }
  }
  if (result.unproved_count() > 0) {
    list(
        {fmt::format("Of those called right, {} could not be proved equal, and only agreed to over 1000 "
                     "digits wherever they were tried.",
                     result.unproved_count())});
  }
  if (result.expanded_to) {
    list({"Integrands were expanded so that the terms end at ", power_of_time(model, *result.expanded_to),
          ". Every coefficient depends on that; give another with --degree."});
  }
  for (const Condition& condition : result.missed_sides)
    list({"The sums solve the equations from the start data, but MISS the side condition ",
          condition_formula(model, condition), "."});
  if (!result.missed_sides.empty()) return document;
  if (result.is_exact_solution)
    list(
        {"The sums solve the model exactly, which substitution proved, for as long as no divisor or radicand "
         "is zero."});
  if (result.sum_order) {
    list({fmt::format(
        "Sums were checked against {} {} of {}, whose higher terms need not be the solution's own.",
        iterates(result.method) ? "iterate" : "order", *result.sum_order, method_label(result.method))});
  }
  list({result.wrong_count() == 0
            ? fmt::format("All {} coefficients are right ({}).", result.count(), method_label(result.method))
            : fmt::format("{} of {} coefficients are wrong ({}).", result.wrong_count(), result.count(),
                          method_label(result.method))});
  return document;
}

}  // namespace odeseries
