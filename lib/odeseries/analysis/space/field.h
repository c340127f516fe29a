#pragma once

#include <functional>

#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/analysis/reference/reference.h"

namespace odeseries {

/// Each gives every space variable a value, the last running fastest. Without axes there is one, which is
/// empty.
std::vector<GiNaC::exmap> places_of(const Model& model, const std::vector<std::vector<Coefficient>>& axes);
/// Throws InputError where the term has no value.
Term at_place(const Term& term, const GiNaC::exmap& place);

/// Values over space and time, for each row of a grid. The model and the grid must outlive it.
class Field {
 public:
  /// Throws LimitError if the grid has too many rows.
  Field(const Model& model, const Grid& grid);

  Column values(const ex& formula) const;
  Column values(const Quotient& quotient) const;
  /// The size of the residual of one equation. None for a Pade approximant.
  Column residual(const Approximant& approximant, std::size_t unknown) const;

 private:
  Column over_grid(const std::function<Balls(const SymbolValues&)>& at) const;

  const Model& model_;
  const Grid& grid_;
  /// Each has a value for every space variable.
  std::vector<std::vector<Coefficient>> places_{{}};
  std::vector<Coefficient> elapsed_;
};

}  // namespace odeseries
