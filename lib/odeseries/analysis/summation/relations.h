// Linear relations between exact sequences.
#pragma once

#include "odeseries/algebra/term.h"

namespace odeseries {

using Row = std::vector<Coefficient>;

/// The solution of rows * q = 0 whose last entry that is not zero comes earliest. Throws LimitError if it is
/// too large.
Row shortest_null_vector(std::vector<Row> rows);

/// What to divide by, so that `parts` have integer polynomial values with no common factor.
Coefficient content_of(const Row& parts);

/// The weights, with no common factor, of the fewest leading columns that sum to zero. None unless a few more
/// rows bear that out than it took to find. It is a guess, as the rank is taken at sample values of the
/// symbols.
std::optional<Row> first_relation(const std::vector<Row>& columns);
/// The same for power series, as far as all are known, or through `degree`.
std::optional<Row> first_relation(const std::vector<Term>& series, int degree);

}  // namespace odeseries
