// The figures of a solution in one variable.
#pragma once

#include "odeseries/analysis/control/hbar_curve.h"
#include "odeseries/analysis/control/squared_residual.h"
#include "odeseries/emit/documents/figures/figure.h"

namespace odeseries {

/// The axes follow the true solution, so that a diverging series leaves the picture and does not flatten it.
Figure time_figure(const Model& model, const Evaluation& evaluation);
/// Of the first two quantities, or `in_space` the first three.
Figure phase_figure(const Model& model, const Evaluation& evaluation, bool in_space = false);
/// Without a true solution, this shows the difference between successive orders. An unknown whose error is
/// zero throughout gets no panel.
Figure error_figure(const Model& model, const Evaluation& evaluation);
Figure hbar_figure(const Model& model, const std::vector<std::pair<std::string, HbarCurve>>& curves,
                   const std::vector<std::size_t>& unknowns);

Figure residual_figure(const Model& model, const ResidualTable& table);

}  // namespace odeseries
