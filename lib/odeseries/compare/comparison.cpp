#include "odeseries/compare/comparison.h"

#include <set>

#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/base/limits.h"
#include "odeseries/methods/preparation/option_checks.h"
#include "odeseries/methods/problem.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

bool same(const Coefficient& a, const Coefficient& b) { return a == b || decide_zero(a - b); }

bool coincide(const Term& a, const Term& b) {
  return std::ranges::all_of((a - b).entries(),
                             [](const Term::Entry& entry) { return decide_zero(entry.coefficient); });
}

Rational first_provisional_weight(const std::vector<Solution>& solutions) {
  Rational weight = 0;
  for (const Solution& solution : solutions)
    weight = cln::max(weight, solution.error_weight(solution.order()));
  return weight;
}

/// [method][unknown], as power series, with the weight through which all are known.
std::pair<std::vector<Terms>, Term::Precision> comparable_sums(const std::vector<Solution>& solutions) {
  std::vector<Terms> sums;
  Term::Precision horizon;
  for (const Solution& solution : solutions) {
    sums.emplace_back();
    for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
      sums.back().push_back(taylor_expand(solution.sum(i), first_provisional_weight(solutions)));
      if (const auto& known = sums.back().back().precision())
        horizon = cln::min(horizon.value_or(*known), *known);
    }
  }
  return {sums, horizon};
}

std::set<Basis> bases_of(const std::vector<Terms>& sums, const Comparison& comparison) {
  std::set<Basis> bases;
  for (const Terms& method : sums) {
    for (const Term& sum : method) {
      for (const Term::Entry& entry : sum.entries()) bases.insert(entry.basis);
    }
  }
  const Solution& first = comparison.solutions[0];
  const Rational top = cln::max(bases.empty() ? 0 : bases.rbegin()->weight, first.order());
  for (int power = 0; power <= (traits(first.model()).fractional_powers() ? 0 : top); ++power)
    bases.insert(Basis::of_power(power));
  std::erase_if(bases,
                [&](const Basis& basis) { return comparison.horizon && basis.weight > *comparison.horizon; });
  return bases;
}

Comparison::Row compare_row(std::size_t unknown, const Basis& basis, const std::vector<Terms>& sums,
                            Comparison& comparison) {
  const auto coefficient = [&](std::size_t method) { return sums[method][unknown].coefficient(basis); };
  const auto is_final = [&](std::size_t method) {
    return comparison.solutions[method].is_final(basis, comparison.solutions[method].order());
  };
  Comparison::Row row{unknown, basis, {}, true, true};
  for (std::size_t method = 0; method < sums.size(); ++method) {
    std::size_t twin = 0;
    while (twin < method && !same(coefficient(twin), coefficient(method))) ++twin;
    row.same_as.push_back(twin);
    row.agree = row.agree && twin == 0;
    row.is_final = row.is_final && is_final(method);
  }
  for (Comparison::Pair& pair : comparison.pairs) {
    if (row.same_as[pair.first] == row.same_as[pair.second]) continue;
    const bool against_theory = is_final(pair.first) && is_final(pair.second);
    comparison.agree = comparison.agree && !against_theory;
    if (!pair.first_difference)
      pair.first_difference = {unknown, basis, coefficient(pair.second) - coefficient(pair.first),
                               against_theory};
  }
  return row;
}

/// Everything but the residuals.
Comparison tabulate(std::vector<Solution> solutions) {
  const auto [sums, horizon] = comparable_sums(solutions);
  Comparison comparison{std::move(solutions), {}, {}, {}, horizon, Basis::of_power(-1), true};
  for (std::size_t first = 0; first < sums.size(); ++first) {
    for (std::size_t second = first + 1; second < sums.size(); ++second) {
      comparison.pairs.push_back({first, second,
                                  equal_components(comparison.solutions[first], comparison.solutions[second]),
                                  std::nullopt});
    }
  }
  const Rational provisional = first_provisional_weight(comparison.solutions);
  bool all_agree = true;
  for (const Basis& basis : bases_of(sums, comparison)) {
    const bool shown = all_agree || basis.weight <= provisional;
    for (std::size_t unknown = 0; unknown < sums[0].size(); ++unknown) {
      Comparison::Row row = compare_row(unknown, basis, sums, comparison);
      all_agree = all_agree && row.agree;
      if (shown) comparison.rows.push_back(std::move(row));
    }
    if (all_agree) comparison.through = basis;
  }
  std::ranges::stable_sort(comparison.rows, {}, &Comparison::Row::unknown);
  return comparison;
}

Comparison with_residuals(Comparison comparison) {
  for (const Solution& solution : comparison.solutions) {
    comparison.residuals.push_back(residual_of(solution));
    comparison.agree = comparison.agree && comparison.residuals.back().as_expected;
  }
  return comparison;
}

/// Whether a first difference may lie past the horizon, and looking there is cheap.
bool worth_looking_further(const Comparison& comparison) {
  constexpr std::size_t cheap_bytes = 30'000;
  std::size_t bytes = 0;
  for (const Solution& solution : comparison.solutions) {
    for (std::size_t i = 0; i < solution.unknown_count(); ++i) bytes += solution.sum(i).bytes();
  }
  return bytes < cheap_bytes && std::ranges::any_of(comparison.pairs, [&](const Comparison::Pair& pair) {
           return !pair.first_difference &&
                  (comparison.solutions[pair.first].cut_at || comparison.solutions[pair.second].cut_at);
         });
}

}  // namespace

Comparison compare_solutions(std::vector<Solution> solutions) {
  return with_residuals(tabulate(std::move(solutions)));
}

Comparison compare_methods(const Model& model, const SeriesOptions& options,
                           const std::vector<Method>& methods) {
  SeriesOptions own = options;
  own.shortcuts = false;
  if (traits(model).boundary) own.boundary = api::Boundary::constants;
  const auto run = [&](bool tapered = false) {
    std::vector<Solution> solutions;
    for (const Method method : methods)
      solutions.push_back(tapered && method == Method::picard
                              ? solve(Problem(model, for_method(own, method)).tapered())
                              : solve(model, for_method(own, method)));
    return tabulate(std::move(solutions));
  };
  if (options.degree || is_in_closed_form(model, options)) return with_residuals(run());
  // Whole Picard iterates are out of reach at most orders. One power past the final ones shows the surplus.
  const Problem problem(model, for_method(own, Method::hpm));
  own.degree = std::min(limits::order, cln::cl_I_to_int(cln::ceiling1(problem.error_weight(options.order))));
  // The high powers of the middle iterates cost the most, and are needed only if components agree so far.
  const bool tapered =
      options.order >= 2 * Problem::whole_steps && std::ranges::count_if(methods, substitutes_sums) == 1;
  Comparison comparison = run(tapered);
  if (std::ranges::any_of(comparison.pairs, [&](const Comparison::Pair& pair) {
        return pair.equal_components > Problem::whole_steps &&
               (comparison.solutions[pair.first].problem->is_tapered() ||
                comparison.solutions[pair.second].problem->is_tapered());
      }))
    comparison = run();
  if (worth_looking_further(comparison)) {
    own.degree = std::min(limits::order, 2 * *own.degree + 1);
    comparison = run();
  }
  return with_residuals(std::move(comparison));
}

int equal_components(const Solution& a, const Solution& b) {
  const int order = std::min(a.order(), b.order());
  for (int n = 0; n <= order; ++n) {
    for (std::size_t i = 0; i < a.unknown_count(); ++i) {
      if (!coincide(a.component(i, n), b.component(i, n))) return n;
    }
  }
  return order + 1;
}

}  // namespace odeseries
