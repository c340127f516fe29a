#pragma once

#include <functional>
#include <optional>

#include "odeseries/methods/sampled/mesh.h"

namespace odeseries {

/// At each node t, the integral of kernel(t, s) (t - s)^(order - 1) f(s) ds, as a matrix that acts on f. Near
/// t, the polynomial is integrated against the weight exactly, as in Atkinson's product integration.
class MeshIntegral {
 public:
  struct Shape {
    /// Past 1 or below it, the integral must end at t.
    long double order = 1;
    /// None means t.
    std::optional<long double> lower = 0;
    std::optional<long double> upper{};
    /// For one t and many s. None means 1.
    std::function<Values(long double, const Values&)> kernel{};
  };

  MeshIntegral(const Mesh& mesh, const Shape& shape);

  Values operator()(const Values& f) const;
  /// For each panel, the largest share of the kernel's integral that it leaves unresolved.
  const std::vector<long double>& roughness() const { return roughness_; }

 private:
  /// It spans only the panels that the integral does, so a value that is missing elsewhere does no harm.
  struct Row {
    std::size_t first_panel;
    std::vector<long double> weights;
  };

  Row row_at(long double time, const Mesh& mesh, const Shape& shape);

  std::size_t nodes_;
  std::vector<long double> end_weights_;
  std::vector<Row> rows_;
  std::vector<long double> roughness_;
};

}  // namespace odeseries
