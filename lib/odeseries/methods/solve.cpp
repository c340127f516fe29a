// From a model to its Solution.
#include <algorithm>

#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/base/error.h"
#include "odeseries/base/limits.h"
#include "odeseries/base/ordered_work.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/methods/recursions.h"
#include "odeseries/methods/solution.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/time_roots.h"
#include "odeseries/model/structure.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// A term has no value or no closed form, as opposed to a refusal of the problem itself.
class SeriesError : public InputError {
 public:
  using InputError::InputError;
};

std::vector<Terms> run(const Problem& problem) {
  const MethodRow& method = row_of(problem.options().method);
  if (method.recursion == nullptr)
    throw InputError(std::string("the ") + method.key + " method gives no series in the time",
                     "use api::series");
  require_fit(method.method, problem.model());
  const ThreadAllowance allowance(problem.options().threads);
  Steps steps(problem);
  std::string advice = problem.options().diagonal             ? "leave out --linear diagonal"
                       : problem.options().exact_sources      ? "leave out --exact-sources"
                       : !problem.options().operators.empty() ? "leave out --linear"
                       : problem.closed_form()                ? "expand it with --degree"
                                                              : "";
  if (!advice.empty() && !traits(problem.model()).space)
    advice += ", or ask eval for numbers with --degree none";
  try {
    if (!problem.options().shortcuts || !take_shortcut(problem, steps))
      method.recursion->in_terms(problem, steps);
  } catch (const TermError& error) {
    throw SeriesError(
        "the term " + plain(to_formula(error.term(), variables_of(problem.model()))) + " " + error.what(),
        advice);
  } catch (const std::domain_error& error) {
    throw SeriesError(std::string("a component ") + error.what(),
                      advice.empty() ? "check the guess and the values" : advice);
  }
  expect(std::ssize(steps) == problem.options().order + 1, "a method gives one step for each order");
  return std::move(steps).release();
}

/// What has a closed form for three steps has one for all: by then each function has met a term that is not
/// constant.
std::vector<Terms> first_steps(const Model& model, SeriesOptions options) {
  options.order = std::min(options.order, 3);
  options.progress = nullptr;
  return run(Problem(model, options));
}

/// Integration by parts widens the balls of a closed form by some bits at every order. A third of the order
/// shows how many, in a small part of the time.
long foreseen_loss(const Model& model, SeriesOptions options, long bits) {
  constexpr int least_order = 18;
  constexpr double growth = 3.6;
  if (options.order < least_order || substitutes_sums(options.method)) return 0;
  options.order /= 3;
  options.progress = nullptr;
  double loss = 0;
  for (const Term& term : Terms(solve(model, options, bits).steps.back())) {
    const WorkingPrecision precision(bits);
    Ball size;
    for (const Term::Entry& entry : term.entries()) size = size + enclose(entry.coefficient).abs();
    if (term.bits()) loss = std::max(loss, static_cast<double>(bits) + (size.radius() / size.upper()).log2());
  }
  return std::lround(growth * loss);
}

