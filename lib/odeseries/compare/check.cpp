#include "odeseries/compare/check.h"

#include <fmt/core.h>

#include "odeseries/base/limits.h"
#include "odeseries/methods/problem.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// How far to look for the approximation that a sum was printed from.
constexpr int most_orders_tried = 12;

struct Claimed {
  std::size_t line;
  std::size_t unknown;
  int index;
  PrintedTerm printed;

  Rational degree() const { return printed.degree(); }
};

Rational highest_degree(const std::vector<Claimed>& claims) {
  Rational degree = 0;
  for (const Claimed& claim : claims) degree = cln::max(degree, claim.degree());
  return degree;
}

int whole_degree(const Rational& weight) {
  if (weight > limits::order)
    throw LimitError(fmt::format("the claim's degree is past the limit of {}", limits::order));
  return cln::cl_I_to_int(cln::ceiling1(weight));
}

DecimalSum minus(DecimalSum printed, const Coefficient& correct) {
  printed[{}] = printed[{}] - correct;
  return printed;
}

/// Whether a decimal of the coefficient passes the test.
template <class Test>
bool has_decimal(const DecimalSum& printed, Test test) {
  return std::ranges::any_of(printed,
                             [&](const auto& entry) { return std::ranges::any_of(entry.first, test); });
}

std::string hint_for(const Verdict& verdict, const DecimalSum& printed) {
  if (verdict.claimed.is_zero()) return printed.empty() ? "left out" : "";
  const auto fits = [&](const Rational& factor) {
    return fit_decimals({minus(printed, verdict.correct.scaled(1 / factor))})[0] != Fit::wrong;
  };
  if (verdict.correct.is_zero()) return "";
  if (fits(-1)) return "wrong sign";
  // One printed digit fits some power of ten by chance.
  if (verdict.rounded &&
      !has_decimal(printed, [](const Decimal& decimal) { return decimal.value >= 10 * decimal.unit; }))
    return "";
  if (verdict.basis.is_whole_power() && verdict.basis.power > 1) {
    const auto n = cln::cl_I_to_uint(cln::numerator(verdict.basis.power));
    if (fits(1 / Rational(cln::factorial(n)))) return fmt::format("not divided by {}!", n);
    if (fits(cln::factorial(n))) return fmt::format("divided by {}! once too often", n);
  }
  constexpr int widest_slip = 12;
  for (int power = 1; power <= widest_slip; ++power) {
    const Rational factor = cln::expt(Rational(10), power);
    if (fits(factor)) return fmt::format("a power of ten: 10^{} times too small", power);
    if (fits(1 / factor)) return fmt::format("a power of ten: 10^{} times too large", power);
  }
  return "";
}

class Checker {
 public:
  Checker(const Model& model, const SeriesOptions& options, CheckedClaim& result, bool may_deepen)
      : model_(model),
        options_(options),
        problem_(model, options),
        result_(result),
        may_deepen_(may_deepen && !is_whole()) {}

  void check_components(const std::vector<Claimed>& claims) {
    const int order = std::ranges::max(claims, {}, &Claimed::index).index;
    const Rational degree = highest_degree(claims);
    const bool partial = iterates(options_.method) && !is_whole();
    Solution solution = is_whole() ? solved_whole(order, degree)
                                   : solved(order, partial ? whole_degree(degree) : options_.degree);
    if (solution.cut_at && *solution.cut_at < degree) solution = solved(order, whole_degree(degree));
    // A component may begin past the cut, and would then pass for 0. Each doubling looks for its first term.
    constexpr int most_doublings = 3;
    const auto is_hidden = [&](const Claimed& claim) {
      const Term& correct = solution.steps[claim.index][claim.unknown];
      return !correct.is_exact() && correct.entries().empty();
    };
    for (int doubling = 0;
         may_deepen_ && !partial && doubling < most_doublings && std::ranges::any_of(claims, is_hidden);
         ++doubling)
      solution = solved(order, whole_degree(2 * solution.expansion_degree() + order + 1));
    for (const Claimed& claim : claims) {
      const Term& correct = solution.steps[claim.index][claim.unknown];
      Term::Precision reach;
      // Of a component without end, the claim's degree is checked, and the first term in any case.
      if (!correct.is_exact())
        reach = cln::max(
            degree, correct.entries().empty() ? *correct.precision() : correct.entries()[0].basis.weight);
      if (partial) reach = claim.degree();
      result_.expanded_to = is_whole() ? solution.options().degree : std::nullopt;
      result_.lines[claim.line].verdicts = judge(claim.printed, correct, reach);
      if (!correct.is_exact()) result_.lines[claim.line].through = reach;
    }
  }

