#include "odeseries/analysis/uncut/mesh_search.h"

#include <set>

#include "odeseries/analysis/requirements.h"
#include "odeseries/base/limits.h"
#include "odeseries/methods/operators/condition_fit.h"
#include "odeseries/methods/solution.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// With memory or conditions, the work grows like the square or the cube of their number.
std::size_t most_panels(const Problem& problem) {
  constexpr std::size_t most_states = 500;
  std::size_t states = 0;
  for (const Equation& equation : problem.model().equations()) states += equation.start_values.size();
  const Traits& kind = traits(problem.model());
  if (problem.meets_conditions() && !kind.fractional)
    return std::clamp<std::size_t>(most_states / states, 16, 100);
  return kind.fractional || kind.integrals ? 100 : limits::mesh_intervals;
}

/// The slowest rate at which a solution of L u = 0 decays, or 1.
long double slowest_decay(const Problem& problem) {
  long double slowest = HUGE_VAL;
  for (std::size_t i = 0; i < problem.equations().size(); ++i) {
    for (const Basis& basis : problem.condition_fit()->null_bases(i)) {
      if (const long double rate = as_long_double(basis.rate); rate < 0) slowest = std::min(slowest, -rate);
    }
  }
  return std::isfinite(slowest) ? slowest : 1;
}

}  // namespace

MeshSearch::MeshSearch(const Model& model, const SeriesOptions& options) : problem_(model, options) {
  if (traits(model).space)
    throw InputError(
        "these components have no closed form in the time, and those of a PDE cannot be found as numbers",
        "give --degree a number");
  require_formulas(model);
  require_values(parameters_of(model, options));
  const Model& own = problem_.model();
  GiNaC::exvector inputs{own.variable()};
  for (const Access& access : problem_.accesses()) {
    inputs.push_back(access.expression);
    if (const long double scale = as_long_double(access.time_scale); scale < 0 || scale > 1)
      throw InputError("--degree none takes only arguments between the start and the time itself, and " +
                           plain(access.expression) + " has another",
                       "give --degree a number");
  }
  GiNaC::exvector parts = mapped<ex>(problem_.equations(),
                                     [](const SplitEquation& one) { return without_integrals(one.forcing); });
  for (const GiNaC::exmap* given : {&options.guesses, &options.auxiliary, &options.modified}) {
    for (const auto& entry : *given) parts.push_back(entry.second);
  }
  const GiNaC::symbol dummy;
  GiNaC::exvector kernels;
  for (const ex& integral : integrals_in(own)) {
    parts.push_back(without_integrals(Integral(integral).operand));
    for (const Integral::Part& part : Integral(integral).parts(dummy)) kernels.push_back(part.smooth);
  }
  in_right_sides_.emplace(parts, inputs);
  if (traits(own).half_line)
    horizon_ = Features(parts, {own.variable()}).horizon() - as_long_double(own.start_point());
  in_kernels_.emplace(kernels, GiNaC::exvector{dummy, own.variable()});
}

bool MeshSearch::looks_ahead() const {
  return problem_.meets_conditions() || traits(problem_.model()).fredholm;
}

MeshSearch::Ends MeshSearch::first_ends(long double reach) const {
  const Model& model = problem_.model();
  std::set<long double> ends{std::abs(reach)};
  for (const ex& e : integrals_in(model)) {
    for (const ex& limit : {Integral(e).lower, Integral(e).upper}) {
      if (limit.is_equal(model.variable())) continue;
      const long double end = as_long_double(limit - model.start_point());
      if (end < 0)
        throw InputError("--degree none takes no integral that reaches back past the start",
                         "give --degree a number");
      ends.insert(end);
    }
  }
  if (const ConditionFit* fit = problem_.condition_fit()) {
    for (const ConditionFit::LinearCondition& condition : fit->conditions()) {
      for (const ConditionFit::Reading& reading : condition.readings)
        ends.insert(as_long_double(reading.elapsed));
    }
    if (traits(model).half_line) {
      // Each order can bring two more powers of the variable before the exponential.
      const long double unit = 1 / slowest_decay(problem_);
      const long double infinity =
          std::max(*ends.rbegin(), horizon_) + unit * (45 + 4 * problem_.options().order);
      for (long double end = unit; end < infinity; end *= 2) ends.insert(end);
      ends.insert(infinity);
    }
  }
  ends.insert(0);
  if (ends.size() == 1) ends.insert(1);
  return mapped<long double>(ends, [&](long double end) { return reach < 0 ? -end : end; });
}

