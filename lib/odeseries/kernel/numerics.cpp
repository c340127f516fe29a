#include "odeseries/kernel/numerics.h"

#include "odeseries/kernel/arb.h"

namespace odeseries {
namespace {

class BallMatrix {
 public:
  BallMatrix(std::size_t rows, std::size_t columns) {
    arb_mat_init(matrix, static_cast<slong>(rows), static_cast<slong>(columns));
  }
  BallMatrix(const BallMatrix&) = delete;
  BallMatrix& operator=(const BallMatrix&) = delete;
  ~BallMatrix() { arb_mat_clear(matrix); }

  arb_struct* at(std::size_t row, std::size_t column) { return arb_mat_entry(matrix, row, column); }

  arb_mat_t matrix;
};

}  // namespace

Quadrature gauss_legendre(int count) {
  Quadrature rule;
  for (int k = 0; k < count; ++k) {
    Ball root;
    Ball weight;
    arb_hypgeom_legendre_p_ui_root(raw(root), raw(weight), count, k, WorkingPrecision::bits());
    rule.nodes.push_back((1 - root) / 2);
    rule.weights.push_back(weight / 2);
  }
  return rule;
}

std::optional<Balls> solve_linear(const std::vector<Balls>& rows, const Balls& right) {
  const std::size_t size = rows.size();
  BallMatrix matrix(size, size);
  BallMatrix column(size, 1);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) arb_set(matrix.at(i, j), raw(rows[i][j]));
    arb_set(column.at(i, 0), raw(right[i]));
  }
  BallMatrix solution(size, 1);
  if (arb_mat_solve(solution.matrix, matrix.matrix, column.matrix, WorkingPrecision::bits()) == 0)
    return std::nullopt;
  Balls values(size);
  for (std::size_t i = 0; i < size; ++i) arb_set(raw(values[i]), solution.at(i, 0));
  return values;
}

}  // namespace odeseries
