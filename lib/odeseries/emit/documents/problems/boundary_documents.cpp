#include "odeseries/emit/documents/problems/boundary_documents.h"

#include <fmt/core.h>

#include "odeseries/base/names.h"
#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/problems/residual_documents.h"
#include "odeseries/emit/documents/problems/space_documents.h"
#include "odeseries/emit/documents/verdict_documents.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

Formula size_formula(double value) {
  return Formula::number(value == 0 ? "0" : bound_text(Magnitude(value)));
}

/// In per cent if all in its column are a hundredth of one or more, so that a large error stands out.
Text error_text(const StartErrors& errors, const StartErrors::Row& row, std::size_t k) {
  const auto size_of = [&](const StartErrors::Row& one) {
    return errors.error(one, k).value_or(Ball()).to_double();
  };
  const auto suits_per_cent = [&](const StartErrors::Row& one) {
    return size_of(one) >= 1e-4 && size_of(one) <= 1e3;
  };
  if (!errors.is_relative(k) || !std::ranges::all_of(errors.rows, suits_per_cent))
    return error_cell(errors.error(row, k));
  return {short_decimal(cln::cl_DF(100 * size_of(row)), 2) + '%'};
}

Text cut_sentence(const Model& model, const BoundarySolution::Cut& cut) {
  return {"The half line was truncated at ",
          relation(variable_formula(model), "=", short_decimal_formula(cut.at, 6)),
          ". Truncating it at ",
          short_decimal_formula(cut.compared_with, 6),
          " changes no start value by more than ",
          size_formula(cut.change),
          "."};
}

std::string no_solution_sentence(const Model& model) {
  return !traits(model).memory() ? "No true solution was found, so the series may approximate nothing."
                                 : "The model has a memory, so only eval and plot give its true solution.";
}

std::string verdict_of(const std::optional<bool>& holds) {
  return !holds ? "not tried" : *holds ? "yes" : "NO";
}

}  // namespace

void add_truth_sentences(const Model& model, const StartErrors& errors, Document& document) {
  if (!errors.truth) document.say({no_solution_sentence(model)});
  if (errors.solutions > 1)
    document.say(
        {fmt::format("The numerical values are those of solution {} of the {} that were found; the boundary "
                     "command lists them.",
                     errors.chosen + 1, errors.solutions)});
  if (errors.cut) document.say(cut_sentence(model, *errors.cut));
}

void add_start_columns(const StartErrors& errors, int digits, Document::Table& table) {
  if (errors.truth) table.rows.emplace_back(table.header.size())[0] = {"numerical"};
  for (std::size_t k = 0; k < errors.missing.size(); ++k) {
    table.add_column({to_formula(errors.missing[k].expression)}, {{"", k}});
    if (errors.truth) table.add_column({errors.is_relative(k) ? "relative error" : "error"}, {{"", k}});
    for (std::size_t row = 0; row < errors.rows.size(); ++row) {
      table.rows[row].push_back(cell(errors.rows[row].values[k], digits));
      if (errors.truth) table.rows[row].push_back(error_text(errors, errors.rows[row], k));
    }
    if (errors.truth)
      table.rows.back().insert(table.rows.back().end(), {cell((*errors.truth)[k], digits), {}});
  }
}

std::vector<FoundValue> found_start_values(const Model& model, const BoundarySolution& solution) {
  const Balls states = *solution.states(0);
  std::vector<FoundValue> values;
  for (std::size_t i = 0; i < model.equations().size(); ++i) {
    const Equation& equation = model.equations()[i];
    for (int k = 0; k < std::ssize(equation.start_values); ++k) {
      if (!symbols_of({equation.start_values[k]}).empty())
        values.push_back(
            {applied(equation.unknown, k, model.start_point()), states[solution.state_of(i) + k]});
    }
  }
  return values;
}

