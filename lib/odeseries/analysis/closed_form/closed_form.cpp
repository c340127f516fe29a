#include "odeseries/analysis/closed_form/closed_form.h"

#include "odeseries/algebra/constants/identities.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/algebra/elementary.h"
#include "odeseries/algebra/space_calculus.h"
#include "odeseries/algebra/substitution.h"
#include "odeseries/analysis/accuracy/exact_solution.h"
#include "odeseries/analysis/accuracy/regularity.h"
#include "odeseries/analysis/boundary/true_solution.h"
#include "odeseries/analysis/closed_form/families.h"
#include "odeseries/analysis/closed_form/general_term.h"
#include "odeseries/analysis/closed_form/simplest.h"
#include "odeseries/analysis/closed_form/views.h"
#include "odeseries/methods/operator_form.h"
#include "odeseries/methods/problem.h"
#include "odeseries/methods/styles/styled_series.h"
#include "odeseries/model/subsystem.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

using Guess = std::optional<ex>;

/// u(x - c t), if the term in t is the slope of the start data times a constant.
Guess travelling_wave(const Model& model, std::size_t unknown, const Term& series) {
  const ex& start = model.equations()[unknown].start_values[0];
  for (const GiNaC::symbol& x : model.space()) {
    const Coefficient slope = to_coefficient(start.diff(x));
    if (may_vanish(slope)) continue;
    const SpaceForm form(model, {});
    const Coefficient speed = form.reduced(series.coefficient(Basis::of_power(1))) / form.reduced(slope);
    if (!contains_any(to_ex(speed), {model.space().begin(), model.space().end()}))
      return start.subs(x == x + factored(speed) * elapsed_time(model));
  }
  return std::nullopt;
}

/// In cosh alone, where it has that beside an even power of tanh.
Coefficient in_one_function(Coefficient value) {
  for (const Generator& generator : value.generators()) {
    if (builtin_of(generator.value()) == &builtin_named("cosh"))
      value = without_square(value, GiNaC::tanh(generator.value().op(0)));
  }
  return value;
}

/// Then only a finite sum, or the general term of a linear equation, can be proved.
bool has_caputo_derivative(const Model& model) {
  return traits(model).fractional && model.derivative_kind() == api::Derivative::caputo;
}

/// In the powers of t^step, for the step that all its exponents are multiples of.
Guess sum_in_time(const Model& model, const Term& series, int degree) {
  if (2 * series.degree() < degree) return to_ex(series, elapsed_time(model));
  if (has_caputo_derivative(model)) return std::nullopt;
  const ex& order = model.equations()[0].order;
  const Coefficient step =
      is_integer(order) ? Coefficient(Rational(1) / traits(model).time_root) : to_coefficient(order);
  const int length = std::min(degree, cln::cl_I_to_int(cln::floor1(degree / Basis::of_power(step).weight)));
  PowerSeries in_steps{Term({}, length), length};
  for (const auto& [basis, coefficient] : series.entries()) {
    const Coefficient count = basis.exponent() / step;
    if (!count.is_number() || cln::denominator(count.scale()) != 1) return std::nullopt;
    in_steps.term = in_steps.term + monomial(in_one_function(coefficient), count);
  }
  // The further views are many, so they are for one equation without symbols, once its series is long.
  if (step == 1 && traits(model).ordinary())
    return sum_in_some_view(
        model, in_steps,
        model.equations().size() == 1 && model.parameters().empty() && degree > 7 && degree <= 20);
  const Guess guess = elementary_sum(in_steps);
  return guess ? Guess(guess->subs(PowerSeries::z() == GiNaC::pow(elapsed_time(model), to_ex(step))))
               : std::nullopt;
}

/// The sum of the components times z^n, at z = 1.
Guess sum_of_components(const Solution& solution, std::size_t unknown) {
  PowerSeries series{Term({}, solution.order()), solution.order()};
  for (int n = 0; n <= solution.order(); ++n)
    series.term =
        series.term +
        monomial(to_coefficient(to_ex(solution.component(unknown, n), elapsed_time(solution.model()))), n);
  const Guess guess = elementary_sum(series);
  if (!guess) return std::nullopt;
  const ex sum = guess->subs(PowerSeries::z() == 1);
  return shorter(sum, factored(to_coefficient(sum)));
}

class SumSearch {
 public:
  SumSearch(const Model& model, SeriesOptions options, const GiNaC::symbol& index, double budget)
      : model_(model),
        options_(std::move(options)),
        budget_(budget),
        found_{std::vector<ClosedForm::Unknown>(model.equations().size()), index} {}

  ClosedForm run() && {
    try {
      search();
    } catch (const OverBudget&) {
      found_.was_cut_short = true;
    }
    return std::move(found_);
  }

