#include "odeseries/methods/solution.h"

#include <algorithm>
#include <array>
#include <set>

#include "odeseries/base/error.h"
#include "odeseries/base/names.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/kernel/runtime.h"
#include "odeseries/methods/recursions.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/structure.h"

namespace odeseries {
namespace {

struct MethodEntry {
  Method method;
  const char* key;
  const char* label;
  const char* title;
  void (*recursion)(const Problem&, Steps&);
  bool iterates;
};

constexpr std::array<MethodEntry, 6> methods{{
    {Method::adm, "adm", "ADM", "Adomian decomposition", adomian, false},
    {Method::picard, "picard", "Picard", "Picard iteration", picard, true},
    {Method::hpm, "hpm", "HPM", "Homotopy perturbation", homotopy_perturbation, false},
    {Method::taylor, "taylor", "Taylor", "Taylor series", taylor, false},
    {Method::vim, "vim", "VIM", "Variational iteration", variational_iteration, true},
    {Method::ham, "ham", "HAM", "Homotopy analysis", homotopy_analysis, false},
}};

const MethodEntry& entry_of(Method method) {
  const auto* entry = std::ranges::find(methods, method, &MethodEntry::method);
  if (entry == methods.end())
    throw InputError("there is no such method", "choose among " + listed(method_keys()));
  return *entry;
}

std::vector<Terms> run(const Problem& problem) {
  const ThreadAllowance allowance(problem.options().threads);
  Steps steps(problem);
  const std::string advice = problem.options().diagonal ? "leave out --linear diagonal"
                             : problem.closed_form()    ? "leave out --exact-sources"
                                                        : "";
  try {
    if (!problem.options().shortcuts || !take_shortcut(problem, steps))
      entry_of(problem.options().method).recursion(problem, steps);
  } catch (const TermError& error) {
    throw InputError(
        "the term " + plain(to_formula(error.term(), variables_of(problem.model()))) + " " + error.what(),
        advice);
  } catch (const std::domain_error& error) {
    throw InputError(std::string("a component ") + error.what(),
                     advice.empty() ? "check the guess and the values" : advice);
  }
  return std::move(steps).release();
}

/// If one step is cut, all are, so that the components still add up to the sum that is shown.
Term::Precision cut_alike(std::vector<Terms>& steps, const Problem& problem) {
  bool needed = false;
  Rational weight = problem.degree();
  for (const Terms& step : steps) {
    for (const Term& term : step) {
      needed = needed || !term.is_exact() || (problem.options().degree && term.degree() > weight);
      weight = cln::min(weight, term.precision().value_or(weight));
    }
  }
  if (!needed) return std::nullopt;
  for (Terms& step : steps) {
    for (Term& term : step) term = term.truncated(weight);
  }
  return weight;
}

}  // namespace

std::string method_key(Method method) { return entry_of(method).key; }
std::string method_title(Method method) { return entry_of(method).title; }
std::string method_label(Method method) { return entry_of(method).label; }
bool iterates(Method method) { return entry_of(method).iterates; }

std::vector<std::string> method_keys() {
  std::vector<std::string> keys(methods.size());
  std::ranges::transform(methods, keys.begin(), &MethodEntry::key);
  return keys;
}

Method method_named(const std::string& key) {
  for (const MethodEntry& entry : methods) {
    if (lower_case(key) == entry.key) return entry.method;
  }
  throw InputError("there is no method '" + key + "' among " + listed(method_keys()),
                   suggestion(key, method_keys()));
}

SeriesOptions for_method(SeriesOptions options, Method method) {
  options.method = method;
  if (!takes_guess(method)) options.guesses.clear();
  if (method == Method::taylor) options.diagonal = options.exact_sources = false;
  return options;
}

std::vector<GiNaC::symbol> parameters_of(const Model& model, const SeriesOptions& options) {
  GiNaC::exvector sources(model.parameters().begin(), model.parameters().end());
  if (options.method == Method::ham) sources.push_back(options.hbar);
  sources.emplace_back(model.variable());
  for (const auto& guess : options.guesses) sources.push_back(guess.second);
  require_printable(sources);
  std::vector<GiNaC::symbol> parameters = symbols_of(sources);
  std::erase_if(parameters, [&](const ex& symbol) { return symbol.is_equal(model.variable()); });
  return parameters;
}

Solution solve(const Model& model, const SeriesOptions& options, const Rounding& rounding) {
  Solution solution{Problem(model, options, rounding), {}, std::nullopt, parameters_of(model, options)};
  solution.steps = run(solution.problem);
  solution.cut_at = cut_alike(solution.steps, solution.problem);
  return solution;
}

Solution solve(const Problem& problem, const std::shared_ptr<Namer>& namer, const GiNaC::exvector& forcings) {
  Solution solution{problem, run(problem.named(*namer, forcings)), std::nullopt,
                    parameters_of(problem.model(), problem.options()), namer};
  solution.cut_at = cut_alike(solution.steps, problem);
  return solution;
}

Term Solution::first_step(std::size_t unknown) const {
  std::vector<Term::Entry> entries = steps[0][unknown].entries();
  for (Term::Entry& entry : entries)
    entry.coefficient = namer ? namer->written_out(entry.coefficient) : entry.coefficient;
  return {std::move(entries), steps[0][unknown].precision()};
}

Term Solution::component(std::size_t unknown, int n) const {
  return iterates(method()) && n > 0 ? steps[n][unknown] - steps[n - 1][unknown] : steps[n][unknown];
}

Term Solution::approximation(std::size_t unknown, int n) const {
  if (iterates(method())) return steps[n][unknown];
  std::vector<Term> components;
  for (int k = 0; k <= n; ++k) components.push_back(steps[k][unknown]);
  return Term::sum(components);
}

Rational Solution::error_weight(int n) const {
  if (method() == Method::taylor) return (n + 1) * (is_fractional(model()) ? problem.error_weight(0) : 1);
  return problem.error_weight(method() == Method::ham && !problem.options().hbar.is_equal(-1) ? 0 : n);
}

bool Solution::tends_to_power_series() const {
  return !problem.closed_form() && !is_fractional(model()) &&
         (method() != Method::ham || problem.options().hbar.is_equal(-1));
}

std::vector<Coefficient> Solution::assumed_nonzero() const {
  std::vector<Coefficient> divisors;
  if (!problem.closed_form()) return divisors;
  std::set<Coefficient, CoefficientLess> found;
  const auto gather = [&](const Coefficient& value) {
    for (const Factor& factor : value.denominator()) found.emplace(factor.base);
  };
  for (const Terms& step : steps) {
    for (const Term& term : step) {
      for (const Term::Entry& entry : term.entries()) gather(entry.coefficient);
    }
  }
  if (namer) {
    for (const Namer::Definition& definition : namer->definitions()) gather(definition.value);
    for (const Coefficient& divisor : std::exchange(found, {})) gather(namer->written_out(divisor).inverse());
  }
  divisors.assign(found.begin(), found.end());
  std::erase_if(divisors, [](const Coefficient& divisor) {
    return divisor.is_constant() ||
           (divisor.numerator().size() == 1 && calls(to_ex(divisor), Builtin::Family::exponential));
  });
  return divisors;
}

}  // namespace odeseries
