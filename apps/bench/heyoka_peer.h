#pragma once

#include <optional>
#include <string>
#include <vector>

namespace odeseries::bench {

struct HeyokaRun {
  /// The best of five, for one trajectory and for one in a batch. Compiling is not counted.
  double milliseconds;
  double batch_milliseconds;
  std::vector<double> state;
};

/// `rates` is a Python list in the states x[i] and the parameters p[i]. None if heyoka is not installed.
std::optional<HeyokaRun> run_heyoka(const std::string& rates, const std::vector<double>& parameters,
                                    const std::vector<double>& start, double end, double tolerance);

}  // namespace odeseries::bench