 private:
  void search() {
    if (!traits(model_).boundary) {
      Problem(model_, options_).gains() ? by_powers(model_) : by_components();
      if (!found_.is_complete()) by_changed_unknown();
      return;
    }
    if (const std::optional<Model> started = tried([&] { return with_simple_start(); })) by_powers(*started);
    if (!found_.is_complete() && !traits(model_).half_line && !traits(model_).memory())
      by_powers(with_start_values(model_, {}));
    if (!found_.is_complete() && !traits(model_).half_line) by_components();
  }

  /// A sum in these families has small coefficients, so a series that grows fast is not followed far.
  static bool is_large(const Solution& solution) {
    constexpr std::size_t most_monomials = 1500;
    std::size_t count = 0;
    for (const Terms& step : solution.steps) {
      for (const Term& term : step) count += term.monomial_count();
    }
    return count > most_monomials * solution.unknown_count();
  }

  bool is_hopeless(const Solution& solution, int degree) const {
    constexpr std::size_t few_terms = 4;
    if (!has_caputo_derivative(model_)) return false;
    return found_.unknowns[0].general_term ||
           (degree >= 7 && !NonlinearTerms(*solution.problem).shapes.empty() &&
            solution.sum(0).truncated(degree).entries().size() > few_terms);
  }

  /// Gives any missing start values in the sums the values that the conditions fix, if those are linear in
  /// them.
  bool fit_constants(GiNaC::exmap& sums) const {
    const GiNaC::exset missing(model_.missing_start_values().begin(), model_.missing_start_values().end());
    if (std::ranges::none_of(sums, [&](const auto& entry) { return contains_any(entry.second, missing); }))
      return true;
    const GiNaC::lst constants(
        std::list<ex>(model_.missing_start_values().begin(), model_.missing_start_values().end()));
    GiNaC::lst equations;
    for (const Condition& condition : far_conditions(model_)) {
      GiNaC::exmap values;
      for (const PointValue& value : point_values_of(model_, condition))
        values[value.expression] = sums.at(value.expression.op(0))
                                       .diff(model_.variable(), value.order)
                                       .subs(model_.variable() == value.point);
      const ex gap = substituted(condition.left - condition.right, values).expand();
      if (std::ranges::any_of(missing, [&](const ex& one) {
            return contains_any(gap.diff(ex_to<GiNaC::symbol>(one)), missing);
          }))
        return false;
      equations.append(gap == 0);
    }
    const ex solved = GiNaC::lsolve(equations, constants);
    for (auto& entry : sums) entry.second = factored(to_coefficient(entry.second.subs(solved)));
    return std::ranges::none_of(sums, [&](const auto& entry) { return contains_any(entry.second, missing); });
  }

  bool prove(const std::function<Guess(std::size_t)>& guess_of) {
    GiNaC::exmap sums;
    for (const Equation& equation : model_.equations()) {
      // One guess must leave something for those after it.
      const WorkBudget share(budget_ / 2);
      const Guess guess = tried([&] { return guess_of(sums.size()); });
      found_.was_cut_short = found_.was_cut_short || share.has_refused();
      if (!guess) return false;
      sums[equation.unknown] = *guess;
    }
    if (!tried([&] { return fit_constants(sums); })) return false;
    GiNaC::exmap short_sums = sums;
    for (auto& entry : short_sums) entry.second = simplest(entry.second, model_.variable());
    std::optional<ExactSolution> exact = tried([&] { return proved_solution(model_, short_sums); });
    if (!exact && short_sums != sums) exact = tried([&] { return proved_solution(model_, sums); });
    if (!exact) return false;
    const auto ends = ends_of(*exact);
    for (std::size_t i = 0; i < sums.size(); ++i)
      std::tie(found_.unknowns[i].sum, found_.unknowns[i].ends) = std::pair(exact->unknowns[i], ends);
    return true;
  }

  std::array<std::optional<Ball>, 2> ends_of(const ExactSolution& exact) const {
    std::array<std::optional<Ball>, 2> ends;
    if (traits(model_).boundary || traits(model_).fredholm || !symbols_of({model_.start_point()}).empty())
      return ends;
    const WorkingPrecision precision(bits_for(40));
    const GuardWatch watch(exact.guards, model_.variable());
    const Ball start = ball_of(model_.start_point());
    for (int side = traits(model_).fractional_powers() ? 1 : 0; side < 2; ++side) {
      const auto zero = watch.first_zero(start, start + (2 * side - 1) * GuardWatch::reach);
      if (zero && zero->cause != Breakdown::Cause::lost) ends.at(side) = zero->time;
    }
    return ends;
  }

