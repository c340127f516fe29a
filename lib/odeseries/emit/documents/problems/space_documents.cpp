#include "odeseries/emit/documents/problems/space_documents.h"

#include "odeseries/emit/documents/certain_digits.h"
#include "odeseries/emit/documents/figures/panels.h"
#include "odeseries/emit/documents/notation.h"
#include "odeseries/formula/plain_text.h"

namespace odeseries {
namespace {

Text side_sentence(const Model& model, const SideVerdict& verdict) {
  const Text name{"side condition ", condition_formula(model, verdict.condition)};
  const Formula power = basis_formula(model, verdict.power);
  switch (verdict.kind) {
    case SideVerdict::Kind::holds:
      return name + Text{" holds for this sum, which a further component may change"};
    case SideVerdict::Kind::holds_so_far:
      return name + Text{" holds for the final terms, which are those below ", power};
    case SideVerdict::Kind::untested: return name + Text{" could not be tested"};
    case SideVerdict::Kind::fails: break;
  }
  const Text size = verdict.difference.numerator().size() > 10
                        ? Text{}
                        : Text{", by ", coefficient_formula(verdict.difference)};
  return name + Text{" FAILS at ", power} + size + Text{", so this series solves another problem"};
}

struct Axis {
  Formula name;
  Values values;
  /// The rows between one value and the next.
  std::size_t stride;
};

/// The time, and then each space variable.
std::vector<Axis> axes_of(const Model& model, const Evaluation& evaluation) {
  std::size_t stride = evaluation.rows_a_time();
  std::vector<Axis> axes{{variable_formula(model), {}, stride}};
  for (std::size_t row = 0; row < evaluation.times.size(); row += stride)
    axes[0].values.push_back(evaluation.times[row].to_double());
  for (std::size_t k = 0; k < evaluation.axes.size(); ++k)
    axes.push_back({Formula::symbol(model.space()[k].get_name()), doubles(evaluation.axes[k]),
                    stride /= evaluation.axes[k].size()});
  return axes;
}

bool has_several(const Axis& axis) { return axis.values.size() > 1; }

Values shown_values(const Evaluation& evaluation, std::size_t result, std::size_t quantity, bool of_error) {
  const Evaluation::Columns& columns = evaluation.results[result].quantities[quantity];
  Values values = doubles(!of_error                    ? columns.value
                          : evaluation.reference.exact ? columns.error
                                                       : columns.change);
  values.resize(evaluation.times.size(), NAN);
  return values;
}

Text shown_name(const Model& model, const Evaluation& evaluation, std::size_t quantity, bool of_error) {
  const Quantity& own = evaluation.quantities[quantity];
  return Text{!of_error                    ? ""
              : evaluation.reference.exact ? "error in "
                                           : "change in "} +
         Text{derivative_formula(model, own.unknown, own.order)};
}

}  // namespace

std::vector<Text> side_remarks(const Model& model, const std::vector<SideVerdict>& verdicts) {
  std::vector<Text> remarks;
  for (const SideVerdict& verdict : verdicts)
    remarks.push_back(Text{"The "} + side_sentence(model, verdict) + Text{"."});
  return remarks;
}

std::vector<std::string> side_warnings(const Model& model, const std::vector<SideVerdict>& verdicts) {
  std::vector<std::string> warnings;
  for (const SideVerdict& verdict : verdicts) {
    if (verdict.kind == SideVerdict::Kind::fails)
      warnings.push_back("the " + plain(side_sentence(model, verdict)));
  }
  return warnings;
}

std::vector<std::string> side_warnings(const Model& model, const ExactSolution& exact) {
  std::vector<std::string> warnings;
  for (const Condition& condition : exact.missed_sides)
    warnings.push_back("the exact solution does not meet the side condition " +
                       plain(condition_formula(model, condition)));
  return warnings;
}

Figure profile_figure(const Model& model, const Evaluation& evaluation, bool of_error) {
  constexpr std::size_t most_curves = 12;
  const std::vector<Axis> axes = axes_of(model, evaluation);
  const auto across = std::find_if(axes.begin() + 1, axes.end(), has_several);
  const bool over_time = across == axes.end();
  const Axis& along = over_time ? axes[0] : *across;
  if (!has_several(along) || std::count_if(axes.begin() + 1, axes.end(), has_several) > 1)
    throw InputError("a curve runs over one variable",
                     "give --space a range for one and a single value for each other, or give --until");
  const std::size_t times = over_time ? 1 : axes[0].values.size();
  if (times * evaluation.results.size() > most_curves)
    throw LimitError("a figure shows up to 12 profiles", "give --at fewer times, or use --kind map");
  const Values& xs = along.values;
  const auto at_time = [&](const Values& values, std::size_t i) {
    return Values(values.begin() + std::ssize(xs) * static_cast<long>(i),
                  values.begin() + std::ssize(xs) * static_cast<long>(i + 1));
  };
  Figure figure{document_for(model).names};
  for (std::size_t q = 0; q < evaluation.quantities.size(); ++q) {
    const bool with_truth = evaluation.reference.exact && !of_error;
    const Values guide =
        with_truth ? doubles(evaluation.reference[q]) : shown_values(evaluation, 0, q, of_error);
    const std::optional<Figure::Range> range = of_error ? decades_of(guide) : range_of(guide, false, 0.1);
    if (!range) continue;
    Figure::Panel panel{
        {along.name}, shown_name(model, evaluation, q, of_error), range_of(xs, false, 0), *range, of_error};
    if (with_truth) panel.curves.push_back({{"exact solution"}, 0, {}});
    for (std::size_t i = 0, style = 0; i < times; ++i) {
      if (with_truth)
        std::ranges::copy(curve_of("", 0, xs, at_time(guide, i)).stretches,
                          std::back_inserter(panel.curves[0].stretches));
      for (std::size_t k = 0; k < evaluation.results.size(); ++k) {
        const std::string& series = evaluation.results[k].approximant.label;
        const std::string label = over_time ? series
                                            : plain(axes[0].name) + " = " +
                                                  ball_text(evaluation.times[i * xs.size()], 4) +
                                                  (evaluation.results.size() > 1 ? ", " + series : "");
        Figure::Curve curve =
            curve_of(label, ++style, xs, at_time(shown_values(evaluation, k, q, of_error), i));
        if (!of_error || !curve.stretches.empty()) panel.curves.push_back(std::move(curve));
      }
    }
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

Figure map_figure(const Model& model, const Evaluation& evaluation, bool of_error) {
  std::vector<Axis> axes = axes_of(model, evaluation);
  std::rotate(axes.begin(), axes.begin() + 1, axes.end());
  std::erase_if(axes, std::not_fn(has_several));
  if (axes.size() != 2)
    throw InputError("a map runs over two variables",
                     "give two of --at and --space a range, and any others a single value");
  if (evaluation.results.size() > 1)
    throw InputError("a map shows one series", "give one method and one order");
  Figure figure{document_for(model).names};
  for (std::size_t q = 0; q < evaluation.quantities.size(); ++q) {
    const Values values = shown_values(evaluation, 0, q, of_error);
    const std::optional<Figure::Range> range = of_error ? decades_of(values) : range_of(values, false, 0);
    if (!range) continue;
    const auto scaled = [&](double value) {
      return of_error ? std::log10(std::clamp(value, range->low, range->high)) : value;
    };
    Figure::Map map{axes[0].values,
                    axes[1].values,
                    {},
                    {scaled(range->low), scaled(range->high)},
                    Text{of_error ? "log10 of the " : ""} + shown_name(model, evaluation, q, of_error)};
    for (std::size_t j = 0; j < map.ys.size(); ++j) {
      for (std::size_t i = 0; i < map.xs.size(); ++i)
        map.values.push_back(scaled(values[i * axes[0].stride + j * axes[1].stride]));
    }
    figure.panels.push_back(
        {{axes[0].name}, {axes[1].name}, range_of(map.xs, false, 0), range_of(map.ys, false, 0)});
    figure.panels.back().map = std::move(map);
  }
  return figure;
}

}  // namespace odeseries
