#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace odeseries {

/// Gives the convolutions of a recurrence their places in the vectors of solver/spread.c.in.
class SpreadConvolutions {
 public:
  /// The C for the sum of a[j] b[n-j] for 0 < j < n, where a and b are rows of the table.
  std::string inner(std::size_t a, std::size_t b);
  /// The same with each term times j.
  std::string moment(std::size_t a, std::size_t b);

  /// What must come before each order's coefficients, and after them.
  std::string sums() const;
  std::string updates() const;

  bool has_factor(std::size_t row) const;
  std::size_t vector_count() const { return (places_.size() + width - 1) / width; }

 private:
  static constexpr std::size_t width = 4;
  using Rows = std::pair<std::size_t, std::size_t>;

  std::size_t place_of(std::size_t a, std::size_t b);

  /// For each place, the row of the low coefficients and that of the high ones.
  std::vector<Rows> places_;
  std::map<Rows, std::size_t> known_;
  /// Beside a square.
  std::optional<std::size_t> free_place_;
};

}  // namespace odeseries
