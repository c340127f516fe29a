#include "odeseries/methods/styles/styled_series.h"

#include "odeseries/formula/tidy.h"
#include "odeseries/methods/problem.h"
#include "odeseries/model/canonical.h"
#include "odeseries/model/traits.h"
#include "odeseries/model/wording.h"

namespace odeseries {
namespace {

/// With the unknown pulled out of the terms that it divides, which leaves its rate per head as one part.
ex per_capita(const ex& forcing, const ex& unknown) {
  CanonicalOrder order;
  ex rate = 0;
  ex others = 0;
  for (const ex& term : order.terms(forcing)) {
    const bool divisible = std::ranges::any_of(order.factors(term).powers, [&](const Power& power) {
      return power.base.is_equal(unknown) && power.exponent.info(GiNaC::info_flags::posint);
    });
    divisible ? rate += term / unknown : others += term;
  }
  return is_a<GiNaC::add>(rate) ? unknown * kept_together(rate) + others : forcing;
}

/// The equation's forcing with the author's abbreviations, as far as they are whole in it.
ex abbreviated_forcing(const Problem& problem, std::size_t i) {
  const ex& forcing = problem.equations()[i].forcing;
  const ex& written = Wording::of(problem.model()).abbreviated[i].right_side;
  if (forcing.is_equal(problem.model().equations()[i].right_side)) return written;
  GiNaC::exmap names;
  for (const ex& part : in_text_order(parts_of({written}, is_abbreviation)))
    names.emplace(without_abbreviations(part), part);
  return substituted(forcing, names);
}

std::vector<GiNaC::exvector> forms_of(const Problem& problem, bool abbreviated) {
  std::vector<GiNaC::exvector> all;
  for (const SplitEquation& equation : problem.equations()) {
    const ex written = abbreviated ? abbreviated_forcing(problem, all.size()) : equation.forcing;
    GiNaC::exvector forms{written, per_capita(written, problem.model().equations()[all.size()].unknown)};
    if (!contains(written, is_abbreviation))
      forms.push_back(equation.source - equation.remainder - equation.nonlinear);
    all.push_back(forms);
  }
  return all;
}

std::vector<Coefficient> coefficients_in(const std::vector<Term>& terms) {
  std::vector<Coefficient> coefficients;
  for (const Term& term : terms) {
    for (const Term::Entry& entry : term.entries()) coefficients.push_back(entry.coefficient);
  }
  return coefficients;
}

Subject subject_of(const Problem& problem, bool abbreviated) {
  const auto by_order = std::make_shared<std::map<int, Problem>>();
  return {
      forms_of(problem, abbreviated),
      [&problem, by_order](const std::shared_ptr<Namer>& namer, const GiNaC::exvector& forms, int order) {
        SeriesOptions options = problem.options();
        options.order = problem.closed_form() || problem.meets_conditions() ? (order + 1) / 2 : order;
        options.progress = nullptr;
        if (substitutes_sums(options.method) && !problem.closed_form() && problem.gains() && !options.degree)
          options.degree = cln::cl_I_to_int(cln::ceiling1(problem.error_weight(order)));
        std::vector<Term> terms;
        for (const Terms& step :
             solve(by_order->try_emplace(order, problem.model(), options).first->second, namer, forms).steps)
          terms.insert(terms.end(), step.begin(), step.end());
        return coefficients_in(terms);
      }};
}

}  // namespace

std::set<std::string> names_in_use(const Model& model, const SeriesOptions& options) {
  std::set<std::string> names = Wording::of(model).names;
  for (const GiNaC::symbol& parameter : parameters_of(model, options)) names.insert(parameter.get_name());
  for (const ex& variable : variables_of(model)) names.insert(name_of(variable));
  std::ranges::copy(unspecified_functions(model), std::inserter(names, names.end()));
  return names;
}

StyledSeries::StyledSeries(const Model& model, const SeriesOptions& options, Style style) : style_(style) {
  if (style == Style::compact && traits(model).space) {
    SeriesOptions sample = options;
    sample.order = std::min(options.order, substitutes_sums(options.method) ? 2 : 3);
    sample.progress = nullptr;
    shorten(model, sample);
    if (StyledSeries(model, sample, Style::expanded).size() <= size()) style_ = Style::expanded;
    styler_.reset();
  }
  if (style_ == Style::expanded) {
    solution_ = std::make_shared<const Solution>(solve(model, options));
  } else {
    shorten(model, options);
  }
}

long StyledSeries::size() const {
  std::vector<Term> terms;
  for (const Terms& step : solution_->steps) terms.insert(terms.end(), step.begin(), step.end());
  return size_of(written(terms, {}, true));
}

void StyledSeries::shorten(const Model& model, const SeriesOptions& options) {
  const Problem problem(model, as_solved(model, options));
  const auto compute = [&](bool abbreviated) {
    styler_ = std::make_shared<const Styler>(subject_of(problem, abbreviated), style_);
    solution_ = std::make_shared<const Solution>(solve(problem, styler_->namer(), styler_->forms()));
  };
  if (Wording::of(model).abbreviated.empty()) {
    compute(false);
    return;
  }
  try {
    compute(true);
  } catch (const InputError&) {
    // An abbreviation can hide a factor that cancels, as in x/g with g = x*(1 + y), starting at x = 0.
    compute(false);
  }
}

ShortForm StyledSeries::written(const std::vector<Term>& terms, const Digits& digits, bool typeset,
                                const std::vector<std::string>& reserved) const {
  const Formula time = elapsed_formula(solution_->model());
  ShortForm form;
  if (!styler_) {
    const SpaceForm* space = solution_->space_form();
    for (const Term& term : terms)
      form.formulas.push_back(space != nullptr ? space->formula(term, time, digits)
                                               : term_formula(term, time, digits));
    return form;
  }
  const Model& model = solution_->model();
  std::set<std::string> taken = names_in_use(model, solution_->options());
  taken.insert(reserved.begin(), reserved.end());
  std::set<std::string> start_symbols;
  for (const Equation& equation : model.equations()) {
    if (!equation.start_values.empty() && is_symbol(equation.start_values[0]))
      start_symbols.insert(name_of(equation.start_values[0]));
  }
  Lettering lettering(taken, start_symbols);
  lettering.hats = typeset;
  form = styler_->written(coefficients_in(terms), lettering);
  auto coefficient = form.formulas.begin();
  std::vector<Formula> sums;
  for (const Term& term : terms) {
    std::vector<Formula> parts;
    for (const Term::Entry& entry : term.entries()) {
      parts.push_back(with_factors(digits ? with_decimals(*coefficient, *digits) : *coefficient,
                                   basis_factors(entry.basis, time)));
      ++coefficient;
    }
    sums.push_back(Formula::sum(std::move(parts)));
  }
  form.formulas = std::move(sums);
  return form;
}

}  // namespace odeseries
