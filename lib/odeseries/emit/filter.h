#pragma once

#include <string>
#include <vector>

namespace odeseries {

/// Another program, which turns its standard input into its standard output.
struct Filter {
  struct Output {
    std::string bytes;
    std::string messages;
  };

  /// Without a shell. Throws InputError if the program is missing or fails.
  Output run(const std::string& input) const;

  std::vector<std::string> command;
  std::string how_to_get;
  /// As NAME=VALUE, for where the environment has none.
  std::vector<std::string> settings{};
};

}  // namespace odeseries
