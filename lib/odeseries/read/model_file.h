#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "odeseries/read/scope.h"

namespace odeseries {

struct EquationText {
  std::string unknown;  ///< the first one differentiated; a case replaces the equation that has the same
  Syntax left;
  Syntax right;
  /// Further sides, as in y' = dy/dx = y^2. Each must equal one of the others as it stands.
  std::vector<Syntax> more{};
};

/// A start value, or a condition of a boundary value problem.
struct ConditionText {
  /// The first value in it, by which a case replaces it.
  std::string unknown;
  int primes;
  Syntax point;
  Syntax value;
  /// None if the left side is just that first value.
  std::optional<Syntax> left{};

  /// Whether both are of the same derivative of the same unknown, at any points.
  bool is_like(const ConditionText& other) const {
    return unknown == other.unknown && primes == other.primes;
  }
  bool is_at(const Syntax& other_point) const;
  /// --symbolic leaves a name without text in place of the value.
  bool is_left_symbolic() const { return value.kind == Syntax::Kind::name && value.text.empty(); }
};

/// The statements before the first [case], or those of one case, or those of --set.
struct Section {
  std::string name;
  std::vector<EquationText> equations{};
  std::vector<ConditionText> conditions{};
  Definitions definitions{};
  /// Of a PDE. Those of a case replace all the others.
  std::vector<EquationText> side_conditions{};
  api::Derivative derivative = api::Derivative::caputo;
  /// The unknown whose start value a limit cycle fixes; empty if there is none.
  std::string periodic{};
  /// The ends of each range such as 1 < alpha <= 2 in the text.
  std::map<std::string, std::pair<numeric, numeric>> ranges{};
};

/// A model file of either format, parsed but with no case chosen.
struct ModelFile {
  Vocabulary vocabulary;
  Section general;
  std::vector<Section> cases{};
  std::map<std::string, std::string> typesetting{};  ///< the LaTeX that the author wants for a symbol
  /// XPPAUT only: the names that `par` gives, which also says that the file is case-blind.
  std::optional<Vocabulary::Names> xpp_parameters{};
  /// Each as NAME = EXPRESSION, for all cases. They are read when a command needs them.
  std::vector<std::string> quantities{};

  std::vector<std::string> case_names() const;
};

/// Reads XPPAUT's format if the source's name ends in .ode, or if it is not ours and has a line that only
/// XPPAUT has.
ModelFile parse_model_file(const std::shared_ptr<const Source>& source);

/// Adds one statement of our format to `section`.
void add_statement(TokenSpan statement, const Vocabulary& vocabulary, Section& section);

/// Takes "name = LaTeX" apart; and records it, for a name that the model has.
std::pair<std::string, std::string> read_typesetting(const std::string& text, const Position& at);
void add_typesetting(const std::string& text, const Position& at, ModelFile& file);

}  // namespace odeseries