std::vector<FoundValue> found_end_values(const Model& model, const BoundarySolution& solution) {
  if (traits(model).half_line) return {};
  const Balls states =
      solution.states(tightly_enclosed(to_coefficient(right_end(model) - model.start_point()), 40)).value();
  std::vector<FoundValue> values;
  for (std::size_t i = 0; i < model.equations().size(); ++i) {
    for (int k = 0; k < std::ssize(model.equations()[i].start_values); ++k) {
      const ex value = applied(model.equations()[i].unknown, k, right_end(model));
      const auto gives_it = [&](const Condition& condition) {
        return condition.left.is_equal(value) && !contains(condition.right, is_applied);
      };
      if (std::ranges::none_of(model.conditions(), gives_it))
        values.push_back({value, states[solution.state_of(i) + k]});
    }
  }
  return values;
}

std::string completeness_sentence(const BoundarySolutions& solutions) {
  const std::size_t count = solutions.found.size();
  if (count == 0) {
    return solutions.is_linear ? "No solution was found. The problem is linear, so it may have none or "
                                 "infinitely many, be too ill-conditioned to solve, or have a singular end "
                                 "at which its solutions are not all smooth."
                               : "No solution was found. That is no proof that there is none: the search "
                                 "finds only smooth, isolated solutions near its guesses.";
  }
  if (solutions.evidence.others == Evidence::Others::none)
    return "One solution was found. The problem is linear, so there is no other.";
  if (solutions.evidence.others == Evidence::Others::not_smooth)
    return "One smooth solution was found. The equations have a singular point, so there may be others that "
           "are not smooth there.";
  return (count == 1 ? "One solution was" : fmt::format("{} solutions were", count)) +
         " found, and there may be others.";
}

Document boundary_document(const Model& model, const BoundarySolutions& solutions, int digits) {
  Document document = document_for(model);
  for (const BoundarySolution& solution : solutions.found) {
    Document::Table table{{fmt::format("Solution {}.", &solution - solutions.found.data() + 1)},
                          {{""}, {"value"}, {"estimated error"}}};
    for (const auto& values : {found_start_values(model, solution), found_end_values(model, solution)}) {
      for (const auto& [expression, value] : values)
        table.rows.push_back({{to_formula(expression)},
                              cell(value, digits),
                              {Formula::number(printed_error_text(value, digits))}});
    }
    document.add(std::move(table));
    if (const auto cut = solution.cut(approximate(to_coefficient(model.start_point()))))
      document.say(cut_sentence(model, *cut));
  }
  document.say({completeness_sentence(solutions)});
  return document;
}

Document start_errors_document(const Model& model, const StartErrors& errors, int digits) {
  Document document = document_for(model);
  Document::Table table{{"The start values that the conditions fix."}, {{""}}};
  for (const StartErrors::Row& row : errors.rows) table.rows.push_back({{row.label}});
  add_start_columns(errors, digits, table);
  table.label = "start";
  document.add(std::move(table));
  add_truth_sentences(model, errors, document);
  return document;
}

std::vector<std::string> start_warnings(const Model& model, const StartErrors& errors) {
  constexpr int digits = 6;
  if (!errors.truth && !traits(model).memory())
    return {"no true solution was found, so the series may approximate nothing"};
  std::vector<std::string> warnings;
  for (const StartErrors::Row& row : errors.rows) {
    for (std::size_t k = 0; k < errors.missing.size(); ++k) {
      const std::optional<Ball> error = errors.error(row, k);
      if (!error || !errors.is_relative(k) || error->to_double() <= 0.01) continue;
      warnings.push_back(
          fmt::format("{} gives {} = {}, {} off the true {}", row.label, plain(errors.missing[k].expression),
                      ball_text(*row.values[k], digits),
                      error->to_double() > 10 ? "far" : "which is " + plain(error_text(errors, row, k)),
                      ball_text((*errors.truth)[k], digits)));
    }
  }
  return warnings;
}

