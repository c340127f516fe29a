#pragma once

#include <map>
#include <memory>

#include "odeseries/methods/sampled/mesh_integral.h"
#include "odeseries/methods/sampled/sampled.h"

namespace odeseries {

class Problem;

/// One unknown's L on a mesh, which must outlive it, as must the problem.
class MeshOperator {
 public:
  MeshOperator(const Problem& problem, std::size_t unknown, const Mesh& mesh);

  /// Of the start values.
  std::size_t count() const { return count_; }
  std::size_t state_count() const { return is_caputo_ ? count_ : count_ * mesh_.panels(); }
  bool is_caputo() const { return is_caputo_; }

  /// The u with L u = f and these start values.
  Sampled from_start(const Values& f, const Values& start_values) const;
  /// For each state past the start values, by how much the panel before it misses it.
  Values jumps(const Sampled& u) const;
  /// Throws InputError for a function whose fractional derivative has no closed form.
  Sampled of(const ex& function) const;

  /// Up to the order of the equation, and for Caputo's derivative only that of its order.
  std::vector<Values> derivatives(const Sampled& u) const;
  /// Of any order up to the equation's, given derivatives(u). Throws InputError for a higher one.
  Values derivative(const Sampled& u, const std::vector<Values>& derivatives, const ex& order) const;

 private:
  /// The derivatives on one panel. `states` are taken at its first end, and left at its last.
  std::vector<Values> on_panel(const Values& image, Values& states, long double start,
                               std::size_t panel) const;
  Values fractional_integral(const Values& f, const ex& order) const;

  const Problem& problem_;
  std::size_t unknown_;
  const Mesh& mesh_;
  ex order_;
  std::size_t count_;
  bool is_caputo_;
  bool is_singular_;
  /// L u = leading * (u^(count) + the sum of lower[j] u^(j)); none of the latter for a bare derivative.
  Values leading_;
  std::vector<Values> lower_;
  /// For each panel, the rows of the matrix that solves for the highest derivative.
  std::vector<std::vector<Values>> inverses_;
  mutable std::map<ex, MeshIntegral, GiNaC::ex_is_less> integrals_;
};

}  // namespace odeseries
