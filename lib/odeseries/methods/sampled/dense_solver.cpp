#include "odeseries/methods/sampled/dense_solver.h"

#include <Eigen/LU>

#include <algorithm>

#include "odeseries/base/guard.h"

namespace odeseries {

std::vector<Values> inverse_of(const std::function<Values(const Values&)>& map, std::size_t size) {
  using Matrix = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;
  const auto count = static_cast<Eigen::Index>(size);
  Matrix matrix(count, count);
  for (Eigen::Index column = 0; column < count; ++column) {
    poll_cancellation();
    Values unit(size);
    unit[column] = 1;
    std::ranges::copy(map(unit), matrix.col(column).data());
  }
  const Matrix transposed = matrix.partialPivLu().inverse().transpose();
  std::vector<Values> rows;
  for (Eigen::Index row = 0; row < count; ++row) rows.emplace_back(transposed.col(row).data(), size);
  return rows;
}

}  // namespace odeseries
