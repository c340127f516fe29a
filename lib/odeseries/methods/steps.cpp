#include <algorithm>

#include <fmt/core.h>
#include <cmath>
#include "odeseries/base/guard.h"
#include "odeseries/methods/recursions.h"
#include "odeseries/methods/solution.h"

namespace odeseries {
namespace {

/// The degree in t of each output, given those of the inputs; none if an output would be expanded, and so
/// cut.
std::optional<std::vector<double>> output_degrees(const Tape& tape, std::vector<double> degrees,
                                                  bool closed_form) {
  for (std::size_t i = degrees.size(); i < tape.nodes().size() && tape.nodes()[i].lag == 0; ++i) {
    const Tape::Node& node = tape.nodes()[i];
    double degree = 0;
    for (const Tape::Summand& summand : node.summands) degree = std::max(degree, degrees[summand.node]);
    if (node.operation == Tape::Operation::unspecified) {
      if (std::ranges::any_of(node.arguments,
                              [&](const Tape::Argument& argument) { return degrees[argument.node] > 0; }))
        return std::nullopt;
    } else if (node.operation == Tape::Operation::integral) {
      degree = degrees[node.left] + 1;
    } else if (node.operation == Tape::Operation::product) {
      degree = degrees[node.left] + degrees[node.right];
    } else if (node.operation != Tape::Operation::linear) {
      degree = degrees[node.left];
      if (!closed_form && degrees[node.operation == Tape::Operation::quotient ? node.right : node.left] > 0)
        return std::nullopt;
    }
    degrees.push_back(degree);
  }
  return mapped<double>(tape.outputs(), [&](const std::size_t output) { return degrees[output]; });
}

/// Where an integrand is expanded, even the first iterates have the last one's degree, and may be out of
/// reach. So the size is foreseen from the same problem at low orders.
void require_cut_iterate_in_reach(const Problem& problem) {
  constexpr double worth_extrapolating = 1000;
  constexpr double most_products = 1e12;
  const int order = problem.options().order;
  if (problem.namer() != nullptr || problem.is_rounded()) return;
  SeriesOptions trial = problem.options();
  trial.progress = nullptr;
  double earlier = 0;
  for (trial.order = 2; trial.order <= std::min(8, order - 2); ++trial.order) {
    const Solution solution = solve(problem.model(), trial);
    const auto size = static_cast<double>(
        std::ranges::max(solution.steps.back(), {}, &Term::monomial_count).monomial_count());
    if (size > worth_extrapolating && earlier > 0) {
      const double exponent = std::log(size / earlier) / std::log(trial.order / (trial.order - 1.0));
      const double foreseen = size * std::pow(1.0 * order / trial.order, exponent);
      if (order * foreseen * foreseen <= most_products) return;
      throw LimitError(fmt::format("iterate {} is too large to compute", order),
                       "truncate it with --degree, lower --order, or give some symbols values with --set");
    }
    earlier = size;
  }
}

/// A function of an iterate that meets conditions multiplies the size of its coefficients, however low the
/// degree in t.
void require_expanded_iterate_in_reach(std::size_t before, std::size_t now, int steps_left) {
  constexpr double most_bytes = 2e7;
  const double growth = static_cast<double>(now) / static_cast<double>(before + 1);
  if (now < 10'000 || growth < 3 ||
      static_cast<double>(now) * std::pow(growth, 1.3 * steps_left) < most_bytes || steps_left == 0)
    return;
  throw LimitError("the exact coefficients of these iterates grow too large",
                   "lower --order or --degree, or use --style recursive; eval gives their values");
}

std::size_t bytes_of(const Terms& terms) {
  std::size_t bytes = 0;
  for (const Term& term : terms) bytes += term.bytes();
  return bytes;
}

}  // namespace

void Steps::add(Terms terms) {
  poll_cancellation();
  for (std::size_t i = 0; i < terms.size(); ++i)
    terms[i] = problem_.as_step(i, static_cast<int>(steps_.size()), terms[i]);
  const std::size_t before =
      std::exchange(named_bytes_, problem_.namer() != nullptr ? problem_.namer()->bytes() : 0);
  watch_.record(bytes_of(terms) + named_bytes_ - before);
  if (iterate_watch_) {
    const Term& largest = *std::ranges::max_element(terms, {}, &Term::bytes);
    iterate_watch_->record(largest.bytes(), named_bytes_ > before ? largest.entries().size() : 0);
  }
  if (problem_.meets_conditions() && substitutes_sums(options_.method) && options_.degree && !steps_.empty())
    require_expanded_iterate_in_reach(bytes_of(steps_.back()), bytes_of(terms),
                                      options_.order - static_cast<int>(steps_.size()));
  steps_.push_back(std::move(terms));
  if (options_.progress) call_back(options_.progress, static_cast<int>(steps_.size()) - 1);
}

void Steps::watch_iterates() {
  constexpr double effort = 4e10;
  if (options_.degree) return;
  const Tape tape = problem_.tape_of(&SplitEquation::forcing);
  std::vector<double> degrees;
  for (const Term& term : problem_.guess()) {
    if (!term.is_exact()) return require_cut_iterate_in_reach(problem_);
    degrees.push_back(cln::double_approx(term.degree()) + (term.is_power_series() ? 0 : 1));
  }
  std::vector<double> highest{std::ranges::max(degrees)};
  for (int n = 0; n < options_.order; ++n) {
    std::vector<double> inputs{1};
    for (const Access& access : problem_.accesses())
      inputs.push_back(std::max(0.0, degrees[access.unknown] - access.order));
    const auto integrands = output_degrees(tape, inputs, problem_.closed_form());
    if (!integrands) return require_cut_iterate_in_reach(problem_);
    for (std::size_t i = 0; i < degrees.size(); ++i) {
      degrees[i] =
          (*integrands)[i] + static_cast<double>(problem_.model().equations()[i].start_values.size());
    }
    highest.push_back(std::ranges::max(degrees));
  }
  iterate_watch_.emplace(std::move(highest), effort);
}

}  // namespace odeseries
