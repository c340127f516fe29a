#pragma once

#include <valarray>
#include <vector>

#include "odeseries/kernel/gauss_element.h"

namespace odeseries {

/// One for each node of a mesh, or of one of its panels. A value that does not exist is not finite.
using Values = std::valarray<long double>;

/// Piecewise polynomials in the time since the start, held by their values at the Gauss points of each panel.
class Mesh {
 public:
  /// The ends of the panels run from 0, upwards or downwards.
  Mesh(std::vector<long double> ends, int nodes_a_panel);

  const std::vector<long double>& ends() const { return ends_; }
  std::size_t panels() const { return ends_.size() - 1; }
  std::size_t nodes() const { return element_->nodes.size(); }
  std::size_t size() const { return times_.size(); }
  const GaussElement<long double>& element() const { return *element_; }
  /// Negative on a mesh that runs downwards.
  long double width(std::size_t panel) const { return ends_[panel + 1] - ends_[panel]; }
  const Values& times() const { return times_; }

  std::slice on(std::size_t panel) const { return {panel * nodes(), nodes(), 1}; }
  std::size_t panel_of(long double time) const;
  long double value_at(const Values& values, long double time) const;

  // Of the values on one panel.
  /// The integral from the panel's first end to each node, and to its last end.
  Values primitive(const Values& own, std::size_t panel) const;
  long double integral(const Values& own, std::size_t panel) const;
  /// The size of the two highest Legendre coefficients, which shows how well a function is resolved.
  long double tail(const Values& own) const;

 private:
  std::vector<long double> ends_;
  const GaussElement<long double>* element_;
  Values times_;
};

/// NaN if any is.
long double peak_of(const Values& values);

}  // namespace odeseries
