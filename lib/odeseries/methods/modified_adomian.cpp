#include "odeseries/base/limits.h"
#include "odeseries/methods/method_table.h"
#include "odeseries/methods/recursions.h"

namespace odeseries {
namespace {

/// The usual first component as a power series, with a term for each component if it has so many.
Terms long_enough(const Problem& problem, Terms usual) {
  constexpr int most_doublings = 4;
  SeriesOptions options = for_method(problem.options(), Method::taylor);
  options.method = Method::adm;
  options.degree = options.order + 1;
  const auto is_short = [&](const Term& term) {
    return !term.is_power_series() || (!term.is_exact() && std::ssize(term.entries()) <= options.order);
  };
  for (int doubling = 0; doubling < most_doublings && std::ranges::any_of(usual, is_short); ++doubling) {
    options.degree = std::min(2 * *options.degree, limits::order);
    const Problem longer(problem.posed(), options);
    usual = longer.solution_of(Collector(longer, &SplitEquation::source).at(longer.zero()));
  }
  return usual;
}

template <class AnyProblem, class Functions>
std::vector<Functions> in_two_parts(const AnyProblem& problem, const Functions& usual) {
  std::vector<Functions> parts(problem.options().order + 2, problem.zero());
  parts[0] = problem.functions_of_time(problem.options().modified, usual);
  parts[1] = usual - parts[0];
  return parts;
}

}  // namespace

/// See Wazwaz, "A reliable modification of Adomian decomposition method", and for the Taylor terms Wazwaz and
/// El-Sayed, "A new modification of the Adomian decomposition method for linear and nonlinear operators".
std::vector<Terms> parts_of_first_component(const Problem& problem, const Terms& usual) {
  const SeriesOptions& options = problem.options();
  if (!options.spread_source) return in_two_parts(problem, usual);
  std::vector<Terms> parts(options.order + 2, problem.zero());
  const Terms series = long_enough(problem, usual);
  for (std::size_t i = 0; i < series.size(); ++i) {
    const std::vector<Term::Entry>& entries = series[i].entries();
    for (std::size_t n = 0; n < parts.size(); ++n)
      parts[n][i] = n < entries.size() ? Term(entries[n].coefficient, entries[n].basis)
                                       : Term({}, series[i].precision());
  }
  return parts;
}

std::vector<Sampleds> parts_of_first_component(const SampledProblem& problem, const Sampleds& usual) {
  if (!problem.options().spread_source) return in_two_parts(problem, usual);
  const Problem& exact = problem.exact();
  const Terms expanded = exact.solution_of(exact.collector(&SplitEquation::source).at(exact.zero()));
  return mapped<Sampleds>(parts_of_first_component(exact, expanded), [&](const Terms& part) {
    GiNaC::exmap functions;
    for (std::size_t i = 0; i < part.size(); ++i)
      functions[exact.model().equations()[i].unknown] = to_ex(part[i], elapsed_time(exact.model()));
    return problem.functions_of_time(functions, usual);
  });
}

}  // namespace odeseries
