#pragma once

#include <set>
#include <string>
#include <vector>

#include "odeseries/model/expressions.h"

namespace odeseries {

/// What a model's text says beyond its meaning.
struct Wording {
  /// The model's equations with each of the author's abbreviations kept; empty if they use none.
  std::vector<Equation> abbreviated;
  /// Left side less right side of each equation, before it was solved; empty if they cannot be told apart by
  /// unknown.
  GiNaC::exvector residuals;
  /// Every name in the text, whether or not it has a value.
  std::set<std::string> names;

  static const Wording& of(const Model& model) {
    static const Wording none;
    return model.wording_ ? *model.wording_ : none;
  }
  void give_to(Model& model) && { model.wording_ = std::make_shared<const Wording>(std::move(*this)); }
};

}  // namespace odeseries
