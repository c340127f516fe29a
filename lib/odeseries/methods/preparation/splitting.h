#pragma once

#include <memory>
#include <vector>

#include "odeseries/methods/operators/linear_operator.h"
#include "odeseries/methods/series.h"
#include "odeseries/model/model.h"

namespace odeseries {

/// An equation as L u + R u + N u = g.
struct SplitEquation {
  std::shared_ptr<const LinearOperator> linear;
  ex remainder;          ///< R u: the linear terms that are not in L
  ex nonlinear;          ///< N u
  ex source;             ///< g: the terms that hold no unknown
  ex forcing;            ///< g - R u - N u; where L is the bare derivative, the right side as it was written
  ex singular_strength;  ///< the k of a Lane-Emden term (k/t) u' in L, or 0
  /// The right side as it was written has no value at the start, but these parts do.
  bool mended = false;
  /// The forcing is a quotient by the time since the start, whose numerator is zero there.
  bool over_time = false;
  /// That numerator is not linear in the derivatives next below the highest.
  bool products_over_time = false;
};

/// By the options' `diagonal`, `operators` and `as_written`. Throws InputError, naming the term, if it cannot
/// be expanded at the start.
std::vector<SplitEquation> split_equations(const Model& model, const SeriesOptions& options = {});

/// Left side less right side as the author wrote them, turned so that the highest derivative has no minus
/// sign.
ex written_residual(const Model& model, std::size_t index);
/// Whether that is the highest derivative less the right side, but for the arrangement of its terms.
bool is_typed_solved(const Model& model, std::size_t index);

}  // namespace odeseries
