#include "odeseries/analysis/memory/open_panels.h"

namespace odeseries {

using Eigen::Index;
using Eigen::VectorXd;

/// The far tail of a pulse is smaller, and rises too steeply to be followed for its own digits.
constexpr double least_size = 1e-60;

OpenPanels::OpenPanels(const MemorySystem& system, int nodes, int depth, int density, double jolt)
    : system_(system),
      jolt_(jolt),
      solution_{{&PanelRule::of(nodes, false)},
                std::vector<std::vector<double>>(system.signal_count()),
                system.start_values},
      linear_(system.steps.size()),
      signals_(system.signal_count()),
      largest_(system.signal_count()) {
  for (std::size_t k = 0; system.is_causal && k < system.steps.size(); ++k) {
    const auto* memory = std::get_if<MemorySystem::Memory>(&system.steps[k]);
    if (memory != nullptr && !memory->kernel)
      fading_.try_emplace(k, memory->order, *solution_.panels.rule, system.span, depth, density);
  }
}

void OpenPanels::open(const std::vector<double>& ends) {
  poll_cancellation();
  Panels& panels = solution_.panels;
  is_retried_ = std::exchange(in_balls_, false) || panels.count() > closed_;
  panels.ends.resize(closed_ + 1);
  panels.ends.insert(panels.ends.end(), ends.begin(), ends.end());
  // A width is a power of 2 times the span, which the difference of two ends may have lost.
  length_ =
      system_.span * std::exp2(std::round(std::log2((ends.back() - panels.ends[closed_]) / system_.span)));
  signals_[0].resize(panels.nodes_before(ends.size()));
  for (Index node = 0; node < open_nodes(); ++node)
    signals_[0][node] = panels.time_of(panels.nodes_before(closed_) + node);
  for (std::size_t k = 0; k < system_.steps.size(); ++k) {
    if (const auto* memory = std::get_if<MemorySystem::Memory>(&system_.steps[k]))
      linear_[k] = fading_.contains(k)
                       ? fading_.at(k).on(length_)
                       : by_quadrature(*memory, panels, closed_, solution_.signals[memory->input]);
    linear_[k].offset.array() +=
        (closed_ % 2 == 0 ? jolt_ : -jolt_) * largest_[1 + system_.unknowns.size() + k];
    if (const auto* delay = std::get_if<MemorySystem::Delay>(&system_.steps[k]))
      linear_[k] = by_interpolation(*delay, panels, closed_, solution_.signals[delay->input]);
  }
  values_ = VectorXd::Zero(open_nodes() * std::ssize(system_.unknowns) + std::ssize(system_.conditions));
  if (!system_.is_causal) jacobians_.clear();
}

void OpenPanels::guess_from(const PanelSolution& earlier) {
  for (Index i = 0; i < std::ssize(system_.unknowns); ++i) {
    const std::vector<double>& known = earlier.signals[1 + i];
    for (Index node = 0; node < open_nodes(); ++node)
      values_[i * open_nodes() + node] =
          system_.is_causal ? known.back() : earlier.panels.value_at(known, signals_[0][node]);
  }
  values_.tail(std::ssize(system_.conditions)) =
      VectorXd::Map(earlier.start_values.data(), std::ssize(system_.conditions));
}

void OpenPanels::guess_plainly() {
  values_.setZero();
  values_.tail(std::ssize(system_.conditions)) =
      VectorXd::Map(system_.start_values.data(), std::ssize(system_.conditions));
  evaluate(values_);
  for (Index i = 0; i < std::ssize(system_.unknowns); ++i)
    values_.segment(i * open_nodes(), open_nodes()) = signals_[system_.unknowns[i].first_guess];
}

void OpenPanels::evaluate(const Eigen::Ref<const VectorXd>& values) {
  const Index count = std::ssize(system_.unknowns);
  for (Index i = 0; i < count; ++i) signals_[1 + i] = values.segment(i * open_nodes(), open_nodes());
  for (Index k = 0; k < std::ssize(system_.conditions); ++k)
    solution_.start_values[k] = values[count * open_nodes() + k];
  for (std::size_t k = 0; k < system_.steps.size(); ++k) {
    VectorXd& own = signals_[1 + count + k];
    if (const auto* function = std::get_if<MemorySystem::Function>(&system_.steps[k])) {
      own.resize(open_nodes());
      for (Index node = 0; node < open_nodes(); ++node)
        own[node] = in_balls_ ? function->precisely(inputs_of(*function, node))
                              : function->tape(inputs_of(*function, node))[0];
      continue;
    }
    const auto* memory = std::get_if<MemorySystem::Memory>(&system_.steps[k]);
    own = linear_[k].offset +
          linear_[k].matrix *
              signals_[memory != nullptr ? memory->input
                                         : std::get<MemorySystem::Delay>(system_.steps[k]).input];
    if (memory != nullptr && memory->start) own.array() += solution_.start_values[*memory->start];
  }
}

std::vector<double> OpenPanels::residual(const Vector& values) {
  evaluate(as_column(values));
  Vector all(values.size());
  Eigen::Map<VectorXd> gap(all.data(), std::ssize(all));
  Index row = 0;
  for (const MemorySystem::Unknown& unknown : system_.unknowns) {
    gap.segment(row, open_nodes()) =
        signals_[unknown.derivatives.back()] - share_ * signals_[unknown.right_side];
    if (share_ < 1) gap.segment(row, open_nodes()) -= (1 - share_) * signals_[unknown.first_guess];
    row += open_nodes();
  }
  const Panels& panels = solution_.panels;
  for (const MemorySystem::Condition& condition : system_.conditions) {
    std::vector<double> inputs;
    for (const auto& [signal, time] : condition.values) {
      const auto& memory =
          std::get<MemorySystem::Memory>(system_.steps[signal - 1 - system_.unknowns.size()]);
      inputs.push_back(time == 0 ? solution_.start_values[memory.start.value()]
                                 : panels.weights_at(time).dot(signals_[signal].segment(
                                       panels.nodes_before(panels.panel_at(time)), panels.rule->size())));
    }
    gap[row++] = condition.gap(inputs)[0];
  }
  return all;
}

/// It has a floor, so that rounding near an equilibrium does not pass for roughness.
double OpenPanels::size_of(std::size_t unknown, std::size_t derivative) const {
  constexpr double floor = 1e-2;
  const std::size_t signal = system_.unknowns[unknown].derivatives[derivative];
  return signals_[signal].cwiseAbs().maxCoeff() + floor * largest_[signal] +
         (derivative > 0 ? floor * size_of(unknown, derivative - 1) / system_.span : 0);
}

std::vector<double> OpenPanels::units(const Vector& /*values*/, const Vector& gaps,
                                      const Vector& /*correction*/) {
  const auto gap = as_column(gaps);
  VectorXd all(values_.size());
  Index start = open_nodes() * std::ssize(system_.unknowns);
  for (Index i = 0; i < std::ssize(system_.unknowns); ++i) {
    const MemorySystem::Unknown& unknown = system_.unknowns[i];
    const std::size_t count = unknown.derivatives.size() - 1;
    all.segment(i * open_nodes(), open_nodes()).array() =
        signals_[1 + i].cwiseAbs().maxCoeff() +
        gap.segment(i * open_nodes(), open_nodes()).cwiseAbs().maxCoeff() +
        size_of(i, count - (count > 0 ? 1 : 0)) / std::pow(length_, unknown.last_order);
    for (std::size_t k = count; !system_.is_causal && k-- > 0;)
      all[start++] = size_of(i, k) + gap.cwiseAbs().maxCoeff();
  }
  all = (all.array() > 0).select(all, 1);
  return {all.begin(), all.end()};
}

bool OpenPanels::linearise(const Vector& values, const Vector& gap) {
  // About the root of a double's precision, which balances a difference's truncation and rounding.
  constexpr double nudge = 1e-7;
  if (!as_column(gap).allFinite()) return false;
  const VectorXd own = as_column(units(values, gap, {}));
  Eigen::MatrixXd slopes(own.size(), own.size());
  for (Index j = 0; j < own.size(); ++j) {
    poll_cancellation();
    Vector moved = values;
    moved[j] += nudge * own[j];
    slopes.col(j) = (as_column(residual(moved)) - as_column(gap)).cwiseQuotient(own) / nudge;
  }
  jacobians_[length_] = {Eigen::PartialPivLU<Eigen::MatrixXd>(slopes), own};
  return true;
}

std::vector<double> OpenPanels::correction(const Vector& gap) {
  const Jacobian& own = jacobians_.at(length_);
  const VectorXd step = own.factors.solve(as_column(gap).cwiseQuotient(own.units)).cwiseProduct(own.units);
  return {step.begin(), step.end()};
}

bool OpenPanels::solve(double share) {
  // It ends within ten units of the last bit, or where rounding stalls it below the coarse solution's
  // tolerance. A march gives up early, as a shorter panel is the better remedy.
  const Limits limits{.converged = 2e-15,
                      .noise = 1e-11,
                      .most_jacobians = system_.is_causal && closed_ > 0 ? 3 : 15,
                      .shortest_step = 1.0 / 8,
                      .keeps_jacobian = 0.25,
                      .relapses = 6,
                      .has_jacobian = jacobians_.contains(length_)};
  share_ = share;
  Vector values(values_.begin(), values_.end());
  const bool solved = converge(values, limits).converged && as_column(residual(values)).allFinite();
  // Terms cancel near the start as a rule, so on a long march the test waits for a sign of trouble.
  constexpr std::size_t early_panels = 2000;
  if (!in_balls_ && (closed_ < early_panels || !solved || is_retried_) && loses_digits()) {
    in_balls_ = true;
    jacobians_.erase(length_);
    return solve(share);
  }
  if (solved) values_ = as_column(values);
  if (!solved) jacobians_.erase(length_);
  return solved;
}

bool OpenPanels::is_isolated() const {
  // A Jacobian by differences has some 8 digits, so it cannot tell a worse condition from none.
  constexpr double least_inverse_condition = 1e-8;
  return jacobians_.at(length_).factors.rcond() > least_inverse_condition;
}

std::vector<double> OpenPanels::roughness() const {
  const Panels& panels = solution_.panels;
  std::vector<double> worst(panels.count() - closed_);
  for (std::size_t i = 0; i < system_.unknowns.size(); ++i) {
    const MemorySystem::Unknown& unknown = system_.unknowns[i];
    const std::size_t count = unknown.derivatives.size() - 1;
    for (std::size_t k = 0; k <= count; ++k) {
      // The highest derivative counts by what it does to the next lower.
      const double size = size_of(i, k == count && k > 0 ? k - 1 : k) + least_size;
      for (std::size_t panel = 0; panel < worst.size(); ++panel) {
        const auto values =
            signals_[unknown.derivatives[k]].segment(panels.nodes_before(panel), panels.rule->size());
        const double tail = tail_of(*panels.rule, values);
        worst[panel] = std::max(
            worst[panel],
            tail * (k == count ? std::pow(panels.width(closed_ + panel), unknown.last_order) : 1) / size);
      }
    }
  }
  for (std::size_t panel = 0; panel < worst.size(); ++panel) {
    if (may_hide(panel)) worst[panel] = std::max(worst[panel], 1.0);
  }
  return worst;
}

std::vector<double> OpenPanels::integrand_roughness() const {
  const Panels& panels = solution_.panels;
  std::vector<double> worst(panels.count() - closed_);
  for (const MemorySystem::Step& step : system_.steps) {
    const auto* memory = std::get_if<MemorySystem::Memory>(&step);
    if (memory == nullptr || memory->start) continue;
    const auto on = [&](std::size_t panel) {
      return signals_[memory->input].segment(panels.nodes_before(panel), panels.rule->size());
    };
    double mass = least_size;
    for (std::size_t panel = 0; panel < worst.size(); ++panel)
      mass += panels.width(closed_ + panel) * on(panel).cwiseAbs().dot(as_column(panels.rule->weights));
    for (std::size_t panel = 0; panel < worst.size(); ++panel)
      worst[panel] =
          std::max(worst[panel], tail_of(*panels.rule, on(panel)) * panels.width(closed_ + panel) / mass);
  }
  return worst;
}

bool OpenPanels::may_hide(std::size_t panel) const {
  const Panels& panels = solution_.panels;
  const double low = panels.ends[closed_ + panel];
  const double high = panels.ends[closed_ + panel + 1];
  return std::ranges::any_of(system_.steps, [&](const MemorySystem::Step& step) {
    if (const auto* memory = std::get_if<MemorySystem::Memory>(&step))
      return memory->kernel && memory->kernel->in_time.may_hide(low, high);
    const auto* function = std::get_if<MemorySystem::Function>(&step);
    if (function == nullptr || function->features.empty()) return false;
    Features::Samples samples;
    for (Index node = panels.nodes_before(panel); node < panels.nodes_before(panel + 1); ++node)
      samples.push_back(inputs_of(*function, node));
    samples.insert(samples.begin(), samples.front())->front() = low;
    samples.emplace_back(samples.back()).front() = high;
    return function->features.may_hide(samples);
  });
}

std::vector<double> OpenPanels::inputs_of(const MemorySystem::Function& function, Index node) const {
  std::vector<double> inputs(function.inputs.size());
  for (std::size_t j = 0; j < inputs.size(); ++j) inputs[j] = signals_[function.inputs[j]][node];
  return inputs;
}

/// It is tried at the first and the last node, or at one without a value.
bool OpenPanels::loses_digits() const {
  // A late time is itself rounded, which no precision mends.
  const double harmless = 1e-13 + time_rounding * signals_[0][0] / length_;
  for (std::size_t k = 0, signal = 1 + system_.unknowns.size(); k < system_.steps.size(); ++k, ++signal) {
    const auto* function = std::get_if<MemorySystem::Function>(&system_.steps[k]);
    if (function == nullptr) continue;
    const VectorXd& own = signals_[signal];
    const auto gap = std::ranges::find_if_not(own, [](double value) { return std::isfinite(value); });
    const double size = std::max({own.cwiseAbs().maxCoeff(), largest_[signal], least_size});
    for (const Index node : {(gap - own.begin()) % own.size(), own.size() - 1}) {
      const double right = function->precisely(inputs_of(*function, node));
      if (std::isfinite(right) &&
          (!std::isfinite(own[node]) || std::abs(own[node] - right) > harmless * size))
        return true;
    }
  }
  return false;
}

void OpenPanels::close() {
  for (auto& [k, memory] : fading_)
    memory.close(length_, solution_.panels.ends.back(),
                 signals_[std::get<MemorySystem::Memory>(system_.steps[k]).input]);
  for (std::size_t signal = 1; signal < signals_.size(); ++signal) {
    solution_.signals[signal].insert(solution_.signals[signal].end(), signals_[signal].begin(),
                                     signals_[signal].end());
    largest_[signal] = std::max(largest_[signal], signals_[signal].cwiseAbs().maxCoeff());
  }
  closed_ = solution_.panels.count();
}

}  // namespace odeseries
