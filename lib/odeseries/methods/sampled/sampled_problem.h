// The methods on piecewise polynomials, for components that have no closed form.
#pragma once

#include <list>

#include "odeseries/methods/problem.h"
#include "odeseries/methods/sampled/mesh_operator.h"
#include "odeseries/methods/sampled/sampled_arithmetic.h"

namespace odeseries {

/// How well a mesh has resolved the functions that were shown to it.
class Roughness {
 public:
  explicit Roughness(const Mesh& mesh) : mesh_(&mesh), sizes_(mesh.panels()), tails_(mesh.panels()) {}

  void note(const Values& values);
  /// For each panel, what may be missing from their integrals over it, as a share of those as far as that
  /// panel or as `horizon`, whichever is the farther. It is NaN from the first panel where a value is
  /// missing.
  std::vector<long double> shares(long double horizon) const;

 private:
  const Mesh* mesh_;
  std::vector<long double> sizes_;
  std::vector<long double> tails_;
};

/// What a Problem is to the methods, on a mesh. Its members have the same meanings. The problem must outlive
/// it.
class SampledProblem {
 public:
  SampledProblem(const Problem& problem, Mesh mesh);
  SampledProblem(const SampledProblem&) = delete;
  SampledProblem& operator=(const SampledProblem&) = delete;

  struct Run {
    /// The sum through component n, or iterate n.
    Sampleds approximation(int n) const;

    Method method;
    std::vector<Sampleds> steps;
    /// For each panel, the largest of the shares that Roughness gives for any unknown or kernel.
    std::vector<long double> roughness;
  };
  /// `options` may differ from the problem's in a lower order and in their controls.
  Run run(const SeriesOptions& options, long double horizon);

  const Mesh& mesh() const { return mesh_; }
  const Problem& exact() const { return problem_; }
  Values derivative(const Sampleds& u, std::size_t unknown, const ex& order) const;
  /// The variable, and then each of the problem's accesses.
  std::vector<Values> inputs_for(const Sampleds& u) const;

  class Collector {
   public:
    Collector(const SampledProblem& problem, const Tape& tape)
        : problem_(problem), expansion_(tape, problem.arithmetic()) {}

    Sampleds next(const Sampleds& component);
    Sampleds at(const Sampleds& u);

   private:
    const SampledProblem& problem_;
    Expansion<SampledArithmetic> expansion_;
    bool started_ = false;
  };
  Collector collector(ex SplitEquation::*part) const;

  const Model& model() const { return problem_.model(); }
  const SeriesOptions& options() const { return options_; }
  static Sampleds apply(Sampleds u);
  static Sampleds apply(const Sampleds& u, const Sampleds& /*known*/) { return apply(u); }
  Sampleds invert(const Sampleds& f) const { return solved(f, true); }
  Sampleds solution_of(const Sampleds& f) const { return solved(f, false); }
  Sampleds weighted(Sampleds f) const;
  Sampleds zero() const { return Sampleds(operators_.size(), {Values(mesh_.size())}); }
  Sampleds guess_image() const;
  Sampleds initial_approximation() const { return solution_of(guess_image()); }
  Sampleds functions_of_time(const GiNaC::exmap& functions, Sampleds otherwise) const;

 private:
  SampledArithmetic arithmetic() const;
  Values integrated(const ex& e, const Values& operand) const;
  Sampleds solved(const Sampleds& f, bool homogeneous) const;
  /// Gives each function its part of `states`.
  Sampleds with_states(Sampleds f, const Values& states) const;
  /// The jumps between panels, and what keeps each condition from holding.
  Values defects_of(const Sampleds& u, bool homogeneous) const;

  const Problem& problem_;
  SeriesOptions options_;
  Mesh mesh_;
  std::vector<MeshOperator> operators_;
  /// With conditions: from the defects to the states that cause them.
  std::vector<Values> states_by_defects_;
  mutable std::list<std::pair<ex SplitEquation::*, Tape>> tapes_;
  mutable std::map<ex, std::vector<MeshIntegral>, GiNaC::ex_is_less> integrals_;
  /// During a run: two for each unknown, and then one for each integrand.
  mutable std::vector<Roughness> roughness_;
  mutable std::vector<Roughness> singular_parts_;
};

/// As Steps.
class SampledSteps {
 public:
  explicit SampledSteps(int order) : order_(order) {}

  void add(Sampleds step) { steps_.push_back(std::move(step)); }
  bool complete() const { return std::ssize(steps_) > order_; }
  std::size_t size() const { return steps_.size(); }
  const Sampleds& last() const { return steps_.back(); }
  std::vector<Sampleds> release() && { return std::move(steps_); }
  /// An iterate costs the same whatever its degree.
  static void watch_iterates() {}

 private:
  int order_;
  std::vector<Sampleds> steps_;
};

}  // namespace odeseries
