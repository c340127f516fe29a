#include "odeseries/api/inputs/figure_options.h"

#include <algorithm>
#include <cmath>

#include "odeseries/api/inputs/inputs.h"

namespace odeseries::api {
namespace {

Figure::Range asked_range(const Model& model, const PlotOptions& request, bool logarithmic) {
  const std::size_t colon = request.range.find(':');
  if (std::ranges::count(request.range, ':') != 1)
    throw InputError("--range is written LOW:HIGH, not '" + request.range + "'");
  Inputs inputs(model, {});
  const Figure::Range range{approximate(inputs.constant(request.range.substr(0, colon), "--range")),
                            approximate(inputs.constant(request.range.substr(colon + 1), "--range"))};
  if (!(range.low < range.high) || !std::isfinite(range.high - range.low))
    throw InputError("--range must rise from LOW to HIGH");
  if (logarithmic && range.low <= 0) throw InputError("--range must be positive on a logarithmic axis");
  return range;
}

}  // namespace

Figure as_requested(const Model& model, const PlotOptions& request, Figure drawn) {
  constexpr double smallest = 120;
  constexpr double largest = 2000;
  drawn.title = request.title;
  if (request.size) {
    const auto [width, height] = *request.size;
    if (!(std::min(width, height) >= smallest && std::max(width, height) <= largest))
      throw InputError("each side of a figure must be between 120 and 2000 points", "change --size");
    drawn.size = {width, height};
    // For the axis below, the legend and the title, and the least that a panel can be.
    const std::size_t needed =
        44 + 15 * legend_rows(drawn) + (drawn.title.empty() ? 0 : 22) + 42 * drawn.panels.size();
    if (height < static_cast<double>(needed))
      throw InputError("this figure needs a height of " + std::to_string(needed) + " points",
                       "raise --size, or draw fewer unknowns");
  }
  if (request.y_labels.size() > drawn.panels.size())
    throw InputError("there are more labels than panels", "give --ylabel once for each");
  for (std::size_t i = 0; i < drawn.panels.size(); ++i) {
    Figure::Panel& panel = drawn.panels[i];
    if (!request.x_label.empty()) panel.x_label = {request.x_label};
    if (i < request.y_labels.size()) panel.y_label = {request.y_labels[i]};
    if (!request.range.empty()) {
      const bool in_decades = request.kind == PlotKind::error_map;
      Figure::Range range = asked_range(model, request, panel.logarithmic || in_decades);
      if (in_decades) range = {std::log10(range.low), std::log10(range.high)};
      (panel.map ? panel.map->range : panel.z ? panel.z->range : panel.y) = range;
    }
    if (request.kind == PlotKind::surface) panel.z = {panel.map->label, panel.map->range};
  }
  return drawn;
}

}  // namespace odeseries::api