/// If one step is cut, all are, so that the components still add up to the sum that is shown.
Term::Precision cut_alike(std::vector<Terms>& steps, const Problem& problem) {
  if (problem.meets_conditions()) return std::nullopt;
  bool needed = false;
  Rational weight = problem.degree();
  for (const Terms& step : steps) {
    for (const Term& term : step) {
      needed = needed || !term.is_exact() || (problem.options().degree && term.degree() > weight);
      if (!problem.is_tapered() || &step == &steps.back())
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

std::vector<GiNaC::symbol> parameters_of(const Model& model, const SeriesOptions& options) {
  GiNaC::exvector sources(model.parameters().begin(), model.parameters().end());
  for (const Equation& equation : model.equations()) {
    if (row_of(options.method).takes(MethodRow::hbar)) sources.push_back(hbar_of(options, equation.unknown));
  }
  if (row_of(options.method).takes(MethodRow::controls))
    std::ranges::copy(controls_of(model, options), std::back_inserter(sources));
  sources.emplace_back(model.variable());
  for (const GiNaC::exmap* given :
       {&options.guesses, &options.operators, &options.auxiliary, &options.modified}) {
    for (const auto& entry : *given) sources.push_back(entry.second);
  }
  if (!meets_conditions(model, options))
    sources.insert(sources.end(), model.missing_start_values().begin(), model.missing_start_values().end());
  require_printable(sources);
  std::vector<GiNaC::symbol> parameters = symbols_of(sources);
  for (const ex& variable : variables_of(model))
    std::erase_if(parameters, [&](const ex& symbol) { return symbol.is_equal(variable); });
  return parameters;
}

bool is_in_numbers(const Model& model, const SeriesOptions& options) {
  return parameters_of(model, options).empty() && !traits(model).space &&
         unspecified_functions(model).empty();
}

bool settles_powers(const Model& model) {
  const Traits& kind = traits(model);
  // Only an integral or a mixed derivative can read an unknown to the order of its own equation.
  return !(kind.integrals || kind.space) ||
         Problem(model, {.boundary = kind.boundary ? std::optional(api::Boundary::constants) : std::nullopt})
             .gains();
}

bool may_expand(const Model& model, const SeriesOptions& options) {
  // Under a Fredholm integral an expansion must converge over the whole interval, which is sure only for
  // entire functions.
  const GiNaC::exvector variables = variables_of(model);
  GiNaC::exset varying(variables.begin(), variables.end());
  varying.insert(dummy_mark());
  if (traits(model).fredholm && std::ranges::any_of(model.equations(), [&](const Equation& equation) {
        return may_be_singular(equation.right_side, varying);
      }))
    return false;
  return (meets_conditions(model, options) || prefers_closed_form(model, options)) &&
         !traits(model).half_line && !options.degree && !options.diagonal && !options.exact_sources &&
         options.operators.empty();
}

SeriesOptions with_expansion(const Model& model, SeriesOptions options) {
  constexpr int least_degree = 8;
  std::size_t order = 1;
  for (const Equation& equation : model.equations()) order = std::max(order, equation.start_values.size());
  options.degree = std::clamp((options.order + 1) * static_cast<int>(order), least_degree, limits::order);
  return options;
}

SeriesOptions as_solved(const Model& model, const SeriesOptions& options) {
  if (!may_expand(model, options)) return options;
  try {
    first_steps(model, options);
    return options;
  } catch (const SeriesError&) {
    return with_expansion(model, options);
  }
}

SeriesOptions own_series_options(const Model& model, SeriesOptions options, const Rational& degree) {
  const int whole_degree = cln::cl_I_to_int(cln::ceiling1(degree));
  if (!settles_powers(model)) throw unsettled_error();
  options = for_method(options, Method::taylor);
  if (traits(model).boundary) options.boundary = api::Boundary::constants;
  options.order = whole_degree;
  options.degree.reset();
  if (!traits(model).fractional_powers()) return options;
  options.method = Method::adm;
  options.degree = whole_degree;
  options.order = Problem(model, options).order_that_settles(degree);
  return options;
}

Solution solve(const Model& model, const SeriesOptions& options, const Rounding& rounding) {
  Solution solution{std::make_shared<const Problem>(model, options, rounding),
                    {},
                    std::nullopt,
                    parameters_of(model, options)};
  try {
    solution.steps = run(*solution.problem);
  } catch (const SeriesError&) {
    if (!may_expand(model, options)) throw;
    return solve(model, with_expansion(model, options), rounding);
  }
  solution.cut_at = cut_alike(solution.steps, *solution.problem);
  return solution;
}

Solution solve(const Problem& problem, const std::shared_ptr<Namer>& namer, const GiNaC::exvector& forcings) {
  Solution solution{std::make_shared<const Problem>(problem),
                    namer ? run(problem.named(*namer, forcings)) : run(problem), std::nullopt,
                    parameters_of(problem.model(), problem.options()), namer};
  solution.cut_at = cut_alike(solution.steps, problem);
  return solution;
}

Solution solve_for_values(const Model& model, const SeriesOptions& options, int digits) {
  constexpr long word = 64;
  Rounding bits = is_in_numbers(model, options) ? Attempt::bits(digits) : std::nullopt;
  if (bits && is_in_closed_form(model, options))
    bits =
        std::max(*bits, (bits_for(digits) + foreseen_loss(model, options, *bits) + word - 1) / word * word);
  return solve(model, options, bits);
}

std::optional<Solution> solve_without_cut(const Model& model, const SeriesOptions& options, int digits) {
  const auto is_whole = [](const Terms& step) { return std::ranges::all_of(step, &Term::is_exact); };
  try {
    if (!std::ranges::all_of(first_steps(model, options), is_whole)) return std::nullopt;
    Solution solution = solve_for_values(model, options, digits);
    return solution.cut_at || solution.options().degree ? std::nullopt : std::optional(std::move(solution));
  } catch (const SeriesError&) {
    return std::nullopt;
  } catch (const LimitError&) {
    if (!substitutes_sums(options.method)) throw;
    return std::nullopt;
  }
}

/// Without symbols every coefficient is a number, which is more accurate than any recurrence for it.
Solution solve_for_code(const Model& model, const SeriesOptions& options) {
  // A PDE's terms are factored, which serves better than the recurrence of their derivatives.
  if (parameters_of(model, options).empty() || traits(model).space)
    return solve_for_values(model, options, literal_digits);
  const Problem problem(model, as_solved(model, options));
  GiNaC::exvector forcings;
  for (const SplitEquation& equation : problem.equations()) forcings.push_back(equation.forcing);
  return solve(problem, std::make_shared<Namer>(Namer::Reach::everything), forcings);
}

}  // namespace odeseries
