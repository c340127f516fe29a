#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace odeseries::cli {

/// What an output path names, once its links are followed.
struct Destination {
  /// "" and "-" mean standard output.
  explicit Destination(const std::string& name);

  /// Whether writing to one would overwrite the other.
  bool collides_with(const Destination& other) const;

  /// For a path such as /dev/stdout or /dev/fd/3, which names a stream that the caller has opened.
  std::optional<int> descriptor;
  /// It names a stream of another process.
  bool is_foreign_stream = false;
  /// Absolute, and no link. It need not exist.
  std::filesystem::path path;
};

/// Keeps closed standard streams closed in effect, without leaving their numbers to the next file that is
/// opened.
void occupy_standard_descriptors();

}  // namespace odeseries::cli
