#pragma once

#include <functional>
#include <map>
#include <memory>

#include "odeseries/analysis/numerics/features.h"
#include "odeseries/methods/sampled/sampled_problem.h"

namespace odeseries {

/// Finds meshes that resolve a method's steps.
class MeshSearch {
 public:
  using Ends = std::vector<long double>;
  /// A run, and the problem on its mesh.
  struct Found {
    const Mesh& mesh() const { return problem->mesh(); }

    std::shared_ptr<SampledProblem> problem;
    SampledProblem::Run run;
  };
  /// Gives a run more to resolve, by raising its roughness, or returns false to end the search.
  using Examiner = std::function<bool(Found&)>;

  /// Of the first mesh; a second with more checks it. With so many, a panel may be as wide as its distance
  /// from a singularity and still have 15 digits.
  static constexpr int nodes = 20;
  static constexpr int finer_nodes = 28;

  /// Throws InputError if a symbol has no value, or for a PDE.
  MeshSearch(const Model& model, const SeriesOptions& options);

  const Problem& problem() const { return problem_; }
  /// Whether the values at one time depend on later ones.
  bool looks_ahead() const;
  /// A first mesh as far as `reach`, and as the conditions and integrals go. Infinity is put where
  /// exponentials have usually died out.
  Ends first_ends(long double reach) const;

  Found run_on(const Ends& ends, int count, const SeriesOptions& options, long double horizon) const;
  /// Parts each panel whose roughness is past `tolerance`, or that may hide a narrow feature, as long as that
  /// can be afforded. A panel that may still hide one is left with a roughness of 1.
  Found resolved(Ends ends, const SeriesOptions& options, long double horizon, long double tolerance,
                 const Examiner& examine = {}) const;

 private:
  void mark_features(Found& found) const;

  Problem problem_;
  std::optional<Features> in_right_sides_;
  std::optional<Features> in_kernels_;
  /// On the half line, the last place at which a source has a bump or a step.
  long double horizon_ = 0;
  mutable std::map<std::pair<Ends, int>, std::shared_ptr<SampledProblem>> known_;
};

}  // namespace odeseries
