#pragma once

#include <functional>
#include <string>
#include <vector>
#include "workloads.h"

namespace odeseries::bench {

/// Another algebra system, with the fastest method known for it: repeated Lie derivatives, or for numbers
/// the Cauchy product on integers.
struct Peer {
  std::string name;
  std::vector<std::string> probe;
  /// The script's file name goes last.
  std::vector<std::string> command;
  std::string script_name;
  /// Empty for a workload that the peer has no script for.
  std::function<std::string(const Workload&)> script;
  /// The last coefficient of x, cut out of the peer's output, in our syntax.
  std::function<std::string(const Workload&, const std::string&)> last_coefficient;
};

std::vector<Peer> all_peers();

}  // namespace odeseries::bench
