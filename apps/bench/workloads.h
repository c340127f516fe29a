#pragma once

#include <map>
#include <string>
#include <vector>

namespace odeseries::bench {

/// A series that we and the peers compute.
struct Workload {
  using Assignments = std::vector<std::pair<std::string, std::string>>;

  std::string title;
  /// Our arguments, after `series --order N`.
  std::vector<std::string> arguments;
  int order;
  /// The peers' polynomial system: each state with its rate, the first state being x. Where it has w, that
  /// stands for 1/(x + y). Empty where there is only a script.
  std::string parameters{};
  Assignments field{};
  /// The states that are printed, and the start values that go in afterwards.
  std::vector<std::string> printed{};
  Assignments start{};
  /// The peers' name for each of our symbols and functions, where it differs.
  std::map<std::string, std::string> peer_names{};
  /// For PARI/GP, in place of the Lie derivatives. {n} is the order.
  std::string script{};

  bool is_rational() const { return !field.empty() && field[0].second.find('w') != std::string::npos; }
  /// Whether the components are polynomials in t, which the peer prints too.
  bool has_time() const {
    return script.find("t^") != std::string::npos || script.find(", t)") != std::string::npos;
  }
};

std::vector<Workload> workloads();

}  // namespace odeseries::bench
