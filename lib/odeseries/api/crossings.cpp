#include "odeseries/api/content.h"
#include "odeseries/api/inputs/inputs.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/emit/json/json.h"
#include "odeseries/model/builtins.h"
#include "odeseries/model/traits.h"

namespace odeseries::api {
namespace {

bool has_irrational_constants(const Model& model) {
  const auto is_irrational = [](const ex& part) {
    return builtin_of(part) != nullptr || part.is_equal(GiNaC::Pi) ||
           (is_a_power(part) && !is_integer(part.op(1)));
  };
  GiNaC::exvector parts{model.start_point()};
  for (const Equation& equation : model.equations()) {
    parts.push_back(equation.right_side);
    parts.insert(parts.end(), equation.start_values.begin(), equation.start_values.end());
  }
  return traits(model).fractional || !parts_of(parts, is_irrational).empty();
}

struct CrossingsContent : ModelContent {
  static constexpr int most_digits = 16;

  CrossingsContent(const Model& subject, const CrossingsOptions& request, const Options& options)
      : ModelContent(subject, report_formats, Use::crossings, options.methods) {
    Inputs inputs(model, options);
    if (!is_given(request.where)) throw InputError("--where is required", "give a condition such as 'M = N'");
    const auto conditions = inputs.equalities(request.where, "--where", false);
    if (conditions.size() != 1) throw InputError("--where takes one condition");
    const Coefficient until = traits(model).boundary ? inputs.end(request.until, "--until")
                                                     : inputs.constant(request.until, "--until");
    require_values(model);
    if (traits(model).boundary && !traits(model).half_line &&
        sign_of(until - to_coefficient(right_end(model))) > 0)
      throw InputError("--until lies past the right end of the problem", "leave it out");
    const SeriesOptions asked = inputs.series_options();
    require_control_values(model, asked);
    const auto [started, series] = SeriesFitter(model).with_values(asked);
    // Only exact coefficients can prove that a condition holds at every time, or just at an end.
    solution = has_irrational_constants(started) ? solve_for_values(started, series, 4 * most_digits)
                                                 : solve(started, series);
    tell({inputs.notes(), {}});
    crossings = find_crossings(model, *solution, conditions[0].first, conditions[0].second, until);
    if (traits(model).boundary && crossings.reference)
      notes.emplace_back(
          "the numerical solution is searched at samples and at turning points, which is no proof that all "
          "its crossings are found");
    if (crossings.past_radius) warnings.push_back(radius_warning(*crossings.radius));
    if (crossings.reference && crossings.reference->breakdown)
      warnings.push_back(plain(breakdown_text(model, *crossings.reference->breakdown)));
  }

  Notices write(std::ostream& out, const OutputOptions& options) const override {
    if (options.digits > most_digits)
      throw LimitError("crossings are found to 16 digits at most", "lower --digits");
    return Content::write(out, options);
  }
  Document document(const OutputOptions& options) const override {
    return crossings_document(*solution, crossings, options.digits.value_or(time_digits));
  }
  void json(std::ostream& out, const OutputOptions& options) const override {
    write_json(out, model, crossings, options.digits.value_or(most_digits));
  }

  std::optional<Solution> solution;
  Crossings crossings{};
};

CrossingsResult::Times times_of(const CrossingList& list) {
  CrossingsResult::Times found{{}, list.always, list.breakdown.has_value()};
  for (const Crossing& crossing : list.crossings) found.times.push_back(as_numeric(crossing.time));
  return found;
}

}  // namespace

CrossingsResult crossings(const Model& model, const CrossingsOptions& request, const Options& options) {
  return run<CrossingsResult, CrossingsContent>(options.cancelled, model, request, options);
}

CrossingsResult::Times CrossingsResult::on_series() const {
  return times_of(content_of<CrossingsContent>(*this).crossings.series);
}

std::optional<CrossingsResult::Times> CrossingsResult::on_true_solution() const {
  const std::optional<CrossingList>& list = content_of<CrossingsContent>(*this).crossings.reference;
  return list ? std::optional(times_of(*list)) : std::nullopt;
}

}  // namespace odeseries::api
