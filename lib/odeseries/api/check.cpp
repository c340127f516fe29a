#include "odeseries/algebra/arithmetic.h"
#include "odeseries/algebra/conversion.h"
#include "odeseries/api/content.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/api/inputs/method_flags.h"
#include "odeseries/base/limits.h"
#include "odeseries/compare/component_comparison.h"
#include "odeseries/compare/long_sum_values.h"
#include "odeseries/compare/oscillation_check.h"
#include "odeseries/emit/documents/verdict_documents.h"
#include "odeseries/emit/json/json.h"

namespace odeseries::api {
namespace {

/// The verdict on sums that substitution has proved. `terms` are those of the claim's lines.
CheckedClaim as_exact_solution(Method method, const Claim& claim, const std::vector<PrintedTerm>& terms,
                               const ExactSolution& exact) {
  CheckedClaim result{method, std::nullopt, {}, std::nullopt, true, exact.missed_sides};
  for (std::size_t k = 0; k < terms.size(); ++k)
    result.lines.push_back(
        {claim.lines[k].unknown, std::nullopt, judge(terms[k], terms[k].value, std::nullopt)});
  return result;
}

/// For sums that are no series, such as closed forms and Pade approximants. They are right if they solve the
/// model, and otherwise, given an order, are held against its series through that power. None if neither
/// applies.
std::optional<CheckedClaim> check_formulas(const Model& model, Claim claim, const SeriesOptions& options,
                                           bool order_is_given) {
  if (!claim.definitions.empty()) return std::nullopt;
  if (std::ranges::any_of(
          claim.lines, [](const ClaimLine& line) { return line.index || contains(line.value, is_rounded); }))
    return std::nullopt;
  GiNaC::exmap written_out;
  for (const Coefficient& value : values_of(claim.long_sums)) {
    const ex name = claim.long_sums.sums[written_out.size()].name;
    written_out[name] = to_ex(value);
  }
  GiNaC::exmap sums;
  for (ClaimLine& line : claim.lines) {
    line.value = substituted(line.value, written_out);
    sums[model.equations()[line.unknown].unknown] = line.value;
  }
  const auto exact = sums.size() == claim.lines.size() ? proved_solution(model, sums) : std::nullopt;
  if (!exact && (!order_is_given || settles_no_power(model, options))) return std::nullopt;

  const Rational reach = options.order;
  for (ClaimLine& line : claim.lines) {
    try {
      const Term expanded = to_term(line.value, model.variable(), model.start_point(), {reach, false});
      line.value = to_ex(expanded.truncated(reach), elapsed_time(model));
    } catch (const std::domain_error&) {
      return std::nullopt;
    }
  }
  const std::vector<PrintedTerm> terms = printed_terms(claim, model);
  if (exact) return as_exact_solution(options.method, claim, terms, *exact);
  const Solution own = solve(model, own_series_options(model, options, options.order));
  CheckedClaim result{options.method, std::nullopt, {}};
  for (std::size_t k = 0; k < terms.size(); ++k) {
    const std::size_t unknown = claim.lines[k].unknown;
    result.lines.push_back({unknown, std::nullopt, judge(terms[k], own.sum(unknown), reach), reach});
  }
  return result;
}

struct CheckContent : ModelContent {
  CheckContent(const Model& subject, std::string_view claim, const Options& given, const std::string& name)
      : ModelContent(subject, report_formats, Use::check) {
    require_size(name, claim.size(), limits::claim_bytes);
    const auto source = decode_source(claim, name);
    const Options options = with_recorded_options(given, *source);
    Inputs inputs(model, options);
    const SeriesOptions series = inputs.series_options();
    require_served(Use::check, model, {series.method});
    if (!is_in_time(series.method)) {
      const auto oscillation = [&](int order) { return inputs.oscillation(series.method, order); };
      std::tie(model, checked) =
          check_oscillation(source, oscillation,
                            options.orders.empty() ? std::nullopt : std::optional(series.order), typesetting);
    } else {
      // Without an order, a claim may hold any of OHAM's constants.
      SeriesOptions widest = series;
      widest.order = options.orders.empty() ? 20 : series.order;
      for (const GiNaC::symbol& parameter : parameters_of(model, widest)) inputs.scope().admit(parameter);
      const Claim lines = read_claim(source, model, inputs.scope(), typesetting);
      // Multiplying a claim out is the only test of whether it is a series, and is too dear to do twice.
      try {
        checked = check_claim(model, lines, series, !options.orders.empty());
      } catch (const InputError&) {
        const std::optional<CheckedClaim> formulas =
            check_formulas(model, lines, series, !options.orders.empty());
        if (!formulas) throw;
        checked = *formulas;
      }
      if (checked.wrong_count() > 0 && options.orders.empty() && settles_no_power(model, series))
        accept_exact_solution(lines);
    }
    agrees = checked.wrong_count() == 0 && checked.missed_sides.empty();
  }

  void accept_exact_solution(const Claim& claim) {
    const std::vector<PrintedTerm> terms = printed_terms(claim, model);
    GiNaC::exmap sums;
    for (std::size_t k = 0; k < terms.size(); ++k) {
      if (!claim.lines[k].index)
        sums[model.equations()[claim.lines[k].unknown].unknown] = to_ex(terms[k].value, elapsed_time(model));
    }
    if (const auto exact = sums.size() == terms.size() ? proved_solution(model, sums) : std::nullopt)
      checked = as_exact_solution(checked.method, claim, terms, *exact);
  }

  Document document(const OutputOptions& /*options*/) const override {
    return check_document(model, checked);
  }
  void json(std::ostream& out, const OutputOptions& /*options*/) const override {
    write_json(out, model, checked);
  }

  CheckedClaim checked{};
};

}  // namespace

CheckResult check(const Model& model, std::string_view claim, const Options& options,
                  const std::string& name) {
  return run<CheckResult, CheckContent>(options.cancelled, model, claim, options, name);
}

std::size_t CheckResult::checked() const { return content_of<CheckContent>(*this).checked.count(); }

std::vector<CheckResult::WrongCoefficient> CheckResult::wrong() const {
  const auto& own = content_of<CheckContent>(*this);
  std::vector<WrongCoefficient> found;
  for (const CheckedLine& line : own.checked.lines) {
    for (const Verdict& verdict : line.verdicts) {
      if (verdict.right) continue;
      found.push_back({own.model.equations()[line.unknown].unknown, line.index,
                       to_ex(Term(1, verdict.basis), elapsed_time(own.model)), to_ex(verdict.claimed),
                       to_ex(verdict.correct), verdict.hint});
    }
  }
  return found;
}

}  // namespace odeseries::api
