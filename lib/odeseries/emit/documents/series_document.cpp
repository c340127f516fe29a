#include "odeseries/emit/documents/series_document.h"

#include <fmt/core.h>

#include <array>

#include "odeseries/base/names.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/problems/memory_documents.h"
#include "odeseries/formula/plain_text.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/traits.h"

namespace odeseries {
namespace {

bool has_symbolic_order(const Model& model) {
  return std::ranges::any_of(model.equations(),
                             [](const Equation& equation) { return !is_a<numeric>(equation.order); });
}

/// "through t^4", or for fractional powers "below t^(5/2)".
Text final_part(const Solution& solution, int n) {
  const Model& model = solution.model();
  const Rational error = solution.error_weight(n);
  const bool cut_first = solution.cut_at && *solution.cut_at < error;
  if (!traits(model).fractional_powers() || cut_first)
    return {"through ", power_of_time(model, safe_exponent(model, cut_first ? *solution.cut_at : error - 1))};
  return {"below ", power_of_time(model, safe_exponent(model, error))};
}

bool has_provisional_terms(const Solution& solution, const Term& term, int n) {
  return !solution.meets_conditions() && solution.gains() && term.is_power_series() &&
         !term.entries().empty() && !solution.is_final(term.entries().back().basis, n);
}

bool sum_has_provisional_terms(const Solution& solution) {
  return std::ranges::any_of(solution.steps, [&](const Terms& step) {
    return std::ranges::any_of(
        step, [&](const Term& term) { return has_provisional_terms(solution, term, solution.order()); });
  });
}

/// a != k, for the divisor a - k.
Text inequality(const Coefficient& divisor) {
  std::vector<Coefficient> added;
  std::vector<Coefficient> subtracted;
  for (const Coefficient& part : divisor.monomials())
    (cln::minusp(part.scale()) ? subtracted : added).push_back(part);
  return {relation(expanded_formula(Coefficient::sum(added)),
                   "!=", expanded_formula(-Coefficient::sum(subtracted)))};
}

Text is_positive(const Formula& formula) { return {relation(formula, ">", Formula::integer(0))}; }

void add_assumptions(const Solution& solution, std::vector<Text>& remarks) {
  const Assumptions assumed = solution.assumptions();
  std::vector<Text> distinct;
  std::ranges::transform(assumed.nonzero, std::back_inserter(distinct), inequality);
  if (!distinct.empty())
    remarks.push_back(
        Text{solution.meets_conditions() ? "It is assumed that " : "The rates are assumed distinct: "} +
        listed(distinct) + Text{"."});
  std::vector<Text> needed;
  for (const Coefficient& symbol : assumed.positive_for_conditions)
    needed.push_back(is_positive(coefficient_formula(symbol)));
  std::ranges::transform(assumed.nonzero_for_conditions, std::back_inserter(needed), inequality);
  if (!needed.empty())
    remarks.push_back(Text{"To meet the conditions, it is assumed that "} + listed(needed) + Text{"."});
  for (const Coefficient& radicand : assumed.positive)
    remarks.push_back(Text{"It is assumed that "} +
                      is_positive(factored_formula(radicand.scaled(1 / cln::abs(radicand.scale())))) +
                      Text{"."});
}

/// The options that `check` needs to read this output back; empty where its defaults will do.
std::string options_to_record(const Solution& solution, Show show) {
  const SeriesOptions& options = solution.options();
  const Model& model = solution.model();
  std::string flags;
  if (options.degree) flags += fmt::format(" --degree {}", *options.degree);
  if (traits(model).boundary)
    flags += solution.meets_conditions() ? " --boundary each" : " --boundary constants";
  if (options.diagonal) flags += " --linear diagonal";
  if (options.exact_sources) flags += " --exact-sources";
  if (options.as_written) flags += " --as-written";
  if (options.spread_source) flags += " --modified series";
  std::vector<std::string> controls =
      mapped<std::string>(options.controls.empty() ? options.controls : controls_of(model, options),
                          [](const ex& control) { return plain(control); });
  for (const Equation& equation : options.hbars.empty() ? std::vector<Equation>() : model.equations())
    controls.push_back(equation.unknown.get_name() + '=' + plain(hbar_of(options, equation.unknown)));
  if (controls.empty() && row_of(options.method).takes(MethodRow::hbar)) controls = {plain(options.hbar)};
  if (!controls.empty()) flags += " --hbar '" + joined(controls, ", ") + "'";
  for (const Equation& equation : model.equations()) {
    const auto text_in = [&](const GiNaC::exmap& given) {
      return plain(model_formula(model, given.at(equation.unknown)));
    };
    const std::string& name = equation.unknown.get_name();
    if (options.operators.contains(equation.unknown))
      flags += fmt::format(" --linear \"{}\"", text_in(options.operators));
    if (options.auxiliary.contains(equation.unknown))
      flags += fmt::format(" --auxiliary '{} = {}'", name, text_in(options.auxiliary));
    if (options.modified.contains(equation.unknown))
      flags += fmt::format(" --modified '{} = {}'", name, text_in(options.modified));
    if (options.guesses.contains(equation.unknown))
      flags += fmt::format(" --guess '{} = {}'", name, plain(options.guesses.at(equation.unknown)));
  }
  // A sum without provisional terms is the solution's own series, which check tries first.
  const bool plain_sum = !iterates(options.method) && options.method != Method::oham &&
                         !solution.closed_form() && solution.gains() && !sum_has_provisional_terms(solution);
  if (flags.empty() && (show == Show::sum ? plain_sum : solution.has_adomian_components())) return "";
  return fmt::format("options: --method {} --order {}{}", method_key(options.method), options.order, flags);
}

/// The part of step n that is written plainly, and the provisional terms of an iterate, which stand in
/// brackets.
std::array<Term, 2> shown_parts(const Solution& solution, const Term& term, int n) {
  if (!iterates(solution.method()) || !has_provisional_terms(solution, term, n)) return {term, {}};
  std::vector<Term::Entry> final;
  std::vector<Term::Entry> provisional;
  for (const Term::Entry& entry : term.entries())
    (solution.is_final(entry.basis, n) ? final : provisional).push_back(entry);
  return {Term(final, std::nullopt), Term(provisional, std::nullopt)};
}

/// Which terms are final, in a series from the start.
std::vector<Text> finality_remarks(const Solution& solution) {
  const Model& model = solution.model();
  const int order = solution.order();
  std::vector<Text> remarks;
  if (solution.cut_at) {
    const Text reach{power_of_time(model, *solution.cut_at)};
    const Text cause =
        solution.options().degree
            ? Text{"Terms are truncated after "}
            : Text{"An integrand is no polynomial in ", variable_formula(model), ", so it is expanded about ",
                   relation(variable_formula(model), "=", to_formula(model.start_point())),
                   " and terms are kept through "};
    remarks.push_back(cause + reach +
                      Text{fmt::format(" (degree {}).", plain(ex(numeric(*solution.cut_at))))});
  }
  if (!solution.gains()) {
    remarks.push_back(
        {std::string(iterates(solution.method()) ? "These are iterates, not components. The next"
                                                 : "A further component") +
         " may change any coefficient that the start values do not fix, so no term is final."});
    if (solution.cut_at && traits(model).fredholm)
      remarks.push_back(
          {"Under a Fredholm integral, every coefficient depends on that degree, and means nothing unless "
           "the expansion converges over the whole interval."});
    return remarks;
  }
  if (iterates(solution.method()) && !solution.closed_form()) {
    remarks.push_back(Text{fmt::format("These are iterates, not components. Iterate {} is final ", order)} +
                      final_part(solution, order) +
                      Text{sum_has_provisional_terms(solution)
                               ? "; the terms in the closing bracket of an iterate are provisional."
                               : "."});
  } else if (iterates(solution.method())) {
    remarks.push_back(
        Text{fmt::format("These are iterates, not components. Iterate {} agrees with the solution ", order)} +
        final_part(solution, order) + Text{"."});
  } else if (!solution.options().auxiliary.empty()) {
    remarks.push_back(
        {"With an auxiliary function, each order changes the earlier powers, so no term is final."});
  } else if (solution.revises_terms() && solution.method() == Method::oham) {
    remarks.push_back({"With these constants, each order changes the earlier powers, so no term is final."});
  } else if (solution.revises_terms()) {
    remarks.push_back({"Unless ", relation(Formula::symbol("hbar"), "=", Formula::integer(-1)),
                       ", each order changes the earlier powers, so no term is final."});
  } else if (solution.cut_at || sum_has_provisional_terms(solution)) {
    remarks.push_back(
        Text{"The sum is exact "} + final_part(solution, order) +
        Text{sum_has_provisional_terms(solution) ? "; its higher terms are provisional." : "."});
  }
  if (!remarks.empty() && has_symbolic_order(model))
    remarks.push_back({"Powers are compared with each symbolic order taken as 1."});
  return remarks;
}

std::vector<Text> remarks_under_conditions(const Solution& solution) {
  const Model& model = solution.model();
  std::vector<Text> remarks{{iterates(solution.method())
                                 ? "These are iterates, not components. Each meets the conditions, and the "
                                   "next may change every coefficient, so no term is final."
                                 : std::string("Each partial sum ") +
                                       (is_modified(solution.options()) ? "after the first " : "") +
                                       "meets the conditions. A further component may change every "
                                       "coefficient, so no term is final."}};
  if (const std::optional<int> degree = solution.options().degree) {
    remarks.push_back({"Integrands are expanded about ",
                       relation(variable_formula(model), "=", to_formula(model.start_point())),
                       " and cut, so that the terms end at ", power_of_time(model, *degree),
                       ". Every coefficient depends on that degree."});
  }
  return remarks;
}

Text missing_values_remark(const Model& model) {
  std::vector<Text> names;
  for (const PointValue& value : missing_values(model))
    names.push_back({relation(to_formula(model.missing_start_values()[names.size()]), "=",
                              to_formula(value.expression))});
  std::vector<Text> far;
  for (const Condition& condition : far_conditions(model))
    far.push_back({relation(to_formula(condition.left), "=", to_formula(condition.right))});
  return Text{"Here "} + listed(names) +
         Text{names.size() == 1 ? " is" : " are", " left open, to be fitted to "} + listed(far) +
         Text{
             ". A fitted value changes with the order, so as a number no coefficient that holds one is "
             "final."};
}

}  // namespace

std::vector<Text> series_remarks(const Solution& solution) {
  const bool each = solution.meets_conditions();
  const bool ends = !solution.options().modified.empty() && solution.order() > 0 &&
                    (!each || solution.closed_form()) &&
                    std::ranges::all_of(solution.steps[1], &Term::is_zero);
  std::vector<Text> remarks =
      ends   ? std::vector<Text>{{"The noise terms cancel, so the second component and all later ones are "
                                    "zero, and the first solves the problem exactly."}}
      : each ? remarks_under_conditions(solution)
             : finality_remarks(solution);
  if (!each && traits(solution.model()).boundary) remarks.push_back(missing_values_remark(solution.model()));
  if (solution.guess_misses_start()) {
    remarks.push_back(
        {each
             ? "A guess does not meet the conditions, so a solution of L u = 0 was added to it."
             : "A guess does not meet the start values, so its first terms were replaced by those that do."});
  }
  std::ranges::copy(memory_remarks(solution), std::back_inserter(remarks));
  add_assumptions(solution, remarks);
  return remarks;
}

Document series_document(const StyledSeries& series, const OutputOptions& options,
                         const std::vector<std::string>& reserved) {
  const Solution& solution = series.solution();
  const Model& model = solution.model();
  Document document = document_for(model);
  if (const std::string recorded = options_to_record(solution, options.show); !recorded.empty())
    document.add(Document::Comment{recorded});

  Document::Equations equations;
  std::vector<Term> parts;
  const auto add = [&](const Formula& left, const Term& term, int n, const std::string& label) {
    equations.lines.push_back({left, left, label});
    std::ranges::copy(shown_parts(solution, term, n), std::back_inserter(parts));
  };
  for (std::size_t i = 0; i < solution.unknown_count(); ++i) {
    const std::string label = method_key(solution.method()) + ':' + unknown_name(model, i);
    if (options.show == Show::sum) add(function_formula(model, i), solution.sum(i), solution.order(), label);
    for (int n = 0; options.show != Show::sum && n <= solution.order(); ++n)
      add(component_formula(model, i, Formula::integer(n)), solution.steps[n][i], n,
          fmt::format("{}:{}", label, n));
  }
  ShortForm form = series.written(parts, options.digits, options.format == Format::latex, reserved);
  for (std::size_t k = 0; k < equations.lines.size(); ++k) {
    const Formula& provisional = form.formulas[2 * k + 1];
    equations.lines[k].right = Formula::sum(
        {form.formulas[2 * k], provisional.is_number("0") ? provisional : Formula::bracket(provisional)});
  }
  equations.packed =
      series.style() == Style::recursive && options.show != Show::sum && !form.definitions.empty();
  document.add(Document::Defined{std::move(equations), std::move(form.definitions)});
  for (const Text& remark : series_remarks(solution)) document.add(Document::Remark{remark});
  return document;
}

Document polynomials_document(ShortForm polynomials, const std::vector<std::string>& parameters) {
  Document::Equations equations;
  for (const Formula& polynomial : polynomials.formulas) {
    const auto n = std::ssize(equations.lines);
    equations.lines.push_back({Formula::component(Formula::notation("A", "A"), Formula::integer(n)),
                               polynomial, fmt::format("A:{}", n)});
  }
  return {parameters, {Document::Defined{equations, std::move(polynomials.definitions)}}};
}

}  // namespace odeseries
