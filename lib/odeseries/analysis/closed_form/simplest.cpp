#include "odeseries/analysis/closed_form/simplest.h"

#include "odeseries/algebra/constants/identities.h"
#include "odeseries/analysis/closed_form/power_series.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

/// With exp(a) exp(b) as exp(a + b), where that is shorter.
ex with_one_exponential(const ex& e) {
  if (!is_a<GiNaC::mul>(e)) return e;
  ex exponent = 0;
  ex rest = 1;
  for (const ex& factor : e) {
    const bool raised = is_a_power(factor);
    const ex base = raised ? factor.op(0) : factor;
    calls(base, Builtin::Family::exponential) ? exponent += base.op(0) * (raised ? factor.op(1) : 1)
                                              : rest *= factor;
  }
  return shorter(rest * GiNaC::exp(shorter(exponent, factored(to_coefficient(exponent)))), e);
}

/// Factored, term by term, or by the functions of the variable with their weights factored.
ex shortest_layout(const Coefficient& value, const GiNaC::symbol& variable) {
  constexpr std::size_t most_monomials = 60;  // Past this no layout is short, and factoring is slow.
  if (value.numerator().size() > most_monomials) return to_ex(value);
  std::map<ex, Coefficient, GiNaC::ex_is_less> weights;
  ex terms = 0;
  for (const Coefficient& monomial : value.monomials()) {
    const ex whole = to_ex(monomial);
    terms += with_one_exponential(whole);
    ex varying = 1;
    for (const ex& factor :
         is_a<GiNaC::mul>(whole) ? GiNaC::exvector(whole.begin(), whole.end()) : GiNaC::exvector{whole})
      varying *= factor.has(variable) ? factor : 1;
    const Coefficient own = to_coefficient(varying);
    Coefficient& weight = weights[to_ex(own.scaled(1 / own.scale()))];
    weight = weight + monomial / own.scaled(1 / own.scale());
  }
  ex gathered = 0;
  for (const auto& [varying, weight] : weights) gathered += with_one_exponential(factored(weight) * varying);
  return shorter(shorter(gathered, terms), with_one_exponential(factored(value)));
}

/// With the calls that vary replaced, the outermost first, by what `rule` makes of their name and argument.
ex rewritten(const ex& e, const GiNaC::symbol& variable,
             const std::function<std::optional<ex>(const std::string&, const ex&)>& rule) {
  GiNaC::exmap values;
  for (const ex& call : parts_of({e}, builtin_of)) {
    if (const auto value = call.has(variable) ? rule(builtin_of(call)->name, call.op(0)) : std::nullopt)
      values[call] = *value;
  }
  return substituted(e, values);
}

/// Tangents by the double angle, and waves without a constant in their arguments.
ex in_plain_functions(const ex& e, const GiNaC::symbol& variable) {
  return rewritten(e, variable, [&](const std::string& name, const ex& u) -> std::optional<ex> {
    if (name == "tanh") return (GiNaC::exp(2 * u) - 1) / (GiNaC::exp(2 * u) + 1);
    if (name == "tan") return (1 - GiNaC::cos(2 * u)) / GiNaC::sin(2 * u);
    if ((name != "sin" && name != "cos") || u.diff(variable).has(variable)) return std::nullopt;
    const ex phase = u.subs(variable == 0);
    const ex rest = (u - phase).expand();
    return name == "sin" ? GiNaC::sin(rest) * GiNaC::cos(phase) + GiNaC::cos(rest) * GiNaC::sin(phase)
                         : GiNaC::cos(rest) * GiNaC::cos(phase) - GiNaC::sin(rest) * GiNaC::sin(phase);
  });
}

Coefficient without_squared_sines(Coefficient value) {
  for (const Generator& generator : value.generators()) {
    const Builtin* function = builtin_of(generator.value());
    if (function == &builtin_named("sin") || function == &builtin_named("sinh"))
      value = without_square(without_square(value, generator.value()).inverse(), generator.value()).inverse();
  }
  return value;
}

struct InArguments : GiNaC::map_function {
  explicit InArguments(const GiNaC::symbol& by) : variable(by) {}
  ex operator()(const ex& e) override {
    if (builtin_of(e) != nullptr) return builtin_of(e)->at(simplest(e.op(0), variable));
    return is_a_power(e) && !is_integer(e.op(1)) ? GiNaC::pow(simplest(e.op(0), variable), e.op(1))
                                                 : e.map(*this);
  }
  const GiNaC::symbol& variable;
};

}  // namespace

ex simplest(const ex& e, const GiNaC::symbol& variable) {
  if (!e.has(variable) || is_symbol(e)) return e;
  const ex given = tried([&] { return std::optional(InArguments(variable)(e)); }).value_or(e);
  ex best = with_one_exponential(given);
  const auto offer = [&](const std::function<Coefficient()>& form) {
    if (const auto layout =
            tried([&] { return std::optional(InArguments(variable)(shortest_layout(form(), variable))); }))
      best = shorter(best, *layout);
  };
  const auto in_hyperbolic = [](const std::string& name, const ex& u) {
    return name == "exp" ? std::optional<ex>(GiNaC::cosh(u) + GiNaC::sinh(u)) : std::nullopt;
  };
  offer([&] { return to_coefficient(given); });
  offer([&] { return without_squared_sines(to_coefficient(in_plain_functions(given, variable))); });
  offer([&] { return without_squared_sines(to_coefficient(rewritten(best, variable, in_hyperbolic))); });
  return best;
}

}  // namespace odeseries
