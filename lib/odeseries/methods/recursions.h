// One function for each method. Each follows its own definition and sees no other's results.
#pragma once

#include <vector>

#include "odeseries/methods/preparation/growth.h"
#include "odeseries/methods/problem.h"
#include "odeseries/methods/sampled/sampled_problem.h"

namespace odeseries {

/// The components or iterates so far. It reports progress and watches their size as they are added.
class Steps {
 public:
  explicit Steps(const Problem& problem)
      : problem_(problem), options_(problem.options()), watch_(options_.order, options_.max_memory) {}

  void add(Terms terms);
  bool complete() const { return std::ssize(steps_) > options_.order; }
  std::size_t size() const { return steps_.size(); }
  const Terms& last() const { return steps_.back(); }
  std::vector<Terms> release() && { return std::move(steps_); }

  /// For iterates: from here on, refuses what the degrees put out of reach.
  void watch_iterates();

 private:
  const Problem& problem_;
  const SeriesOptions& options_;
  std::size_t named_bytes_ = 0;
  GrowthWatch watch_;
  std::optional<IterateWatch> iterate_watch_;
  std::vector<Terms> steps_;
};

/// A method's recursion, written once for terms and for functions on a mesh.
struct Recursion {
  using InTerms = void (*)(const Problem&, Steps&);

  template <class Generic>
  constexpr explicit Recursion(Generic recursion) : in_terms(recursion), sampled(recursion) {}
  /// For a method whose components are powers, which are never cut.
  constexpr explicit Recursion(InTerms recursion) : in_terms(recursion) {}

  InTerms in_terms;
  void (*sampled)(const SampledProblem&, SampledSteps&) = nullptr;
};

extern const Recursion adomian;
extern const Recursion picard;
extern const Recursion homotopy_perturbation;
extern const Recursion taylor;
extern const Recursion variational_iteration;
extern const Recursion homotopy_analysis;
extern const Recursion daftardar_jafari;
extern const Recursion optimal_homotopy;
std::string taylor_objection(const Model& model);

/// What modified ADM makes of the usual first component: a part for each component.
std::vector<Terms> parts_of_first_component(const Problem& problem, const Terms& usual);
std::vector<Sampleds> parts_of_first_component(const SampledProblem& problem, const Sampleds& usual);

/// Fills `steps` by a faster route and returns true, where one provably gives the method's own components.
bool take_shortcut(const Problem& problem, Steps& steps);

}  // namespace odeseries
