#pragma once

#include <map>
#include <string>
#include <vector>

namespace odeseries {

/// Writes the calls of solver/spread.c.in for the convolutions that a recurrence asks for.
class SpreadConvolutions {
 public:
  /// A row of the table; if `scaled`, each coefficient times its order.
  struct Factor {
    std::size_t row;
    bool scaled = false;
    auto operator<=>(const Factor&) const = default;
  };

  /// The C for the sum of a[j] b[n-j] for 0 < j < n.
  std::string inner(const Factor& a, const Factor& b);
  /// What must follow each order's coefficients.
  std::string updates() const;

  bool has_factor(std::size_t row) const {
    return rows_.contains({row, false}) || rows_.contains({row, true});
  }
  std::size_t sum_count() const { return sums_.size(); }
  std::size_t row_count() const { return rows_.size(); }

 private:
  std::map<Factor, std::size_t> rows_;
  std::map<std::pair<Factor, Factor>, std::size_t> sums_;
};

}  // namespace odeseries
