// The orders of derivatives, whole, fractional and symbolic.
#pragma once

#include "odeseries/model/structure.h"

namespace odeseries {

/// Whether it is 0 or more, and a rational or a*symbol + b.
bool is_valid_order(const ex& order);
/// The order with its symbol taken as 1.
numeric order_weight(const ex& order);

/// How many start values an equation of this order takes; for a symbolic order, the fewest that it can.
std::size_t start_value_count(const ex& order);
/// For a symbolic order, as many as it has if those are more.
std::size_t start_value_count(const Equation& equation);

/// The highest derivative of each unknown in `residuals`, as unknown -> order. `given` says how many start
/// values an unknown has, which shows whether a symbolic order is above a whole one. Of two symbols, the
/// earlier in `written` is the higher.
GiNaC::exmap highest_orders(const GiNaC::exvector& residuals, const GiNaC::exmap& given,
                            const GiNaC::exvector& written);

/// The fractional orders in the right sides, each with the index of its unknown.
std::vector<std::pair<std::size_t, ex>> lower_fractional_orders(const Model& model);

/// The order, if every equation has the same Caputo derivative, below 2, and no other derivative.
std::optional<ex> sole_caputo_order(const Model& model);

/// "caputo-fabrizio", as a model spells it.
std::string derivative_key(api::Derivative kind);
std::vector<std::string> derivative_keys();

/// The integral equations that define the solution of such a model, with the normalisation 1. Any other model
/// stays as it is.
Model integral_form(const Model& model);

}  // namespace odeseries