std::vector<Text> findings_remarks(const Model& model, const SeriesFindings& findings) {
  constexpr int digits = 12;
  std::vector<Text> remarks = side_remarks(model, findings.sides);
  if (findings.hbar) remarks.push_back(least_residual_remark(model, *findings.hbar));
  if (findings.needs_fit && !findings.fit)
    remarks.push_back({"At this order, no values were found that fit the far conditions."});
  if (findings.fit && findings.start && findings.start->truth)
    remarks.push_back({"Of the values that fit, those were sought that lie near the true solution."});
  if (findings.fit && findings.fit->pade_through) {
    remarks.push_back(
        {"A limit at infinity is taken as that of a diagonal Padé approximant, of the series through ",
         power_of_time(model, *findings.fit->pade_through), "."});
  }
  if (!findings.start) return remarks;
  const StartErrors& errors = *findings.start;
  for (std::size_t k = 0; k < errors.missing.size(); ++k) {
    const std::optional<Ball>& value = errors.rows[0].values[k];
    if (!value) continue;
    const Formula name =
        to_formula(findings.fit ? model.missing_start_values()[k] : errors.missing[k].expression);
    Text text{findings.fit ? "The fit gives " : "The sum gives ",
              relation(name, "=", ball_formula(*value, digits))};
    if (errors.truth)
      text = text +
             Text{"; the true value is ", ball_formula((*errors.truth)[k], digits),
                  errors.is_relative(k) ? ", so the relative error is " : ", so the error is "} +
             error_text(errors, errors.rows[0], k);
    remarks.push_back(text + Text{"."});
  }
  if (!errors.truth) remarks.push_back({no_solution_sentence(model)});
  if (errors.solutions > 1)
    remarks.push_back(
        {fmt::format("That is solution {} of the {} that were found.", errors.chosen + 1, errors.solutions)});
  return remarks;
}

Document comparison_document(const ComponentComparison& comparison) {
  Document document = document_for(comparison.entries[0].solution.model());
  const auto label_of = [&](std::size_t entry) {
    return method_label(comparison.entries[entry].solution.method());
  };
  std::vector<std::string> labels;
  Document::Table table{{"Substitution, with any symbols at seeded values."},
                        {{"method"}, {"order"}, {"meets the conditions"}, {"obeys its own equation"}}};
  for (const ComponentComparison::Entry& entry : comparison.entries) {
    labels.push_back(label_of(labels.size()));
    table.rows.push_back(
        {{labels.back()},
         {std::to_string(entry.solution.order())},
         {all_conditions(entry.solution.model()).empty() ? "has none" : verdict_of(entry.meets_conditions)},
         {verdict_of(entry.obeys_equation)}});
  }
  document.say({fmt::format(
      "At order {}, {} {} where theory says they agree. No power is final here, so "
      "whole components are compared.",
      comparison.order, listed(labels),
      comparison.agree ? "agree" : "DISAGREE with each other, the conditions or the equations")});
  document.add(std::move(table));
  for (const ComponentComparison::Pair& pair : comparison.pairs) {
    const int equal = pair.equal_components;
    document.say({label_of(pair.first) + " and " + label_of(pair.second) +
                  (equal > comparison.order ? " have the same components"
                   : equal == 0             ? " differ from component 0 on"
                   : equal == 1             ? " share only component 0"
                                            : fmt::format(" share components 0 to {}", equal - 1)) +
                  (equal < pair.required ? ", BUT SHOULD SHARE MORE." : ".")});
  }
  for (const ComponentComparison::Entry& entry : comparison.entries) add_theory(entry.solution, document);
  if (std::ranges::any_of(comparison.entries,
                          [&](const auto& entry) { return entry.solution.order() < comparison.order; }))
    document.say({"An iteration is taken only as far as its iterates need no expansion and are in reach."});
  const Solution& first = comparison.entries[0].solution;
  if (first.cut_at || first.options().degree)
    document.say({"Integrands were expanded to ", power_of_time(first.model(), first.expansion_degree()),
                  ", so the equations hold only roughly and were not tried."});
  return document;
}

}  // namespace odeseries