MeshSearch::Found MeshSearch::run_on(const Ends& ends, int count, const SeriesOptions& options,
                                     long double horizon) const {
  // A search for hbar comes back to the same meshes. One with a memory can take tens of megabytes.
  if (known_.size() > (traits(problem_.model()).memory() ? 8 : 64)) known_.clear();
  std::shared_ptr<SampledProblem>& sampled = known_[{ends, count}];
  if (!sampled) sampled = std::make_shared<SampledProblem>(problem_, Mesh(ends, count));
  return {sampled, sampled->run(options, looks_ahead() ? ends.back() : horizon)};
}

void MeshSearch::mark_features(Found& found) const {
  const Mesh& mesh = found.mesh();
  const auto start = static_cast<double>(as_long_double(problem_.model().start_point()));
  const auto time_at = [&](std::size_t end) { return start + static_cast<double>(mesh.ends()[end]); };
  std::vector<std::vector<Values>> readings;
  for (const int n : std::set<int>{0, static_cast<int>(found.run.steps.size()) - 1}) {
    if (!in_right_sides_->empty()) readings.push_back(found.problem->inputs_for(found.run.approximation(n)));
  }
  for (std::size_t panel = 0; panel < mesh.panels() && !std::isnan(found.run.roughness[panel]); ++panel) {
    const auto [low, high] = std::minmax({time_at(panel), time_at(panel + 1)});
    bool may_hide = false;
    for (const std::vector<Values>& inputs : readings) {
      Features::Samples samples;
      for (std::size_t k = panel * mesh.nodes(); samples.size() < mesh.nodes(); ++k)
        samples.push_back(
            mapped<double>(inputs, [&](const Values& own) { return static_cast<double>(own[k]); }));
      samples.front()[0] = time_at(panel);
      samples.back()[0] = time_at(panel + 1);
      may_hide = may_hide || in_right_sides_->may_hide(samples);
    }
    for (const std::size_t end : {std::size_t{0}, panel, panel + 1, mesh.panels()}) {
      if (looks_ahead() || end > panel)
        may_hide = may_hide || in_kernels_->may_hide(low, high, {time_at(end)});
    }
    if (may_hide) found.run.roughness[panel] = 1;
  }
}

MeshSearch::Found MeshSearch::resolved(Ends ends, const SeriesOptions& options, long double horizon,
                                       long double tolerance, const Examiner& examine) const {
  // As shares of a panel's distance from the start: where values end is placed roughly, and a kink closely.
  constexpr long double edge_width = 1e-6;
  constexpr long double least_width = 1e-13;
  constexpr long double least_first_panel = 1e-80;
  // Towards a power of the time that is not whole, each search goes this many panels deeper, each a third as
  // long.
  constexpr int deepening = 8;
  for (;;) {
    Found found = run_on(ends, nodes, options, horizon);
    if (examine && !examine(found)) return found;
    mark_features(found);
    Ends finer{0};
    bool has_ended = false;
    for (std::size_t panel = 0; panel + 1 < ends.size(); ++panel) {
      const long double width = found.mesh().width(panel);
      const long double share = panel > 0 ? width / ends[panel + 1] : std::abs(width / ends.back());
      const long double roughness = found.run.roughness[panel];
      const bool is_edge = std::isnan(roughness) && !std::exchange(has_ended, true) && !looks_ahead();
      if (is_edge ? share > edge_width
                  : roughness > tolerance && share > (panel > 0 ? least_width : least_first_panel)) {
        if (panel == 0 && traits(problem_.model()).fractional_powers()) {
          for (int level = deepening; level > 0; --level) finer.push_back(width / std::pow(3.0L, level));
        } else {
          finer.push_back(ends[panel] + width / 2);
        }
      }
      finer.push_back(ends[panel + 1]);
    }
    if (finer.size() == ends.size() || finer.size() > most_panels(problem_)) return found;
    ends = std::move(finer);
  }
}

}  // namespace odeseries
