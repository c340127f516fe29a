// The methods that find the solution's own power series.
#include <cctype>

#include "odeseries/algebra/removable.h"
#include "odeseries/base/names.h"
#include "odeseries/emit/documents/derivation/derivation.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/classes/integrals.h"
#include "odeseries/model/classes/space.h"
#include "odeseries/model/distribution.h"

namespace odeseries {

namespace {

/// The series runs in this power of the time.
ex step_of(const Model& model) { return traits(model).fractional ? model.equations()[0].order : 1; }

/// The two sides of an equation, with its highest derivative on the left. They are as they were typed if that
/// saves a quotient.
std::pair<ex, ex> sides_of(const Model& model, std::size_t i, const OperatorForm::Equation& parts) {
  const Equation& equation = model.equations()[i];
  const ex top = derivative(equation.unknown, equation.order);
  if (is_typed_solved(model, i)) return {parts.linear, parts.forcing};
  CanonicalOrder order;
  ex left = 0;
  ex right = 0;
  for (const ex& term : distributed(parts.written, {top}, order)) (term.has(top) ? left : right) += term;
  return {left, -right};
}

/// What the derivative of the series' own order does to t^(power * step), apart from lowering it by a step.
ex fractional_factor(const Model& model, const ex& power) {
  const ex step = step_of(model);
  if (model.derivative_kind() == api::Derivative::caputo)
    return GiNaC::tgamma(step * power + 1) / GiNaC::tgamma(step * (power - 1) + 1);
  ex product = 1;
  for (std::size_t k = 0; k < model.equations()[0].start_values.size(); ++k) product *= step * power - k;
  return product;
}

Formula across_space(const Access& access, const Formula& function) {
  return access.across.empty()
             ? function
             : Formula::partial(function,
                                mapped<Formula>(access.across, [](const ex& x) { return to_formula(x); }));
}

}  // namespace

void Derivation::taylor() {
  const ex& order = model_.equations()[0].order;
  document_.say({"Let ", notation_.component(0, n_), " be the term of ", unknown_formula(model_, 0), " in ",
                 Formula::power(elapsed_formula(model_),
                                Formula::product({n_, is_integer(order) ? one_ : to_formula(order)})),
                 ". The start values give the first terms. Equating powers on the two sides of"});
  display("operator", [&](std::size_t /*i*/, const auto& equation) {
    return Lines{{formula(equation.linear), formula(equation.forcing)}};
  });
  document_.say({"gives each further term from the earlier ones."});
}

void Derivation::differential_transform() {
  const Formula k = notation_.letter({"k", "n", "m", "kappa"});
  const ex index = named_symbol(k.text());
  const bool reduced = traits(model_).space;
  const bool fractional = traits(model_).fractional;
  const auto letters = mapped<Formula>(model_.equations(), [&](const Equation& equation) {
    const std::string name = equation.unknown.get_name();
    std::string capital = name;
    capital[0] = static_cast<char>(std::toupper(name[0]));
    const bool looks_right = is_greek(capital) == is_greek(name) && capital != "Gamma" && capital != "D";
    if (capital == name && !reduced) return Formula::symbol(name);
    return notation_.new_letter({looks_right ? capital : "U", "U", "V", "W", "Y", "Z"});
  });
  const auto member = [&](std::size_t i, const Formula& at) {
    return reduced ? Formula::component(letters[i], at) : Formula::call(letters[i], {at});
  };
  const auto of_access = [&](const Access& access, const Formula& at,
                             const std::function<Formula(int)>& shifted) {
    const bool is_whole = is_integer(access.any_order());
    std::vector<Formula> factors;
    if (!is_whole) factors.push_back(to_formula(fractional_factor(model_, index + 1), {index}));
    for (int j = 1; j <= access.order; ++j) factors.push_back(shifted(j));
    if (!access.time_scale.is_equal(1))
      factors.push_back(
          Formula::power(to_formula(access.time_scale), Formula::product({to_formula(step_of(model_)), at})));
    const Formula value = across_space(access, member(access.unknown, shifted(is_whole ? access.order : 1)));
    if (!is_whole && factors[0].is(Formula::Kind::quotient))
      return weighted_phrase(Formula::product(factors), value);
    factors.push_back(value);
    return Formula::product(factors);
  };
  Sequences sequences(model_, notation_, {index, true, of_access});

  const Formula power =
      Formula::power(elapsed_formula(model_), Formula::product({to_formula(step_of(model_)), k}));
  document_.say({std::string("The ") + (fractional ? "fractional " : "") + (reduced ? "reduced " : "") +
                     "differential transform ",
                 member(0, k), " of ", function_formula(model_, 0), " is its coefficient of ", power,
                 ", so the inverse transform is"});
  display(
      "inverse",
      [&](std::size_t i, const auto& /*equation*/) {
        return Lines{{unknown_formula(model_, i), infinite_sum(k, Formula::product({member(i, k), power}))}};
      },
      true);
  document_.say(
      {"A product is transformed into a convolution, and a derivative into a shift of the index. So for "
       "every ",
       k, " from 0 on,"});
  display("recurrence", [&](std::size_t i, const auto& equation) {
    const auto [left, right] = sides_of(model_, i, equation);
    const Formula first = sequences.coefficient(left, index);
    return Lines{{first, sequences.coefficient(right, index)}};
  });
  state_rules(sequences, {"with"});
  if (!has_derivatives()) return;
  document_.say({"The start values give"});
  display(
      "",
      [&](std::size_t i, const auto& /*equation*/) {
        const GiNaC::exvector& values = model_.equations()[i].start_values;
        Lines lines;
        for (int j = 0; j < (fractional ? 1 : std::ssize(values)); ++j)
          lines.push_back({member(i, Formula::integer(j)), formula(values[j] / GiNaC::factorial(ex(j)))});
        return lines;
      },
      true);
  document_.say({"The recurrence gives each further value from the earlier ones, and component ", k, " is ",
                 Formula::product({member(0, k), power}), "."});
}

/// See Abu Arqub, "Series solution of fuzzy differential equations under strongly generalized
/// differentiability", and El-Ajou, Abu Arqub and Momani, "Approximate analytical solution of the nonlinear
/// fractional KdV-Burgers equation".
void Derivation::residual_power_series() {
  constexpr int most_shown = 3;
  const Formula k = notation_.letter({"k", "m", "kappa"});
  const bool fractional = traits(model_).fractional;
  const bool is_caputo = model_.derivative_kind() == api::Derivative::caputo;
  const ex step = step_of(model_);
  const ex n = named_symbol(n_.text());
  const Formula time = elapsed_formula(model_);
  const auto coefficient = [&](std::size_t i, const Formula& at) {
    return Formula::component(notation_.per_equation("c", i), at);
  };
  // Papers divide by this, so that a coefficient is a repeated derivative.
  const auto scale = [&](const ex& power) -> ex {
    return fractional && is_caputo ? GiNaC::tgamma(step * power + 1) : ex(1);
  };
  const auto order_of = [&](std::size_t i) { return fractional ? 1 : to_int(model_.equations()[i].order); };
  const auto residual = [&](std::size_t i, const Formula& at) {
    return Formula::component(notation_.per_equation("Res", i), at);
  };
  const auto truncated = [&](std::size_t i, const Formula& at) {
    return Formula::component(notation_.per_equation("S", i), at);
  };

  document_.say({"Truncate the power series of each unknown after term ", k, ","});
  display("truncated", [&](std::size_t i, const auto& /*equation*/) {
    const Formula term = Formula::fraction(
        {coefficient(i, n_), Formula::power(time, to_formula(step * n, {n}))}, {to_formula(scale(n), {n})});
    return Lines{{truncated(i, k), finite_sum(n_, zero_, k, term)}};
  });
  document_.say({"and put the truncated series into the equations, which leaves the residual functions"});
  std::map<std::string, Formula> sums;
  for (std::size_t i = 0; i < solution_.unknown_count(); ++i)
    sums.emplace(unknown_name(model_, i), truncated(i, k));
  display("residual", [&](std::size_t i, const auto& equation) {
    return Lines{{residual(i, k), formula(equation.whole).renamed(sums)}};
  });
  if (has_derivatives()) {
    document_.say({"The start values give"});
    display(
        "",
        [&](std::size_t i, const auto& equation) {
          Lines lines;
          for (int j = 0; j < order_of(i); ++j)
            lines.push_back({coefficient(i, Formula::integer(j)),
                             notation_.term(Term(equation.from_start.coefficient(Basis::of_power(j))))});
          return lines;
        },
        true);
  }
  const Formula at_start = relation(variable_formula(model_), "=", to_formula(model_.start_point()));
  document_.say({"Each further coefficient makes one more ",
                 fractional ? "repeated fractional derivative" : "derivative",
                 " of a residual function zero at ", at_start, "."});
  if (traits(model_).integrals || std::ranges::any_of(model_.equations(), [&](const Equation& equation) {
        return notation_.equation(index_of(equation.unknown, model_)).is_mended;
      }))
    return;

  const GiNaC::symbol z;
  std::map<std::string, Formula> names;
  GiNaC::exvector variables = space_of(model_);
  const auto series_of = [&](const Access& access) {
    const int lowered = is_integer(access.any_order()) ? access.order : 1;
    ex total = 0;
    for (int j = lowered; j <= most_shown + order_of(access.unknown); ++j) {
      const Formula name = across_space(access, coefficient(access.unknown, Formula::integer(j)));
      const std::string key = fmt::format("~{}.{:02}{}", access.unknown, j, plain(name));
      if (names.emplace(key, name).second) variables.emplace_back(named_symbol(key));
      const ex factor = lowered == 0 ? ex(1)
                        : fractional ? fractional_factor(model_, j)
                                     : GiNaC::factorial(ex(j)) / GiNaC::factorial(ex(j - lowered));
      total += named_symbol(key) / scale(j) * factor * GiNaC::pow(access.time_scale, step * (j - lowered)) *
               GiNaC::pow(z, j - lowered);
    }
    return total;
  };
  document_.say({"There, the first of those conditions are"});
  display("conditions", [&](std::size_t i, const auto& equation) {
    GiNaC::exmap values{{model_.variable(), model_.start_point() + z}};
    for (const Access& access : accesses_of(model_, {equation.whole}))
      values[access.expression] = series_of(access);
    // The k/t of a singular L meets a series without a constant term.
    ex whole = substituted(equation.linear, values);
    for (const auto& entry : names) {
      if (entry.first.starts_with(fmt::format("~{}.{:02}", i, order_of(i) - 1)) &&
          !whole.expand().is_polynomial(z))
        whole = whole.subs(named_symbol(entry.first) == 0);
    }
    whole = whole.expand() - substituted(equation.forcing, values);
    Lines lines;
    ex repeated = 1;
    for (int j = 0; j < std::min(most_shown, std::max(solution_.order() - order_of(i) + 1, 1)); ++j) {
      if (j > 0) repeated *= fractional ? fractional_factor(model_, j) : ex(j);
      const ex value = (repeated * whole.diff(z, j).subs(z == 0) / GiNaC::factorial(ex(j))).expand();
      Formula left = residual(i, Formula::integer(j + order_of(i)));
      if (j > 0) left = in_partials(model_, Formula::derivative(left, to_formula(step * j)));
      lines.push_back({relation(zero_, "=", left), to_formula(value, variables).renamed(names)});
    }
    return lines;
  });
}

}  // namespace odeseries
