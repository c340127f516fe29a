#include "odeseries/emit/documents/figures/curves.h"

#include <span>

#include "odeseries/emit/documents/figures/panels.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/emit/documents/numeric_documents.h"
#include "odeseries/model/canonical.h"

namespace odeseries {
namespace {

using Range = Figure::Range;

Formula name_formula(const Model& model, const Quantity& quantity) {
  return derivative_formula(model, quantity.unknown, quantity.order);
}

Figure::Panel panel_over_time(const Model& model, const Evaluation& evaluation, Text y_label, Range y) {
  Figure::Panel panel{
      {variable_formula(model)}, std::move(y_label), range_of(doubles(evaluation.times), false, 0), y};
  const double start = approximate(to_coefficient(model.start_point()));
  for (const int side : {-1, 1}) {
    const double mark = start + side * evaluation.radius.value_or(NAN);
    if (mark > panel.x.low && mark < panel.x.high) panel.marks.push_back(mark);
  }
  return panel;
}

/// What the axis of an unknown should hold: the true solution, or else the series while it is still settled.
Range natural_range(const Evaluation& evaluation, std::size_t unknown) {
  constexpr double margin = 0.12;
  if (evaluation.reference.has(unknown))
    return range_of(doubles(evaluation.reference[unknown]), !evaluation.reference.evidence.breakdowns.empty(),
                    margin);
  const Evaluation::Columns& columns = evaluation.results[0].quantities[unknown];
  Values values = doubles(columns.value);
  const Values changes = doubles(columns.change);
  for (std::size_t i = values.size() / 4; i < changes.size(); ++i) {
    if (changes[i] > std::abs(values[0]) + std::abs(values[values.size() / 4]) &&
        changes[i] > 0.2 * std::abs(values[i]))
      values[i] = NAN;
  }
  return range_of(values, false, margin);
}

Figure::Curve as_reference(Figure::Curve curve, const Evaluation& evaluation) {
  curve.label = {reference_word(evaluation) + " solution"};
  curve.is_marked = !evaluation.reference.exact;
  return curve;
}

/// The ends of an hbar-curve run off steeply, so the axis is fitted to the flattest fifth of the last one.
Range plateau_range(const std::vector<Values>& curves, double reference) {
  const Values& last = curves.back();
  const std::size_t length = std::max<std::size_t>(last.size() / 5, 2);
  std::optional<std::size_t> middle;
  double spread = HUGE_VAL;
  for (std::size_t first = 0; first + length <= last.size(); ++first) {
    const std::span window(last.data() + first, length);
    const auto [low, high] = std::ranges::minmax(window);
    if (std::ranges::any_of(window, [](double value) { return std::isnan(value); }) || high - low >= spread)
      continue;
    spread = high - low;
    middle = first + length / 2;
  }
  if (!middle) return range_of(last, false, 0.1);
  const double room = std::max(4 * spread, 0.1 * std::abs(last[*middle]));
  Values shown{last[*middle] - room, last[*middle] + room, reference};
  for (const Values& curve : curves) shown.push_back(curve[*middle]);
  return range_of(shown, false, 0.1);
}

}  // namespace

Figure time_figure(const Model& model, const Evaluation& evaluation) {
  Figure figure{document_for(model).names};
  const Values times = doubles(evaluation.times);
  for (std::size_t i = 0; i < evaluation.quantities.size(); ++i) {
    Figure::Panel panel = panel_over_time(
        model, evaluation, {quantity_formula(model, evaluation.quantities[i])}, natural_range(evaluation, i));
    if (evaluation.reference.has(i))
      panel.curves.push_back(
          as_reference(curve_of("", 0, times, doubles(evaluation.reference[i])), evaluation));
    for (std::size_t k = 0; k < evaluation.results.size(); ++k) {
      panel.curves.push_back(curve_of(evaluation.results[k].approximant.label, k + 1, times,
                                      doubles(evaluation.results[k].quantities[i].value)));
    }
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

Figure phase_figure(const Model& model, const Evaluation& evaluation, bool in_space) {
  if (evaluation.quantities.size() < 2)
    throw InputError("a phase plane needs two unknowns", "name a derivative too, as in --unknowns \"x,x'\"");
  const auto name = [&](std::size_t i) { return Text{name_formula(model, evaluation.quantities[i])}; };
  Figure::Panel panel{name(0), name(1), natural_range(evaluation, 0), natural_range(evaluation, 1)};
  if (in_space) panel.z = {name(2), natural_range(evaluation, 2)};
  const auto orbit = [&](const std::string& label, std::size_t style, const auto& column) {
    return curve_of(label, style, doubles(column(0)), doubles(column(1)),
                    in_space ? doubles(column(2)) : Values());
  };
  if (evaluation.reference.has(0) && evaluation.reference.has(1) &&
      (!in_space || evaluation.reference.has(2)))
    panel.curves.push_back(
        as_reference(orbit("", 0, [&](std::size_t i) { return evaluation.reference[i]; }), evaluation));
  for (std::size_t k = 0; k < evaluation.results.size(); ++k) {
    const Evaluation::Result& result = evaluation.results[k];
    panel.curves.push_back(
        orbit(result.approximant.label, k + 1, [&](std::size_t i) { return result.quantities[i].value; }));
  }
  return {document_for(model).names, {panel}};
}

Figure error_figure(const Model& model, const Evaluation& evaluation) {
  Figure figure{document_for(model).names};
  const bool known = !evaluation.reference.empty();
  for (std::size_t i = 0; i < evaluation.quantities.size(); ++i) {
    std::vector<Values> errors;
    Values all;
    for (const Evaluation::Result& result : evaluation.results) {
      errors.push_back(doubles(known ? result.quantities[i].error : result.quantities[i].change));
      errors.back().resize(evaluation.times.size(), NAN);
      all.insert(all.end(), errors.back().begin(), errors.back().end());
    }
    const std::optional<Range> decades = decades_of(all);
    if (!decades) continue;
    Figure::Panel panel = panel_over_time(
        model, evaluation,
        {known ? "error in " : "change in ", name_formula(model, evaluation.quantities[i])}, *decades);
    panel.logarithmic = true;
    for (std::size_t k = 0; k < errors.size(); ++k) {
      panel.curves.push_back(
          curve_of(evaluation.results[k].approximant.label, k + 1, doubles(evaluation.times), errors[k]));
    }
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

Figure hbar_figure(const Model& model, const std::vector<std::pair<std::string, HbarCurve>>& curves,
                   const std::vector<std::size_t>& unknowns) {
  Figure figure{document_for(model).names};
  const HbarCurve& last = curves.back().second;
  const Values hbars = doubles(last.hbars);
  auto point = mapped<Formula>(last.place, value_formula);
  if (last.time) point.push_back(coefficient_formula(*last.time, 6));
  for (const std::size_t i : unknowns) {
    const Formula plotted = last.time ? Formula::call(unknown_formula(model, i), point)
                                      : to_formula(applied(model.equations()[i].unknown,
                                                           last.derivative_orders[i], model.start_point()));
    const auto values =
        mapped<Values>(curves, [&](const auto& curve) { return doubles(curve.second.values[i]); });
    const Values reference(hbars.size(), doubles(last.reference)[i]);
    Figure::Panel panel{
        {Formula::symbol("hbar")}, {plotted}, range_of(hbars, false, 0), plateau_range(values, reference[0])};
    if (last.reference[i]) panel.curves.push_back(curve_of("reference value", 0, hbars, reference));
    for (std::size_t k = 0; k < curves.size(); ++k)
      panel.curves.push_back(curve_of(curves[k].first, k + 1, hbars, values[k]));
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

Figure residual_figure(const Model& model, const ResidualTable& table) {
  const Values hbars = doubles(table.hbars);
  Values exponents;
  for (const Values& values : table.values) {
    for (const double value : values)
      exponents.push_back(value > 0 && std::isfinite(value) ? std::clamp(std::log10(value), -100.0, 100.0)
                                                            : NAN);
  }
  // The sides rise by many decades, and the valleys are what is to be seen.
  const Range decades = range_of(exponents, false, 0);
  const double low = std::floor(decades.low);
  const double first_least = table.best[0].residual > 0 ? std::log10(table.best[0].residual) : low;
  const double high = std::max(low + 2, std::ceil(std::min(decades.high, first_least + 3)));
  Figure::Panel panel{{Formula::symbol("hbar")},
                      {"squared residual"},
                      range_of(hbars, false, 0),
                      {std::pow(10, low), std::pow(10, high)},
                      true};
  for (std::size_t n = 0; n < table.values.size(); ++n)
    panel.curves.push_back(
        curve_of("HAM order " + std::to_string(table.best[n].order), n + 1, hbars, table.values[n]));
  return {document_for(model).names, {panel}};
}

}  // namespace odeseries
