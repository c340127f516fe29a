#pragma once

#include "odeseries/read/selection.h"

namespace odeseries {

/// The text that a model was read from.
struct ModelOrigin {
  ModelFile file;
  Selection selection;
  std::shared_ptr<const Scope> scope;

  static Model read(ModelFile file, const Selection& selection);
  /// Null for a model that was built from expressions.
  static const ModelOrigin* of(const Model& model) { return model.origin_.get(); }
};

/// For reading more text about any model: its names mean its own symbols, and its text's definitions hold.
Scope scope_of(const Model& model);
std::vector<std::string> cases_of(const Model& model);
/// Each as NAME = EXPRESSION.
std::vector<std::string> quantities_of(const Model& model);
/// The parameters that its text gives values, which the model itself no longer holds.
std::vector<std::pair<std::string, ex>> given_values_of(const Model& model);
/// The LaTeX that the author wants for some symbols, by name.
std::map<std::string, std::string> typesetting_of(const Model& model);

}  // namespace odeseries
