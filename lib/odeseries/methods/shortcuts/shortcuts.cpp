// Routes to the components of ADM, HPM and the Taylor method that cost about as much as their result.
//
// For a first-order autonomous system with a constant u_0, component n of ADM and of HPM is a multiple of
// t^n, by induction on the recursion. The components sum to the solution, so each is its Taylor term, and any
// route to the Taylor coefficients gives them. For other systems, a marker sorts the Taylor coefficients into
// components.
#include <algorithm>
#include "odeseries/algebra/recurrences/modular_taylor.h"
#include "odeseries/algebra/substitution.h"
#include "odeseries/methods/method_table.h"
#include "odeseries/methods/recursions.h"
#include "odeseries/methods/shortcuts/autonomous_system.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// Below this order the method's own recursion is as quick.
constexpr int least_marked_order = 5;
constexpr int least_order_for_residues = 50;

bool is_regular(const Problem& problem) {
  const SeriesOptions& options = problem.options();
  const Method terms = terms_of(options.method);
  const auto is_plain = [](const SplitEquation& equation) {
    return !equation.mended && equation.singular_strength.is_zero();
  };
  return (terms == Method::adm || terms == Method::hpm || terms == Method::taylor) && !is_modified(options) &&
         !options.as_written && !problem.closed_form() && options.guesses.empty() &&
         !problem.meets_conditions() && traits(problem.model()).ordinary() &&
         std::ranges::all_of(problem.equations(), is_plain);
}

bool components_are_taylor_terms(const Problem& problem) {
  const Method method = terms_of(problem.options().method);
  return method == Method::taylor ||
         (problem.is_first_order_autonomous() && (method == Method::hpm || !problem.has_source()));
}

/// Each state whose value goes in afterwards is one more symbol to carry. A Cauchy product costs the square
/// of the result, which is as much as carrying each of its symbols twice.
bool is_worth_differentiating(const AutonomousSystem& system, std::size_t symbols) {
  return system.start_values.empty() ||
         (system.start_values.size() <= symbols && std::ranges::all_of(system.rates, is_cheap_to_expand));
}

/// Taylor coefficient n is the nth Lie derivative of the unknown over n!.
class TaylorCoefficients {
 public:
  explicit TaylorCoefficients(const AutonomousSystem& system)
      : along_flow_(system.derivative()), at_start_(system.start_values) {
    for (const std::size_t state : system.unknowns) general.push_back(to_coefficient(system.states[state]));
  }

  void advance() {
    general = along_flow_(general);
    ++power;
    for (Coefficient& coefficient : general) coefficient = coefficient.scaled(1 / Rational(power));
  }
  Coefficient at_start(const Coefficient& value) { return at_start_(value); }

  int power = 0;
  /// In the states.
  std::vector<Coefficient> general;

 private:
  LieDerivative along_flow_;
  Substitution at_start_;
};

void by_lie_derivatives(const AutonomousSystem& system, Steps& steps) {
  for (TaylorCoefficients series(system);; series.advance()) {
    Terms terms;
    for (const Coefficient& coefficient : series.general)
      terms.push_back(monomial(series.at_start(coefficient), series.power));
    steps.add(std::move(terms));
    if (steps.complete()) return;
  }
}

bool by_residues(const Problem& problem, const AutonomousSystem& system, Steps& steps) {
  if (problem.options().order < least_order_for_residues || !problem.model().parameters().empty() ||
      !std::ranges::all_of(system.rates, is_cheap_to_expand))
    return false;
  const std::optional<PolynomialSystem> polynomial = as_polynomial_system(system);
  const auto series = polynomial
                          ? modular_taylor(Tape(polynomial->rates, polynomial->states),
                                           polynomial->start_values, system.unknowns, problem.options().order)
                          : std::nullopt;
  if (!series) return false;
  for (const std::vector<Rational>& coefficients : *series) {
    Terms terms;
    for (const Rational& coefficient : coefficients)
      terms.push_back(monomial(coefficient, static_cast<int>(steps.size())));
    steps.add(std::move(terms));
  }
  return true;
}

