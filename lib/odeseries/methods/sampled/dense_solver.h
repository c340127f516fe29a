#pragma once

#include <functional>
#include <vector>

#include "odeseries/methods/sampled/mesh.h"

namespace odeseries {

/// The rows of the inverse of a linear map on `size` values. They are not finite if it has none.
std::vector<Values> inverse_of(const std::function<Values(const Values&)>& map, std::size_t size);

inline Values times(const std::vector<Values>& rows, const Values& values) {
  Values result(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) result[k] = (rows[k] * values).sum();
  return result;
}

}  // namespace odeseries
