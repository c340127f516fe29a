#include "odeseries/analysis/closed_form/views.h"

#include <set>

#include "odeseries/algebra/constants/approximation.h"
#include "odeseries/algebra/constants/zero_test.h"
#include "odeseries/analysis/closed_form/families.h"
#include "odeseries/analysis/closed_form/simplest.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/structure.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

/// The same function as a series in log(t/start).
PowerSeries in_logarithm(const PowerSeries& series, const ex& start) {
  const Term elapsed = series.alike(start * (GiNaC::exp(PowerSeries::z()) - 1));
  Term total;
  for (int n = series.degree; n >= 0; --n)
    total = (total * elapsed + Term(series[n])).truncated(series.degree);
  return {total, series.degree};
}

GiNaC::exvector multipliers_of(const Model& model) {
  const GiNaC::symbol& t = model.variable();
  const GiNaC::exvector unknowns = unknowns_of(model);
  GiNaC::exvector multipliers;
  if (!model.start_point().is_zero()) multipliers = {t, 1 / t, GiNaC::pow(t, 2), GiNaC::pow(t, 3)};
  for (const ex& call : in_text_order(parts_of(right_sides_of(model), builtin_of))) {
    if (!calls(call, Builtin::Family::exponential) || !call.has(t) ||
        contains_any(call, {unknowns.begin(), unknowns.end()}))
      continue;
    const ex exponent = call.op(0) - call.op(0).subs(t == model.start_point());
    multipliers.insert(multipliers.end(), {GiNaC::exp(exponent), GiNaC::exp(-exponent)});
  }
  return multipliers;
}

/// The functions that may stand in for a call of this one, each with its inverse.
std::vector<std::pair<const char*, const char*>> stand_ins_for(const Builtin& function) {
  if (function.family == Builtin::Family::circular || &function == &builtin_named("tan"))
    return {{"cos", "acos"}, {"sin", "asin"}, {"tan", "atan"}};
  if (function.family == Builtin::Family::exponential) return {{"exp", "log"}};
  if (function.family == Builtin::Family::logarithm) return {{"log", "exp"}};
  if (&function == &builtin_named("atan")) return {{"atan", "tan"}};
  return {};
}

/// For the new unknown function(c(t) y^power).
std::optional<ChangedUnknown> changed(const Model& model, const ex& argument, const Builtin& function,
                                      const Builtin& inverse) {
  const Equation& equation = model.equations()[0];
  const GiNaC::symbol& y = equation.unknown;
  const GiNaC::symbol& t = model.variable();
  const Coefficient power = to_coefficient(argument.diff(y) * y / argument);
  const Coefficient first = to_coefficient(equation.start_values[0]);
  if (!power.is_number() || (power != 1 && (!first.is_constant() || may_vanish(first)))) return std::nullopt;
  const int sign = power == 1 ? 1 : sign_of(first);
  const GiNaC::symbol& v = named_symbol("_changed");
  const ex value = function.at(argument);
  const ex old = sign * GiNaC::pow(inverse.at(v) / argument.subs(y == sign), 1 / to_ex(power));
  const ex rate = substituted(value.diff(t) + value.diff(y) * equation.right_side,
                              {{value, v}, {argument, inverse.at(v)}, {y, old}});
  const ex start = substituted(value, {{y, equation.start_values[0]}, {t, model.start_point()}});
  const ex plain_rate = to_ex(to_coefficient(rate));
  // A change that leaves a root or a call of the new unknown has gained nothing.
  if (contains(plain_rate, [&](const ex& part) {
        return part.has(v) && (builtin_of(part) || (is_a_power(part) && !is_integer(part.op(1))));
      }))
    return std::nullopt;
  return ChangedUnknown{Model(t, {{y, plain_rate.subs(v == y), {start}}}, model.start_point()),
                        old.subs(v == y)};
}

}  // namespace

std::optional<ex> sum_in_some_view(const Model& model, const PowerSeries& series, bool widely) {
  const GiNaC::symbol& z = PowerSeries::z();
  const GiNaC::symbol& t = model.variable();
  const ex& start = model.start_point();
  // What the views can find has few constants, each to a low power. With more, they are slow to fail.
  constexpr std::size_t most_monomials_a_term = 4;
  const bool is_small = series.term.monomial_count() <= most_monomials_a_term * (series.degree + 1);
  const auto in_either_variable = [&](const PowerSeries& own) {
    std::optional<ex> guess = elementary_sum(own);
    if (guess) guess = simplest(guess->subs(z == t - start), t);
    if (start.is_zero() || !is_small) return guess;
    if (const std::optional<ex> other = elementary_sum(in_logarithm(own, start))) {
      const ex in_time = simplest(other->subs(z == GiNaC::log(t / start)), t);
      guess = guess ? shorter(*guess, in_time) : in_time;
    }
    return guess;
  };
  if (std::optional<ex> guess = in_either_variable(series); guess || !widely || !is_small) return guess;
  for (const ex& multiplier : multipliers_of(model)) {
    const auto guess = tried([&] {
      return in_either_variable({series.term * series.alike(multiplier.subs(t == start + z)), series.degree});
    });
    if (guess) return *guess / multiplier;
  }
  for (const int power : {2, 3}) {
    if (!series[0].is_constant() || may_vanish(series[0])) break;
    const int sign = sign_of(series[0]);
    if (const auto guess = in_either_variable(series.mapped(GiNaC::pow(sign * PowerSeries::v(), power))))
      return sign * GiNaC::pow(*guess, numeric(1, power));
  }
  return std::nullopt;
}

std::vector<ChangedUnknown> changes_of_unknown(const Model& model) {
  std::vector<ChangedUnknown> changes;
  const Equation& equation = model.equations()[0];
  if (model.equations().size() > 1 || !equation.order.is_equal(1) || !traits(model).ordinary() ||
      traits(model).boundary)
    return changes;
  std::set<std::pair<std::string, std::string>> seen;
  for (const ex& call : in_text_order(parts_of({equation.right_side}, builtin_of))) {
    if (!call.has(equation.unknown)) continue;
    for (const auto& names : stand_ins_for(*builtin_of(call))) {
      if (!seen.emplace(names.first, plain(call.op(0))).second) continue;
      if (auto change = tried([&] {
            return changed(model, call.op(0), builtin_named(names.first), builtin_named(names.second));
          }))
        changes.push_back(std::move(*change));
    }
  }
  return changes;
}

}  // namespace odeseries
