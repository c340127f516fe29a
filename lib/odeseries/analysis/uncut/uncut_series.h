#pragma once

#include <array>

#include "odeseries/analysis/summation/approximant.h"
#include "odeseries/analysis/uncut/mesh_search.h"

namespace odeseries {

/// A series whose components have no closed form, found as numbers over whatever times are asked for.
///
/// The radius of a value is an estimate: a multiple of the difference between two meshes, with what either
/// leaves unresolved. A value that would have fewer than three digits, on the scale of its neighbours, is
/// none.
class UncutSeries {
 public:
  UncutSeries(const Model& model, const SeriesOptions& options) : search_(model, options) {}

  // Each takes times since the start.
  /// The derivative of this order of approximation n.
  Column approximation(int n, std::size_t unknown, int order, const std::vector<Coefficient>& elapsed) const;
  /// The same for the difference from approximation n - 1.
  Column component(int n, std::size_t unknown, int order, const std::vector<Coefficient>& elapsed) const;
  /// The size of the last approximation's highest derivative less its right side.
  Column residual(std::size_t unknown, const std::vector<Coefficient>& elapsed) const;

  int order() const { return search_.problem().options().order; }

 private:
  struct Side {
    long double nearest;
    long double reach;
    MeshSearch::Found coarse;
    MeshSearch::Found fine;
  };
  struct Curve {
    Values values;
    /// What rounding is relative to.
    Values scale;
    /// Where it is known without interpolation.
    std::optional<long double> at_start{};
  };
  using CurveOf = std::function<Curve(const MeshSearch::Found&)>;

  static Curve curve_of(const MeshSearch::Found& found, const Sampleds& u, std::size_t unknown, int order);
  Side solved(long double nearest, long double reach) const;
  std::vector<long double> radii(const Side& side, const Curve& fine, const Curve& coarse) const;
  Column column(const CurveOf& curve, const std::vector<Coefficient>& elapsed) const;

  MeshSearch search_;
  /// After the start, and before it.
  mutable std::array<std::optional<Side>, 2> sides_;
};

}  // namespace odeseries
