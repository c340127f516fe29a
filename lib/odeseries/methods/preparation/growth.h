// Refusals that come before the work: both classes extrapolate from the first, cheap, steps.
#pragma once

#include <cstddef>
#include <vector>

namespace odeseries {

/// Throws LimitError as soon as the components so far show that the rest will not fit in memory.
class GrowthWatch {
 public:
  /// Also refuses an order that is negative or past the limit.
  GrowthWatch(int order, std::size_t max_memory);
  void record(std::size_t bytes);

 private:
  int order_;
  double max_memory_;
  std::vector<double> sizes_;
};

/// Throws LimitError, pointing to --degree, as soon as the last iterate is seen to be out of reach.
class IterateWatch {
 public:
  /// `degrees` holds the foreseen degree of each iterate. `effort` is the most word operations allowed.
  IterateWatch(std::vector<double> degrees, double effort);
  /// Of the largest iterate. In a short style its coefficients are names, and its bytes say little.
  void record(std::size_t bytes, std::size_t named_coefficients);

 private:
  [[noreturn]] void refuse() const;

  std::vector<double> degrees_;
  double effort_;
  std::vector<double> sizes_;
};

}  // namespace odeseries