  void by_powers(const Model& started) {
    for (const int degree : {3, 7, 12, 20, 32}) {
      const Solution solution = solve(started, own_series_options(started, options_, degree));
      const auto own = [&](std::size_t i) { return solution.sum(i).truncated(degree); };
      if (degree == 3 && traits(model_).space)
        prove([&](std::size_t i) { return travelling_wave(model_, i, own(i)); });
      if (degree > 3 && !found_.is_complete())
        prove([&](std::size_t i) { return sum_in_time(model_, own(i), degree); });

      if (degree > 7 && !traits(model_).boundary)
        found_.unknowns[0].general_term =
            tried([&] { return proved_general_term(model_, own(0), found_.index); });
      if ((found_.is_complete() && (degree > 7 || traits(model_).space)) || is_large(solution) ||
          is_hopeless(solution, degree))
        return;
    }
  }

  void by_changed_unknown() {
    for (const ChangedUnknown& change : changes_of_unknown(model_)) {
      const auto in_old_unknown = [&](std::size_t /*unknown*/) -> Guess {
        const Guess sum = SumSearch(change.model, options_, found_.index, budget_).run().unknowns[0].sum;
        return sum ? Guess(change.old.subs(change.model.equations()[0].unknown == *sum)) : std::nullopt;
      };
      try {
        if (prove(in_old_unknown)) return;
      } catch (const InputError&) {
        continue;  // The new equation is singular at the start.
      }
    }
  }

  void by_components() {
    for (const int order : {3, 9}) {
      SeriesOptions own = options_;
      own.order = order;
      if (as_solved(model_, own).degree) return;
      const Solution solution = solve(model_, own);
      if (solution.cut_at || is_large(solution)) return;
      if (order > 3) prove([&](std::size_t i) { return sum_of_components(solution, i); });
    }
  }

  /// The initial value problem, if the true start values look like simple fractions.
  std::optional<Model> with_simple_start() const {
    constexpr int largest_denominator = 360;
    // A multiple of a double up to the first size is known to the second. A wrong guess fails its proof.
    constexpr double largest = 1e6;
    constexpr double whole_within = 1e-9;
    if (!model_.parameters().empty() || traits(model_).memory() || !unspecified_functions(model_).empty())
      return std::nullopt;
    for (const BoundarySolution& solution : solve_boundary_problem(model_).found) {
      GiNaC::exmap values;
      const std::vector<PointValue> missing = missing_values(model_);
      for (std::size_t k = 0; k < missing.size(); ++k) {
        const double value = solution.value(missing[k]).to_double();
        for (int below = largest_denominator; below > 0 && std::abs(value) < largest; --below) {
          if (std::abs(value * below - std::round(value * below)) < whole_within)
            values[model_.missing_start_values()[k]] = numeric(std::lround(value * below), below);
        }
      }
      if (values.size() == missing.size()) return with_start_values(model_, values);
    }
    return std::nullopt;
  }

  const Model& model_;
  SeriesOptions options_;
  double budget_;
  ClosedForm found_;
};

}  // namespace

std::vector<std::string> families_tried(const Model& model) {
  std::vector<std::string> names{"polynomials"};
  if (traits(model).space) names.emplace_back("travelling waves");
  for (const Family& family : elementary_families()) names.emplace_back(family.name);
  names.emplace_back("hypergeometric terms");
  return names;
}

ClosedForm find_closed_form(const Model& model, const SeriesOptions& options, double budget) {
  const SeriesOptions resources{.threads = options.threads, .max_memory = options.max_memory};
  std::string index = "n";
  const std::set<std::string> taken = names_in_use(model, resources);
  for (const char* other : {"k", "j", "m", "index"}) index = taken.contains(index) ? other : index;
  ClosedForm whole{std::vector<ClosedForm::Unknown>(model.equations().size()), named_symbol(index)};
  std::set<std::size_t> failed;
  std::optional<WorkBudget> all(std::in_place, budget);
  for (const std::vector<std::size_t>& part : closed_subsystems(model)) {
    if (std::ranges::any_of(part, [&](std::size_t i) { return failed.contains(i); })) continue;
    const ClosedForm found = SumSearch(subsystem(model, part), resources, whole.index, budget).run();
    whole.was_cut_short = whole.was_cut_short || found.was_cut_short || all->has_refused();
    for (std::size_t k = 0; k < part.size(); ++k) {
      if (!whole.unknowns[part[k]].sum) whole.unknowns[part[k]] = found.unknowns[k];
      if (!found.is_complete()) failed.insert(part[k]);
    }
  }
  all.reset();
  if (!whole.is_empty()) whole.missed_sides = model.side_conditions();
  if (whole.is_complete() && !whole.missed_sides.empty()) {
    GiNaC::exmap sums;
    for (std::size_t i = 0; i < whole.unknowns.size(); ++i)
      sums[model.equations()[i].unknown] = *whole.unknowns[i].sum;
    whole.missed_sides = verify_exact(model, sums).missed_sides;
  }
  return whole;
}

}  // namespace odeseries