  void check_sums(const std::vector<Claimed>& claims, bool order_is_given) {
    sums_ = &claims;
    const Rational degree = highest_degree(claims);
    const bool own_series = !is_whole() && !iterates(options_.method) &&
                            !row_of(options_.method).takes(MethodRow::hbar | MethodRow::controls);
    if (own_series) consider(solutions_series(degree), std::nullopt);
    if (order_is_given && fewest_wrong_ > 0) {
      const Solution solution =
          is_whole() ? solved_whole(options_.order, degree) : solved(options_.order, whole_degree(degree));
      if (!own_series || degree_of(solution) >= degree) consider(solution, options_.order);
    }
    for (int order = 0;
         !order_is_given && fewest_wrong_ > 0 && order <= (own_series ? most_orders_tried : limits::order);
         ++order) {
      if (!(own_series ? try_whole_sum(order, degree) : try_approximation(order, degree))) break;
    }
  }

 private:
  Solution solved(int order, std::optional<int> degree) const {
    SeriesOptions options = options_;
    options.order = order;
    options.degree = degree;
    return solve(model_, options);
  }

  /// Whether a term cannot be cut, so that a claim must give all of it.
  bool is_whole() const { return problem_.closed_form() || problem_.meets_conditions() || !problem_.gains(); }

  /// If it must be expanded, then to the claim's degree.
  Solution solved_whole(int order, const Rational& degree) const {
    SeriesOptions options = options_;
    options.order = order;
    if (as_solved(model_, options).degree != options_.degree) options.degree = whole_degree(degree);
    return solve(model_, options);
  }

  Solution solutions_series(const Rational& degree) const {
    const int whole = whole_degree(degree);
    return traits(model_).fractional_powers() ? solved(problem_.order_that_settles(degree), whole)
                                              : solve(model_, own_series_options(model_, options_, whole));
  }

  Rational degree_of(const Solution& solution) const {
    Rational degree = 0;
    for (const Claimed& claim : *sums_) degree = cln::max(degree, solution.sum(claim.unknown).degree());
    return degree;
  }

  /// A sum with terms that are not yet final is accepted only whole. Returns whether to try the next order.
  bool try_whole_sum(int order, const Rational& degree) {
    const Solution solution = solved(order, std::nullopt);
    if (solution.cut_at || solution.error_weight(order) > degree) return false;
    if (degree_of(solution) == degree) consider(solution, order);
    return degree_of(solution) <= degree;
  }

  bool try_approximation(int order, const Rational& degree) {
    const Solution solution = is_whole() ? solved_whole(order, degree) : solved(order, whole_degree(degree));
    if (is_whole()) {
      constexpr int most_expanded_iterates = 3;
      consider(solution, order);
      if (substitutes_sums(options_.method) && !solution.closed_form() && order >= most_expanded_iterates)
        return false;
      return order < most_orders_tried && std::ranges::all_of(*sums_, [&](const Claimed& claim) {
               return solution.sum(claim.unknown).entries().size() <= claim.printed.value.entries().size();
             });
    }
    const bool last = order >= problem_.order_that_settles(degree);
    if (last || degree_of(solution) >= degree) consider(solution, order);
    return !last;
  }

  void consider(const Solution& solution, std::optional<int> order) {
    CheckedClaim candidate{options_.method, order, {}};
    for (const Claimed& claim : *sums_) {
      const Term::Precision reach = is_whole() ? Term::Precision() : claim.degree();
      candidate.lines.push_back(
          {claim.unknown, std::nullopt, judge(claim.printed, solution.sum(claim.unknown), reach)});
    }
    if (candidate.wrong_count() >= fewest_wrong_) return;
    fewest_wrong_ = candidate.wrong_count();
    result_.sum_order = order;
    result_.expanded_to = is_whole() ? solution.options().degree : std::nullopt;
    for (std::size_t i = 0; i < sums_->size(); ++i)
      result_.lines[(*sums_)[i].line] = std::move(candidate.lines[i]);
  }

