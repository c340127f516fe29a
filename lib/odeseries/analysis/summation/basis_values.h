#pragma once

#include <map>

#include "odeseries/algebra/constants/enclosure.h"
#include "odeseries/algebra/term.h"

namespace odeseries {

/// The basis functions at one time since the start, at the working precision. It is quickest if their powers
/// rise, as a term's do.
class BasisValues {
 public:
  /// `place` has any symbols of the rates, and must outlive this.
  explicit BasisValues(Ball time, const SymbolValues* place = nullptr)
      : time_(std::move(time)), place_(place) {}

  Ball operator()(const Basis& basis);

 private:
  Ball time_;
  const SymbolValues* place_;
  /// The last power, from which the next is one product away.
  Rational exponent_ = 0;
  Ball power_ = 1;
  std::map<Rational, Ball> rises_;
  /// The exponentials and waves.
  std::map<Basis, Ball> shapes_;
};

}  // namespace odeseries