/// How the method's own recursion would end its components.
enum class Ending { exact, cut, mixed };

Ending ending_of(const Problem& problem, const Terms& first, ex SplitEquation::*marked) {
  const Tape tape = problem.tape_of(&SplitEquation::forcing);
  if (std::ranges::all_of(tape.nodes(),
                          [](const Tape::Node& node) { return node.operation <= Tape::Operation::product; }))
    return problem.options().degree ? Ending::mixed : Ending::exact;
  return std::ranges::none_of(Collector(problem, marked).at(first), &Term::is_exact) ? Ending::cut
                                                                                     : Ending::mixed;
}

/// Component n is the coefficient of marker^n in the solution of L u = g - marker (R u + N u) for ADM, and of
/// L u = marker f(u) for HPM: collecting its powers gives the method's recursion.
bool by_marker(const Problem& problem, Steps& steps) {
  const SeriesOptions& options = problem.options();
  if (options.order < least_marked_order) return false;
  const bool adm = terms_of(options.method) == Method::adm;
  const ex& symbol = named_symbol("_marker");
  const Generator marker = to_coefficient(symbol).generators()[0];
  GiNaC::exvector right_sides;
  for (const SplitEquation& equation : problem.equations())
    right_sides.push_back(adm ? equation.source - symbol * (equation.remainder + equation.nonlinear)
                              : symbol * equation.forcing);
  const AutonomousSystem system(problem.model(), right_sides);
  // The components of a model in numbers are polynomials in t, and count as having symbols for that.
  const std::size_t symbols = problem.model().parameters().size();
  if (!is_worth_differentiating(system, symbols + 2)) return false;
  Terms first = problem.free_solution();
  if (adm) first = first + problem.invert(Collector(problem, &SplitEquation::source).at(first));
  const Ending ending = ending_of(problem, first, adm ? &SplitEquation::nonlinear : &SplitEquation::forcing);
  if (ending == Ending::mixed) return false;

  std::vector<std::vector<std::vector<Term::Entry>>> entries(
      options.order + 1, std::vector<std::vector<Term::Entry>>(first.size()));
  steps.add(first);
  for (TaylorCoefficients series(system); !steps.complete(); series.advance()) {
    std::size_t lowest = entries.size();
    for (std::size_t i = 0; i < first.size(); ++i) {
      Coefficient& whole = series.general[i];
      if (whole.is_zero()) continue;
      whole = Coefficient(whole.numerator().without_powers_above(marker, options.order), whole.scale(),
                          whole.denominator());
      for (auto& [n, part] : whole.is_zero() ? std::vector<std::pair<unsigned long, Polynomial>>()
                                             : whole.numerator().coefficients_in(marker)) {
        lowest = std::min(lowest, n);
        entries[n][i].push_back(
            {Basis::of_power(series.power),
             series.at_start(Coefficient(std::move(part), whole.scale(), whole.denominator()))});
      }
    }
    // Differentiating never lowers the marker's power, so the components below the lowest are whole.
    const bool at_cut = ending == Ending::cut && series.power >= problem.degree();
    while (!steps.complete() && (at_cut || steps.size() < lowest)) {
      Terms terms;
      for (auto& own : entries[steps.size()])
        terms.emplace_back(std::move(own),
                           ending == Ending::cut ? Term::Precision(problem.degree()) : std::nullopt);
      steps.add(std::move(terms));
    }
    if (steps.complete()) break;
  }
  return true;
}

}  // namespace

bool take_shortcut(const Problem& problem, Steps& steps) {
  if (!is_regular(problem) || problem.is_rounded()) return false;
  const Model& model = problem.model();
  if (!components_are_taylor_terms(problem)) return problem.namer() == nullptr && by_marker(problem, steps);
  const AutonomousSystem system(model, right_sides_of(model));
  if (problem.namer() != nullptr || !is_worth_differentiating(system, model.parameters().size()))
    return by_residues(problem, system, steps);
  by_lie_derivatives(system, steps);
  return true;
}

}  // namespace odeseries
