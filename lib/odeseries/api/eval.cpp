#include "odeseries/algebra/conversion.h"
#include "odeseries/api/content.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/api/sweep.h"
#include "odeseries/base/limits.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/documents/sweep_documents.h"
#include "odeseries/emit/json/json.h"
#include "odeseries/emit/text/csv.h"
#include "odeseries/model/traits.h"
#include "odeseries/read/quantities.h"

namespace odeseries::api {
namespace {

struct EvalContent : ModelContent {
  EvalContent(const Model& subject, const EvalOptions& request, const Options& options)
      : ModelContent(subject, {Format::text, Format::csv, Format::latex, Format::json},
                     unless_swept(Use::eval, request.sweep), options.methods),
        asked_digits(request.digits) {
    Inputs inputs(model, options);
    const std::optional<SweptModels> swept =
        request.sweep.empty() ? std::nullopt
                              : std::optional(swept_models(model, request.sweep, Use::eval, options.methods));
    const Model& first = swept ? swept->models[0].second : model;
    const std::vector<Observable> observables = read_quantities(first, options.quantities);
    for (const Observable& observable : observables)
      std::ranges::copy(observable.constants, std::back_inserter(given_values));
    with_unknowns = is_given(request.at) || !request.unknowns.empty() || observables.empty() ||
                    std::ranges::any_of(observables, &Observable::varies);
    const Coefficient start = to_coefficient(first.start_point());
    const std::vector<Coefficient> times = !with_unknowns ? std::vector{start}
                                           : is_given(request.at) || !traits(model).boundary
                                               ? inputs.constants(request.at, "--at")
                                               : evenly_spaced(start, Inputs(first, {}).end({}, "--at"), 10);
    const Coefficient bound = inputs.constant(request.tolerance, "--tolerance");
    if (!bound.is_number() || bound.scale() < unit_at(100))
      throw InputError("the tolerance must be a positive number, 1e-100 or more");
    if (asked_digits) require_between("the number of digits", *asked_digits, 1, limits::digits);
    tolerance = bound.scale();
    EvaluationOptions precision;
    precision.digits = std::max(precision.digits, asked_digits.value_or(0));
    if (request.find_intervals && !swept && with_unknowns) precision.tolerance = tolerance;
    precision.quantities = inputs.quantities(request.unknowns);
    const auto evaluated = [&](const Model& one, const std::string& place) {
      Inputs own(one, options);
      precision.exact = own.exact();
      precision.axes = own.axes(10);
      precision.observables = read_quantities(one, options.quantities);
      Evaluation result = evaluate(one, own.approximants(request.pade, asked_digits), times, precision);
      tell({own.notes(), own.warnings()}, place);
      tell({{}, evaluation_warnings(one, result)}, place);
      for (const Text& sentence : cut_sentences(one, result)) cuts.push_back(place + plain(sentence));
      return result;
    };
    if (swept) sweep = sweep_over(*swept, evaluated);
    evaluation = sweep ? sweep->members[0].result : evaluated(model, "");
  }

  /// Throws InputError if the unknown itself was not asked for.
  std::size_t quantity_of(const GiNaC::symbol& unknown) const {
    const std::size_t index = index_of(unknown, model);
    const auto found = std::ranges::find_if(
        evaluation.quantities, [&](const Quantity& one) { return one.unknown == index && one.order == 0; });
    if (found == evaluation.quantities.end())
      throw InputError(unknown.get_name() + " was not evaluated", "name it among the unknowns");
    return found - evaluation.quantities.begin();
  }

  int digits(const OutputOptions& options) const {
    constexpr int table_digits = 10;
    constexpr int data_digits = 17;
    if (options.digits > std::max(data_digits, asked_digits.value_or(0)))
      throw InputError("the values were not computed to so many digits", "ask eval for them");
    const bool for_reading = options.format == Format::text || options.format == Format::latex;
    return options.digits.value_or(asked_digits.value_or(for_reading ? table_digits : data_digits));
  }
  Notices write(std::ostream& out, const OutputOptions& options) const override {
    if (options.format != Format::csv) {
      return {sweep ? cuts : std::vector<std::string>(), Content::write(out, options).warnings};
    }
    sweep ? write_csv(out, *sweep, digits(options)) : write_csv(out, model, evaluation, digits(options));
    return {cuts, {}};
  }
  Document document(const OutputOptions& options) const override {
    return sweep ? evaluation_document(*sweep, digits(options), with_unknowns)
                 : evaluation_document(model, evaluation, tolerance, digits(options), with_unknowns);
  }
  void json(std::ostream& out, const OutputOptions& options) const override {
    sweep ? write_json(out, *sweep, digits(options)) : write_json(out, model, evaluation, digits(options));
  }

  std::optional<int> asked_digits;
  /// False if only quantities that are single numbers were asked for.
  bool with_unknowns = true;
  /// For the outputs that have no place to say so.
  std::vector<std::string> cuts;
  Rational tolerance;
  Evaluation evaluation{};
  std::optional<Sweep<Evaluation>> sweep;
};

EvalResult::Column as_numerics(const Column& column) {
  EvalResult::Column values;
  for (const std::optional<Ball>& value : column)
    values.push_back(value ? std::optional(as_numeric(*value)) : std::nullopt);
  return values;
}

}  // namespace

EvalResult eval(const Model& model, const EvalOptions& request, const Options& options) {
  return run<EvalResult, EvalContent>(options.cancelled, model, request, options);
}

std::vector<numeric> EvalResult::times() const {
  return mapped<numeric>(content_of<EvalContent>(*this).evaluation.times,
                         [](const Ball& time) { return as_numeric(time); });
}

std::vector<std::string> EvalResult::approximants() const {
  return mapped<std::string>(content_of<EvalContent>(*this).evaluation.results,
                             [](const Evaluation::Result& result) { return result.approximant.key; });
}

EvalResult::Column EvalResult::values(const GiNaC::symbol& unknown, std::size_t approximant) const {
  const auto& own = content_of<EvalContent>(*this);
  if (approximant >= own.evaluation.results.size())
    throw InputError("there is no such approximant", "count them in approximants(), from 0");
  return as_numerics(own.evaluation.results[approximant].quantities[own.quantity_of(unknown)].value);
}

EvalResult::Column EvalResult::true_values(const GiNaC::symbol& unknown) const {
  const auto& own = content_of<EvalContent>(*this);
  const std::size_t index = own.quantity_of(unknown);
  return own.evaluation.reference.empty() ? Column(own.evaluation.times.size())
                                          : as_numerics(own.evaluation.reference[index]);
}

EvalResult::Column EvalResult::true_errors(const GiNaC::symbol& unknown) const {
  const auto& own = content_of<EvalContent>(*this);
  const std::size_t index = own.quantity_of(unknown);
  Column errors(own.evaluation.times.size());
  for (std::size_t row = 0; !own.evaluation.reference.empty() && row < errors.size(); ++row) {
    if (const auto& value = own.evaluation.reference[index][row])
      errors[row] = as_numeric(Ball(value->certain_digits() > 0 ? value->radius() : value->upper()));
  }
  return errors;
}

bool EvalResult::true_errors_are_proved() const {
  return content_of<EvalContent>(*this).evaluation.reference.evidence.proved;
}

std::optional<double> EvalResult::radius() const { return content_of<EvalContent>(*this).evaluation.radius; }

}  // namespace odeseries::api
