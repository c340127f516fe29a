#include "odeseries/methods/preparation/growth.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "odeseries/base/error.h"
#include "odeseries/base/limits.h"

namespace odeseries {

GrowthWatch::GrowthWatch(int order, std::size_t max_memory)
    : order_(order), max_memory_(static_cast<double>(max_memory)) {
  if (order < 0) throw InputError("the order must be 0 or more");
  if (order > limits::order)
    throw LimitError(fmt::format("the order is past the limit of {}", limits::order), "lower --order");
}

void GrowthWatch::record(std::size_t bytes) {
  constexpr double worth_extrapolating = 2e5;
  constexpr double megabyte = 1 << 20U;
  sizes_.push_back(static_cast<double>(bytes) + 1);
  const std::size_t n = sizes_.size() - 1;
  if (n < 4 || sizes_[n] < worth_extrapolating) return;
  // Sizes grow like a power of n. An even step keeps the zero components of an odd function out of the fit.
  const std::size_t earlier = n - 2 * (n / 4);
  // The fit is discounted, as sizes jump where integers outgrow a word, and a wrong refusal is worse than a
  // late one.
  constexpr double discount = 0.7;
  const double exponent = discount * std::log(sizes_[n] / sizes_[earlier]) /
                          std::log(static_cast<double>(n) / static_cast<double>(earlier));
  if (sizes_[earlier] < worth_extrapolating / 1000) return;
  double total = std::accumulate(sizes_.begin(), sizes_.end(), 0.0);
  for (std::size_t later = n + 1; later <= static_cast<std::size_t>(order_); ++later) {
    total += (sizes_[n] + sizes_[n - 1]) / 2 *
             std::pow(static_cast<double>(later) / static_cast<double>(n), exponent);
    if (total <= max_memory_) continue;
    throw LimitError(
        fmt::format("order {} would pass the memory limit of {:.0f} MB", order_, max_memory_ / megabyte),
        "lower --order, give some symbols values with --set, or raise --max-memory");
  }
}

IterateWatch::IterateWatch(std::vector<double> degrees, double effort)
    : degrees_(std::move(degrees)), effort_(effort) {
  if (degrees_.back() > std::max<double>(limits::order, degrees_.front()) * 2) refuse();
}

void IterateWatch::record(std::size_t bytes, std::size_t named_coefficients) {
  constexpr double worth_extrapolating = 5000;
  // Each product of two names costs some 40 microseconds, however short they are.
  constexpr double most_names_to_square = 1600;
  sizes_.push_back(static_cast<double>(bytes) + 1);
  const std::size_t n = sizes_.size() - 1;
  const std::size_t last = degrees_.size() - 1;
  // A degree that only climbs by steps belongs to a linear model, whose iterates are never squared.
  if (n < 1 || n >= last || degrees_[last] < 1.4 * degrees_[last - 1] || degrees_[n] <= degrees_[n - 1] ||
      sizes_[n] < worth_extrapolating)
    return;
  if (static_cast<double>(named_coefficients) * (degrees_[last - 1] + 1) / (degrees_[n] + 1) >
      most_names_to_square)
    refuse();
  const double exponent =
      std::log(sizes_[n] / sizes_[n - 1]) / std::log((degrees_[n] + 1) / (degrees_[n - 1] + 1));
  const auto words = [&](std::size_t iterate) {
    return sizes_[n] / 8 * std::pow((degrees_[iterate] + 1) / (degrees_[n] + 1), exponent);
  };
  if (words(last - 1) * words(last) > effort_) refuse();
}

void IterateWatch::refuse() const {
  const std::size_t last = degrees_.size() - 1;
  const std::string degree =
      degrees_.back() < 1e9 ? fmt::format("about {:.0f}", degrees_.back()) : "over a billion";
  throw LimitError(fmt::format("iterate {} would have degree {} and is too large to compute", last, degree),
                   fmt::format("truncate it with --degree, as in --degree {}, or lower --order", last + 1));
}

}  // namespace odeseries