  const Model& model_;
  const SeriesOptions& options_;
  Problem problem_;
  CheckedClaim& result_;
  /// False if the claim itself says where its terms are cut.
  bool may_deepen_;
  const std::vector<Claimed>* sums_ = nullptr;
  std::size_t fewest_wrong_ = SIZE_MAX;
};

}  // namespace

std::vector<Verdict> judge(const PrintedTerm& printed, const Term& correct, const Term::Precision& reach) {
  std::map<Basis, DecimalSum> written = printed.coefficients;
  for (const Term::Entry& entry : correct.entries()) written[entry.basis];
  std::erase_if(written, [&](const auto& entry) { return reach && entry.first.weight > *reach; });
  if (written.empty()) written[{}];
  std::vector<DecimalSum> differences;
  for (const auto& [basis, sum] : written) differences.push_back(minus(sum, correct.coefficient(basis)));
  const std::vector<Fit> fits = fit_decimals(differences);
  std::vector<Verdict> verdicts;
  for (const auto& [basis, sum] : written) {
    const Fit fit = fits[verdicts.size()];
    const bool rounded = has_decimal(sum, [](const Decimal& decimal) { return cln::plusp(decimal.unit); });
    Verdict verdict{basis,
                    printed.value.coefficient(basis),
                    correct.coefficient(basis),
                    rounded,
                    fit != Fit::wrong,
                    fit == Fit::apparently_right,
                    ""};
    if (!verdict.right) verdict.hint = hint_for(verdict, sum);
    verdicts.push_back(std::move(verdict));
  }
  return verdicts;
}

std::size_t CheckedClaim::count() const {
  std::size_t total = 0;
  for (const CheckedLine& line : lines) total += line.verdicts.size();
  return total;
}

std::size_t CheckedClaim::wrong_count() const {
  std::size_t total = 0;
  for (const CheckedLine& line : lines) total += std::ranges::count(line.verdicts, false, &Verdict::right);
  return total;
}

std::size_t CheckedClaim::unproved_count() const {
  std::size_t total = 0;
  for (const CheckedLine& line : lines) total += std::ranges::count(line.verdicts, true, &Verdict::unproved);
  return total;
}

CheckedClaim check_claim(const Model& model, const Claim& claim, const SeriesOptions& options,
                         bool order_is_given) {
  CheckedClaim result{options.method, std::nullopt, {}};
  std::vector<Claimed> sums;
  std::vector<Claimed> components;
  std::vector<PrintedTerm> terms = printed_terms(claim, model);
  if (const Problem problem(model, options); const SpaceForm* space = problem.space_form()) {
    for (PrintedTerm& term : terms) {
      term.value = space->reduced(term.value);
      for (auto& entry : term.coefficients) {
        for (auto& part : entry.second) part.second = space->reduced(part.second);
      }
    }
  }
  for (const ClaimLine& line : claim.lines) {
    const PrintedTerm& printed = terms[result.lines.size()];
    if (!printed.value.is_power_series() && !is_in_closed_form(model, options)) {
      line.at.fail("this claim has exponentials, sines or cosines of " + model.variable().get_name(),
                   "say how it was made, with --linear diagonal, an L of your own or --exact-sources");
    }
    (line.index ? components : sums)
        .push_back({result.lines.size(), line.unknown, line.index.value_or(0), printed});
    result.lines.push_back({line.unknown, line.index, {}});
  }
  // Against a claim in powers, the exact terms of a Volterra equation are expanded.
  SeriesOptions own = options;
  if (may_expand(model, options) && Problem(model, options).gains() && !meets_conditions(model, options) &&
      std::ranges::all_of(terms, [](const PrintedTerm& term) { return term.value.is_power_series(); }))
    own.degree = whole_degree(cln::max(highest_degree(sums), highest_degree(components)) + 1);
  Checker checker(model, own, result, !options.degree);
  if (!components.empty()) checker.check_components(components);
  if (!sums.empty()) checker.check_sums(sums, order_is_given);
  return result;
}

}  // namespace odeseries
