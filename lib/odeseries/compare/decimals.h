#pragma once

#include <map>
#include <vector>
#include "odeseries/algebra/coefficient.h"

namespace odeseries {

/// A printed decimal stands for one number that is less than a unit of its last digit away. A unit of 0 means
/// the value itself.
struct Decimal {
  std::size_t place;
  Rational value;
  Rational unit;

  bool operator<(const Decimal& other) const { return place < other.place; }
  bool operator==(const Decimal& other) const { return place == other.place; }
};

/// Sorted, each as often as it is a factor.
using DecimalProduct = std::vector<Decimal>;
/// The sum of each product times its coefficient.
using DecimalSum = std::map<DecimalProduct, Coefficient>;

enum class Fit { wrong, right, apparently_right };

/// Whether the decimals can stand for numbers that make all these sums zero at once, as functions of their
/// symbols. Where they cannot, only the sums that are to blame are wrong.
std::vector<Fit> fit_decimals(const std::vector<DecimalSum>& sums);

}  // namespace odeseries
