#include "odeseries/methods/sampled/sampled_problem.h"

#include "odeseries/methods/method_table.h"
#include "odeseries/methods/operators/condition_fit.h"
#include "odeseries/methods/recursions.h"
#include "odeseries/methods/sampled/dense_solver.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/traits.h"

namespace odeseries {

void Roughness::note(const Values& values) {
  for (std::size_t panel = 0; panel < sizes_.size(); ++panel) {
    const Values own = values[mesh_->on(panel)];
    const long double tail = std::abs(mesh_->width(panel)) * mesh_->tail(own);
    tails_[panel] = std::isfinite(tail) ? std::max(tails_[panel], tail) : NAN;
    sizes_[panel] = std::max(sizes_[panel], std::abs(mesh_->integral(std::abs(own), panel)));
  }
}

std::vector<long double> Roughness::shares(long double horizon) const {
  std::vector<long double> all;
  long double total = 0;
  for (std::size_t summed = 0; all.size() < tails_.size();) {
    for (; summed <= std::max(all.size(), mesh_->panel_of(horizon)) && summed < sizes_.size(); ++summed)
      total += std::isfinite(sizes_[summed]) ? sizes_[summed] : 0;
    const long double tail = tails_[all.size()];
    all.push_back(!all.empty() && std::isnan(all.back()) ? NAN : tail == 0 ? 0 : tail / total);
  }
  return all;
}

SampledProblem::SampledProblem(const Problem& problem, Mesh mesh)
    : problem_(problem), options_(problem.options()), mesh_(std::move(mesh)) {
  std::size_t states = 0;
  for (std::size_t i = 0; i < problem.equations().size(); ++i)
    states += operators_.emplace_back(problem, i, mesh_).state_count();
  if (!problem.meets_conditions()) return;
  if (defects_of(with_states(zero(), Values(states)), true).size() != states)
    throw InputError("--degree none needs one condition for each constant that L leaves free",
                     "give --degree a number");
  states_by_defects_ =
      inverse_of([&](const Values& own) { return defects_of(with_states(zero(), own), true); }, states);
}

Sampleds SampledProblem::Run::approximation(int n) const {
  Sampleds total = steps[n];
  for (int k = 0; k < n && !iterates(method); ++k) total = total + steps[k];
  return total;
}

SampledProblem::Run SampledProblem::run(const SeriesOptions& options, long double horizon) {
  options_ = options;
  roughness_.assign(2 * operators_.size(), Roughness(mesh_));
  singular_parts_.clear();
  SampledSteps steps(options.order);
  row_of(options.method).recursion->sampled(*this, steps);
  Run done{options.method, std::move(steps).release(), std::vector<long double>(mesh_.panels())};
  const auto include = [&](const std::vector<long double>& shares) {
    for (std::size_t panel = 0; panel < shares.size(); ++panel) {
      if (std::isnan(shares[panel]) || shares[panel] > done.roughness[panel])
        done.roughness[panel] = shares[panel];
    }
  };
  for (const Roughness& own : roughness_) include(own.shares(horizon));
  for (const Roughness& own : singular_parts_) {
    // However small the factor before it, a pole ends a component. Nothing else leaves so much unresolved.
    constexpr long double sign_of_pole = 1e-4;
    include(mapped<long double>(own.shares(horizon),
                                [](long double share) { return share > sign_of_pole ? share : 0; }));
  }
  for (const auto& entry : integrals_) {
    for (const MeshIntegral& part : entry.second) include(part.roughness());
  }
  return done;
}

Values SampledProblem::derivative(const Sampleds& u, std::size_t unknown, const ex& order) const {
  return operators_[unknown].derivative(u[unknown], operators_[unknown].derivatives(u[unknown]), order);
}

std::vector<Values> SampledProblem::inputs_for(const Sampleds& u) const {
  std::vector<std::vector<Values>> derivatives;
  for (const MeshOperator& own : operators_) derivatives.push_back(own.derivatives(u[derivatives.size()]));
  std::vector<Values> inputs{mesh_.times() + as_long_double(model().start_point())};
  for (const Access& access : problem_.accesses()) {
    const std::size_t i = access.unknown;
    Values& input = inputs.emplace_back(operators_[i].derivative(u[i], derivatives[i], access.any_order()));
    if (access.time_scale.is_equal(1)) continue;
    const long double scale = as_long_double(access.time_scale);
    const Values unscaled = input;
    for (std::size_t k = 0; k < input.size(); ++k)
      input[k] = mesh_.value_at(unscaled, scale * mesh_.times()[k]);
  }
  return inputs;
}

Sampleds SampledProblem::Collector::next(const Sampleds& component) {
  std::vector<Values> inputs = problem_.inputs_for(component);
  if (std::exchange(started_, true)) inputs[0] = 0;
  Sampleds parts;
  for (Values& part : expansion_.extend(inputs)) {
    if (problem_.exact().equations()[parts.size()].over_time) part /= problem_.mesh().times();
    parts.push_back({std::move(part)});
  }
  return parts;
}

Sampleds SampledProblem::Collector::at(const Sampleds& u) {
  expansion_.restart();
  started_ = false;
  return next(u);
}

SampledProblem::Collector SampledProblem::collector(ex SplitEquation::*part) const {
  auto known = std::ranges::find_if(tapes_, [&](const auto& entry) { return entry.first == part; });
  if (known == tapes_.end()) known = tapes_.emplace(known, part, problem_.tape_of(part));
  return {*this, known->second};
}

SampledArithmetic SampledProblem::arithmetic() const {
  return {mesh_.size(), [this](const ex& e, const Values& operand) { return integrated(e, operand); },
          [this](const Values& part) { singular_parts_.emplace_back(mesh_).note(part); }};
}

Values SampledProblem::integrated(const ex& e, const Values& operand) const {
  const auto [parts, fresh] = integrals_.try_emplace(e);
  const Integral integral(e);
  const GiNaC::symbol dummy;
  const long double start = as_long_double(model().start_point());
  const auto limit = [&](const ex& own) {
    return own.is_equal(integral.variable()) ? std::nullopt
                                             : std::optional(as_long_double(own - model().start_point()));
  };
  for (const Integral::Part& part : fresh ? integral.parts(dummy) : std::vector<Integral::Part>()) {
    const Tape tape({part.smooth}, {integral.variable(), dummy});
    const auto kernel = [&](long double time, const Values& places) {
      return Expansion(tape, SampledArithmetic{places.size()})
          .extend({Values(start + time, places.size()), start + places})[0];
    };
    parts->second.emplace_back(mesh_, MeshIntegral::Shape{as_long_double(part.order), limit(integral.lower),
                                                          limit(integral.upper), kernel});
  }
  Values total(mesh_.size());
  if (SampledArithmetic::is_zero(operand)) return total;
  if (!roughness_.empty()) roughness_.emplace_back(mesh_).note(operand);
  for (const MeshIntegral& part : parts->second) total += part(operand);
  return total;
}

Sampleds SampledProblem::apply(Sampleds u) {
  for (Sampled& own : u) own.states = Values();
  return u;
}

Sampleds SampledProblem::with_states(Sampleds f, const Values& states) const {
  for (std::size_t i = 0, first = 0; i < f.size(); first += f[i++].states.size())
    f[i].states = states[std::slice(first, operators_[i].state_count(), 1)];
  return f;
}

Values SampledProblem::defects_of(const Sampleds& u, bool homogeneous) const {
  std::vector<long double> defects;
  for (std::size_t i = 0; i < u.size(); ++i)
    std::ranges::copy(operators_[i].jumps(u[i]), std::back_inserter(defects));
  for (const ConditionFit::LinearCondition& condition : problem_.condition_fit()->conditions()) {
    long double& defect = defects.emplace_back(homogeneous ? 0 : as_long_double(condition.constant));
    for (const auto& [value, weight, elapsed] : condition.readings) {
      const std::size_t i = value.unknown;
      const bool is_far = is_infinite(value.point);
      const bool is_state =
          !is_far && elapsed.is_zero() && value.order < static_cast<int>(operators_[i].count());
      defect += as_long_double(weight) *
                (is_state ? u[i].states[value.order]
                          : mesh_.value_at(derivative(u, i, value.order),
                                           is_far ? mesh_.ends().back() : as_long_double(elapsed)));
    }
  }
  return {defects.data(), defects.size()};
}

Sampleds SampledProblem::solved(const Sampleds& f, bool homogeneous) const {
  Sampleds u;
  if (problem_.meets_conditions()) {
    // The second pass takes out the rounding of the first.
    Values states(states_by_defects_.size());
    for (int pass = 0; pass < 2; ++pass)
      states -= times(states_by_defects_, defects_of(with_states(f, states), homogeneous));
    u = with_states(f, states);
  }
  for (std::size_t i = u.size(); i < f.size(); ++i) {
    Values start(operators_[i].count());
    for (std::size_t j = 0; !homogeneous && j < start.size(); ++j)
      start[j] = as_long_double(model().equations()[i].start_values[j]);
    u.push_back(operators_[i].from_start(f[i].image, start));
  }
  for (std::size_t i = 0; i < u.size(); ++i) {
    roughness_[i].note(operators_[i].derivatives(u[i]).back());
    // A fractional integral is singular at the start even where its integrand is not.
    if (operators_[i].is_caputo()) roughness_[u.size() + i].note(derivative(u, i, operators_[i].count() - 1));
  }
  return u;
}

Sampleds SampledProblem::weighted(Sampleds f) const {
  for (std::size_t i = 0; i < f.size(); ++i) {
    const GiNaC::symbol& unknown = model().equations()[i].unknown;
    f[i].image *= as_long_double(hbar_of(options_, unknown));
    if (const auto given = options_.auxiliary.find(unknown); given != options_.auxiliary.end())
      f[i].image *=
          sampled(given->second, model().variable(), mesh_.times() + as_long_double(model().start_point()));
  }
  return f;
}

Sampleds SampledProblem::guess_image() const {
  Sampleds otherwise = zero();
  for (std::size_t i = 0; i < otherwise.size(); ++i) {
    if (operators_[i].count() == 0) otherwise[i] = collector(&SplitEquation::source).at(zero())[i];
  }
  return apply(functions_of_time(options_.guesses, otherwise));
}

Sampleds SampledProblem::functions_of_time(const GiNaC::exmap& functions, Sampleds otherwise) const {
  for (std::size_t i = 0; i < otherwise.size(); ++i) {
    if (const auto given = functions.find(model().equations()[i].unknown); given != functions.end())
      otherwise[i] = operators_[i].of(given->second);
  }
  return otherwise;
}

}  // namespace odeseries
