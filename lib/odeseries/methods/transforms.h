#pragma once

// The Laplace transform and its kin. Each is factor * (the Laplace transform at some argument), where both
// are products of powers of one or two variables.

#include "odeseries/methods/preparation/splitting.h"

namespace odeseries {

struct TransformRow {
  /// Of the two variables.
  using Exponents = std::array<int, 2>;

  api::Transform transform;
  /// As --transform takes it, as it is called, and its sign in LaTeX.
  const char* key;
  const char* name;
  const char* latex;
  /// What the literature calls the second variable. The first is s.
  const char* letter;
  Exponents argument;
  Exponents factor;
};

const std::vector<TransformRow>& transform_table();
const TransformRow& row_of(api::Transform transform);

/// That of the options, or of their method.
std::optional<api::Transform> transform_of(const SeriesOptions& options);

/// Why a transform does not turn each L into a factor, as a method's objection.
std::string transform_objection(const Model& model);
/// Throws InputError for that, or for options that do not go with the transform.
void require_transformable(const Model& posed, const SeriesOptions& options);

}  // namespace odeseries
