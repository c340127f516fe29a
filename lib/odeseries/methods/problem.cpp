#include "odeseries/methods/problem.h"

#include "odeseries/algebra/calculus.h"
#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/integral_operator.h"
#include "odeseries/base/limits.h"
#include "odeseries/methods/preparation/gain.h"
#include "odeseries/methods/solution.h"
#include "odeseries/methods/transforms.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/orders.h"
#include "odeseries/model/classes/time_roots.h"
#include "odeseries/model/traits.h"
#include "odeseries/model/wording.h"

namespace odeseries {
namespace {

template <class Function>
Terms for_each_unknown(std::size_t count, Function function) {
  Terms result;
  for (std::size_t i = 0; i < count; ++i) result.push_back(function(i));
  return result;
}

std::size_t most_start_values(const Model& model) {
  std::size_t most = 0;
  for (const Equation& equation : model.equations()) most = std::max(most, equation.start_values.size());
  return most;
}

/// The constant is left out, as it is known to be zero.
Term over_time(const Term& numerator) {
  std::vector<Term::Entry> entries;
  for (const auto& [basis, coefficient] : numerator.entries()) {
    if (!basis.is_power()) throw std::domain_error("has no closed form beside a singular coefficient");
    if (basis != Basis{}) entries.push_back({Basis::of_power(basis.power - 1), coefficient});
  }
  return {std::move(entries),
          numerator.precision() ? Term::Precision(*numerator.precision() - 1) : std::nullopt};
}

}  // namespace

Problem::Problem(Model model, SeriesOptions options, Rounding rounding)
    : posed_(std::move(model)),
      model_(integral_form(posed_)),
      options_(std::move(options)),
      closed_form_(is_in_closed_form(model_, options_)),
      fractional_powers_(traits(model_).fractional_powers()),
      rounding_(rounding) {
  require_meaningful(model_, options_);
  equations_ = split_equations(model_, options_);
  GiNaC::exvector forcings;
  std::vector<std::shared_ptr<const LinearOperator>> operators;
  for (const SplitEquation& equation : equations_) {
    if (is_as_written(options_)) forcings.push_back(equation.forcing);
    operators.push_back(equation.linear);
  }
  accesses_ = accesses_of(model_, forcings);
  find_weights();
  if (traits(model_).space) {
    const auto guesses = mapped<ex>(options_.modified.empty() ? options_.guesses : options_.modified,
                                    [](const auto& guess) { return guess.second; });
    space_form_ = std::make_shared<const SpaceForm>(model_, guesses);
  }
  if (transform_of(options_)) require_transformable(posed_, options_);
  if (!odeseries::meets_conditions(model_, options_)) return;
  if (has_pole() && !fractional_powers_)
    throw InputError("beside this pole at the left end, L has no inverse that meets the conditions",
                     "use --boundary constants");
  fit_ = std::make_shared<const ConditionFit>(model_, operators);
}

void Problem::find_weights() {
  std::vector<Rational> orders;
  for (const Equation& equation : model_.equations())
    orders.push_back(to_rational(order_weight(equation.order)));
  const Rational lowest_order = std::ranges::min(orders);
  // An integral counts as one more order.
  const Rational reach = std::ranges::max(orders) + (traits(model_).integrals ? 1 : 0);
  const Gain gain = gain_of(*this);
  first_error_ = gain.first_error;
  gain_ = gain.each_step;
  // A derivative on a right side is known to a lower degree than its unknown.
  Rational lost = 0;
  for (const Access& access : accesses_) {
    if (is_outside_operator(access))
      lost = cln::max(lost, to_rational(order_weight(access.any_order())) - lowest_order);
  }
  degree_ = options_.degree
                ? Rational(*options_.degree)
                : cln::max(options_.order * cln::max(reach, gain_), Rational(most_start_values(model_)) - 1);
  working_degree_ = degree_ + lost;
  integrand_degree_ = cln::max(working_degree_ - lowest_order, 0);
  // A part of the first component that comes late can change any power.
  if (is_modified(options_)) gain_ = 0;
  if (!has_pole()) return;
  integrand_degree_ = integrand_degree_ + 1;
  for (const SplitEquation& equation : equations_) {
    if (fractional_powers_)
      root_loss_ = cln::min(root_loss_, to_rational(lowest_time_power(model_, equation.forcing)));
  }
  if (!is_modified(options_)) gain_ = fractional_powers_ ? gain_ + root_loss_ : 1;
  // u_1^2/t enters u_3, and has only the power of u_2.
  if (!substitutes_sums(options_.method) &&
      std::ranges::any_of(equations_, &SplitEquation::products_over_time))
    steps_to_gain_ = 2;
}

bool Problem::is_outside_operator(const Access& access) const {
  return std::ranges::any_of(equations_, [&](const SplitEquation& equation) {
    return contains_any(equation.forcing, {access.expression});
  });
}

bool Problem::is_first_order_autonomous() const {
  return traits(model_).autonomous &&
         std::ranges::all_of(model_.equations(), [](const Equation& one) { return one.order.is_equal(1); });
}

int Problem::order_that_settles(const Rational& weight) const {
  if (!gains()) throw unsettled_error();
  int order = 0;
  while (error_weight(order) <= weight && order <= limits::order) ++order;
  return order;
}

Problem Problem::named(Namer& namer, const GiNaC::exvector& forcings) const {
  Problem result = *this;
  result.namer_ = &namer;
  GiNaC::exset unknown_parts;
  for (const Access& access : accesses_) unknown_parts.insert(access.expression);
  CanonicalOrder order;
  for (std::size_t i = 0; i < forcings.size(); ++i) {
    SplitEquation& equation = result.equations_[i];
    if (equation.mended) continue;
    ex source = 0;
    for (const ex& term : order.terms(forcings[i])) source += contains_any(term, unknown_parts) ? 0 : term;
    if (without_abbreviations(source).is_equal(equation.source)) equation.source = source;
    equation.forcing = forcings[i];
    equation.remainder = 0;
    equation.nonlinear = -whole_side(forcings[i] - equation.source);
  }
  return result;
}

Problem Problem::tapered() const {
  Problem result = *this;
  if (has_pole() || !traits(model_).ordinary()) return result;
  int lowest_order = limits::derivative_order;
  for (const Equation& equation : model_.equations())
    lowest_order = std::min(lowest_order, to_int(equation.order));
  int highest_read = 0;
  for (const Access& access : accesses_) highest_read = std::max(highest_read, access.order);
  result.taper_ = std::max(0, lowest_order - highest_read);
  return result;
}

Term Problem::as_step(std::size_t unknown, int n, const Term& term) const {
  if (is_tapered() && n >= whole_steps)
    return term.truncated(working_degree_ - taper_ * (options_.order - n));
  return namer_ != nullptr ? namer_->unknown(model_.equations()[unknown].unknown, n, term)
         : space_form_     ? space_form_->reduced(term)
                           : rounded_constant(term, n > 0 ? rounding_ : Rounding());
}

Terms Problem::apply(const Terms& u) const {
  return for_each_unknown(u.size(), [&](std::size_t i) { return equations_[i].linear->apply(u[i]); });
}

Terms Problem::invert(const Terms& f) const { return fit_ ? fitted(from_start(f), true) : from_start(f); }

Terms Problem::solution_of(const Terms& f) const {
  return fit_ ? fitted(from_start(f), false) : free_solution() + from_start(f);
}

/// A term that was cut is taken as it stands, as no coefficient would be known otherwise.
Terms Problem::fitted(const Terms& u, bool homogeneous) const {
  return fit_->fitted(mapped<Term>(u, &Term::as_exact), homogeneous, namer_);
}

Terms Problem::weighted(const Terms& f) const {
  return for_each_unknown(f.size(), [&](std::size_t i) {
    const GiNaC::symbol& unknown = model_.equations()[i].unknown;
    Term scaled = to_coefficient(hbar_of(options_, unknown)) * f[i];
    const auto given = options_.auxiliary.find(unknown);
    if (given == options_.auxiliary.end()) return scaled;
    // A negative power would bring the auxiliary function's unknown terms down.
    return closed_form_ ? function_of_time(given->second) * scaled
                        : (function_of_time(given->second) * scaled).truncated(working_degree_ + root_loss_);
  });
}

Terms Problem::from_start(const Terms& f) const {
  return for_each_unknown(f.size(), [&](std::size_t i) {
    const Term u = equations_[i].linear->invert(f[i]);
    // The inverse must leave the start values alone, which it does not for a source as singular as
    // t^(-alpha).
    const auto values = std::ssize(model_.equations()[i].start_values);
    if (traits(model_).fractional && values > 0 &&
        std::ranges::any_of(u.entries(), [&](const Term::Entry& entry) {
          return entry.basis.symbolic_power.is_zero() && entry.basis.power <= values - 1;
        }))
      throw InputError("the right side for " + model_.equations()[i].unknown.get_name() +
                           " is so singular at the start that no solution has its start values",
                       "check the power of " + model_.variable().get_name() + " in it");
    return options_.degree || !u.is_exact() ? u.truncated(working_degree_) : u;
  });
}

Terms Problem::free_solution() const {
  if (fit_) return fitted(zero(), false);
  return for_each_unknown(equations_.size(), [&](std::size_t i) {
    std::vector<Coefficient> start_values;
    const std::vector<Equation>& abbreviated = Wording::of(model_).abbreviated;
    for (const ex& value : (abbreviated.empty() ? model_.equations() : abbreviated)[i].start_values)
      start_values.push_back(namer_ != nullptr ? namer_->constant(value) : to_coefficient(value));
    return equations_[i].linear->free_solution(start_values);
  });
}

Term Problem::function_of_time(const ex& e) const {
  const TermArithmetic to_full_degree(closed_form_ ? std::nullopt : std::optional(working_degree_),
                                      fractional_powers_);
  return to_term(e, model_.variable(), model_.start_point(), to_full_degree);
}

Terms Problem::functions_of_time(const GiNaC::exmap& functions, Terms otherwise) const {
  for (std::size_t i = 0; i < otherwise.size(); ++i) {
    const auto given = functions.find(model_.equations()[i].unknown);
    if (given != functions.end()) otherwise[i] = function_of_time(given->second);
  }
  return otherwise;
}

Terms Problem::integral_sources(Terms otherwise) const {
  if (!traits(model_).integrals) return otherwise;
  const Terms sources = Collector(*this, &SplitEquation::source).at(zero());
  for (std::size_t i = 0; i < otherwise.size(); ++i) {
    if (model_.equations()[i].order.is_zero()) otherwise[i] = sources[i];
  }
  return otherwise;
}

Terms Problem::guess() const {
  return functions_of_time(options_.guesses,
                           fit_ ? initial_approximation() : integral_sources(free_solution()));
}

bool Problem::guess_misses_start() const {
  return !options_.guesses.empty() &&
         std::ranges::any_of(initial_approximation() - guess(),
                             [](const Term& gap) { return !gap.entries().empty(); });
}

Tape Problem::tape_of(ex SplitEquation::*part) const {
  GiNaC::exvector outputs;
  for (const SplitEquation& equation : equations_) {
    const ex& whole = equation.*part;
    ex& output = outputs.emplace_back(equation.over_time ? 0 : whole);
    if (!equation.over_time) continue;
    for (const ex& term : is_a<GiNaC::add>(whole) ? whole : GiNaC::lst{whole})
      output += term * elapsed_time(model_);
  }
  GiNaC::exvector inputs{model_.variable()};
  for (const Access& access : accesses_) inputs.push_back(access.expression);
  return {outputs, inputs, static_cast<std::size_t>(std::max(0, options_.order) + (has_pole() ? 1 : 0))};
}

Collector Problem::collector(ex SplitEquation::*part) const { return {*this, part}; }

TermArithmetic Problem::arithmetic() const {
  TermArithmetic arithmetic(closed_form() ? std::nullopt : std::optional(integrand_degree_),
                            fractional_powers_, rounding_);
  arithmetic.namer = namer_;
  arithmetic.within_step = substitutes_sums(options_.method);
  return with_integrals(arithmetic, model_.start_point());
}

Term Problem::trimmed(const Term& part) const {
  return options_.degree || !part.is_exact() ? part.truncated(integrand_degree_) : part;
}

Term read_through(const Access& access, const Term& u, Namer* namer) {
  try {
    Term result =
        rescale_time(derivative_operator(access.any_order(), start_value_count(access.any_order()))->apply(u),
                     to_coefficient(access.time_scale));
    for (const ex& variable : access.across) result = differentiate_across(result, variable, namer);
    return result;
  } catch (const std::domain_error& error) {
    throw TermError(access.expression, error.what());
  }
}

Terms Collector::next(const Terms& component) {
  Terms inputs{started_ ? Term() : Term(to_coefficient(problem_.model().start_point())) + monomial(1, 1)};
  started_ = true;
  for (const Access& access : problem_.accesses())
    inputs.push_back(problem_.trimmed(problem_.read(access, component[access.unknown])));
  Terms parts = expansion_.extend(inputs);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (problem_.equations()[i].over_time) parts[i] = over_time(parts[i]);
  }
  return parts;
}

Terms Collector::at(const Terms& u) {
  expansion_.restart();
  started_ = false;
  return next(u);
}

}  // namespace odeseries
