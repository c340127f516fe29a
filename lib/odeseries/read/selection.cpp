#include "odeseries/read/selection.h"

#include <fmt/core.h>

#include "odeseries/base/error.h"
#include "odeseries/base/names.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/builtins.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/posing.h"
#include "odeseries/model/classes/space.h"
#include "odeseries/model/structure.h"
#include "odeseries/read/assembly.h"
#include "odeseries/read/option_text.h"
#include "odeseries/read/syntax/derivatives/partials.h"
#include "odeseries/read/syntax/fixed_points.h"
#include "odeseries/read/syntax/name_resolution.h"

namespace odeseries {
namespace {

using Kind = Token::Kind;

bool has_only_start_values(const Section& section) {
  return std::ranges::none_of(section.conditions, [&](const ConditionText& one) {
    return one.left || std::ranges::any_of(section.conditions, [&](const ConditionText& other) {
             const bool literals =
                 one.point.kind == Syntax::Kind::number && other.point.kind == Syntax::Kind::number;
             return (literals || one.is_like(other)) && !one.is_at(other.point);
           });
  });
}

/// A condition replaces that on the same value. A start value replaces one at any point, so that a case can
/// move the start.
void overlay_conditions(Section& base, const Section& over, Vocabulary& vocabulary) {
  const bool moves_start = has_only_start_values(base) && has_only_start_values(over);
  for (const ConditionText& condition : over.conditions) {
    std::erase_if(base.conditions, [&](const ConditionText& old) {
      if (!old.is_like(condition) || old.left.has_value() != condition.left.has_value()) return false;
      if (moves_start && !old.is_at(condition.point) && old.point.kind == Syntax::Kind::number &&
          condition.point.kind == Syntax::Kind::number) {
        vocabulary.note(fmt::format(
            "{}{}({}) takes the place of the value at {}; for conditions at both points, give both together",
            old.unknown, std::string(old.primes, '\''), condition.point.text, old.point.text));
      }
      return moves_start || old.is_at(condition.point);
    });
  }
  base.conditions.insert(base.conditions.end(), over.conditions.begin(), over.conditions.end());
}

void overlay(Section& base, const Section& over, Vocabulary& vocabulary) {
  for (const EquationText& equation : over.equations) {
    std::erase_if(base.equations, [&](const EquationText& old) { return old.unknown == equation.unknown; });
  }
  base.equations.insert(base.equations.end(), over.equations.begin(), over.equations.end());
  overlay_conditions(base, over, vocabulary);
  if (!over.side_conditions.empty()) base.side_conditions = over.side_conditions;
  for (const auto& [name, definition] : over.definitions) base.definitions.insert_or_assign(name, definition);
}

const Section& case_named(const ModelFile& file, const std::string& name) {
  const auto found = std::ranges::find(file.cases, name, &Section::name);
  if (found != file.cases.end()) return *found;
  if (file.cases.empty())
    throw InputError("there is no case '" + name + "': the model has no [case] sections");
  throw InputError(fmt::format("there is no case '{}' among {}", name, listed(file.case_names())),
                   suggestion(name, file.case_names()));
}

/// The model's spelling of a name from the command line.
std::string known_name(const std::string& name, const ModelFile& file, const Vocabulary& vocabulary,
                       const Position& at) {
  if (std::string spelled = vocabulary.spelling_of(name); !spelled.empty()) return spelled;
  for (const std::string& candidate : vocabulary.all) {
    if (file.xpp_parameters && lower_case(candidate) == lower_case(name)) return candidate;
  }
  std::vector<std::string> candidates;
  std::ranges::copy_if(vocabulary.all, std::back_inserter(candidates), [&](const std::string& other) {
    return !vocabulary.varies(other) && !is_builtin(other);
  });
  at.fail("the model has no parameter '" + name + "'", suggestion(name, candidates));
}

bool is_plain_number(const Syntax& syntax) {
  return syntax.kind != Syntax::Kind::name && std::ranges::all_of(syntax.operands, is_plain_number);
}

void free_symbols(const ModelFile& file, const std::vector<std::string>& names, Section& section) {
  for (const std::string& given : names) {
    if (given == "all") {
      std::erase_if(section.definitions, [&](const auto& entry) {
        return file.xpp_parameters ? file.xpp_parameters->contains(entry.first)
                                   : entry.second.parameters.empty() && is_plain_number(entry.second.body);
      });
      continue;
    }
    const std::string name = known_name(given, file, file.vocabulary, {});
    if (file.vocabulary.functions.contains(name))
      throw InputError(name + " is a function, so it cannot be left symbolic", "take it out of --symbolic");
    section.definitions.erase(name);
    for (ConditionText& start : section.conditions) {
      if (start.unknown == name) start.value = {Syntax::Kind::name, "", start.value.at};
    }
  }
}

Section read_assignments(const ModelFile& file, const std::vector<std::string>& texts,
                         Vocabulary& vocabulary) {
  Section all;
  for (const std::string& text : texts) {
    Section section;
    for (Tokens& statement : option_statements(text, "--set")) {
      if (statement[0].is(Kind::name))
        statement[0].text = known_name(statement[0].text, file, vocabulary, statement[0].at);
      drop_space_arguments(statement, vocabulary);
      Tokens resolved = resolve_known_names(statement, vocabulary, true);
      mark_fixed_points(resolved, vocabulary);
      add_statement(resolved, vocabulary, section);
      for (const Token& token : resolved) {
        if (token.is(Kind::name)) vocabulary.all.insert(token.text);
      }
    }
    for (const auto& entry : section.definitions) {
      if (all.definitions.contains(entry.first))
        vocabulary.notes.push_back(entry.first + " is given two values, and the last one is used");
    }
    overlay(all, section, vocabulary);
  }
  return all;
}

/// The symbols that missing start values will become can be given values by --set like any other.
void admit_start_names(const Section& section, Vocabulary& vocabulary) {
  constexpr int primes_offered = 4;
  for (const std::string& unknown : vocabulary.unknown_order) {
    for (int primes = 0; primes < primes_offered; ++primes) {
      const std::string name = start_name(unknown, primes);
      const bool missing =
          !has_only_start_values(section) ||
          std::ranges::none_of(section.conditions, [&](const ConditionText& given) {
            return given.unknown == unknown && given.primes == primes && !given.is_left_symbolic();
          });
      if (missing && vocabulary.spelling_of(name).empty()) vocabulary.all.insert(name);
    }
  }
}

std::string as_understood(const Model& model) {
  constexpr std::size_t longest = 300;
  CanonicalOrder order(variables_of(model));
  std::string text =
      fmt::format("in the variable {}, the equations are understood as", model.variable().get_name());
  for (const Equation& equation : model.equations()) {
    const std::string right = plain(in_partials(model, order.formula(equation.right_side)));
    text += fmt::format(
        "\n  {} = {}", plain(in_partials(model, order.formula(derivative(equation.unknown, equation.order)))),
        right.size() > longest ? right.substr(0, longest) + "..." : right);
  }
  return text;
}

}  // namespace

SelectedModel select_model(const ModelFile& file, const Selection& selection) {
  Section section = file.general;
  Vocabulary vocabulary = file.vocabulary;
  if (section.equations.empty() && file.cases.empty()) throw no_equation_error();
  if (!selection.case_name.empty()) overlay(section, case_named(file, selection.case_name), vocabulary);
  free_symbols(file, selection.symbolic, section);
  if (!selection.assignments.empty()) admit_start_names(section, vocabulary);
  overlay(section, read_assignments(file, selection.assignments, vocabulary), vocabulary);
  if (section.equations.empty() && !file.cases.empty() && selection.case_name.empty()) {
    throw InputError("the model has no equation outside its cases",
                     "choose one with --case: " + listed(file.case_names()));
  }
  std::vector<std::string> notes = vocabulary.notes;
  auto scope = std::make_shared<Scope>(vocabulary, section.definitions);
  Model model = assemble(section, *scope, notes);
  if (!file.xpp_parameters && !(vocabulary.notes.empty() && scope->remarks().empty())) {
    notes.insert(notes.begin() + std::ssize(vocabulary.notes), scope->remarks().begin(),
                 scope->remarks().end());
    notes.insert(notes.begin() + std::ssize(vocabulary.notes) + std::ssize(scope->remarks()),
                 as_understood(model));
  }
  for (const auto& entry : section.definitions) {
    const auto mentions_it = [&](const std::string& quantity) {
      return quantity.find(entry.first, quantity.find('=')) != std::string::npos;
    };
    if (!file.xpp_parameters && !scope->was_used(entry.first) &&
        std::ranges::none_of(file.quantities, mentions_it))
      notes.push_back(entry.first + " is defined but never used");
  }
  return {std::move(model), scope, notes};
}

}  // namespace odeseries
