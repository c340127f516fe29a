#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <ostream>
#include <string>

namespace odeseries::test {

struct Outcome {
  int status;
  std::string out;
  std::string err;
};

/// A temporary folder in which `odeseries` is on the PATH and `golden` is the project's. $SOURCE and $BUILD
/// are those folders, and $PYTHON is one that has SymPy: Debian's, unless it is set.
class Workspace {
 public:
  Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  /// Runs a bash command line.
  Outcome run(const std::string& command) const;
  /// The standard output of a command that must succeed.
  std::string output(const std::string& command) const;
  nlohmann::json json(const std::string& command) const {
    return nlohmann::json::parse(output(command + " --format json"));
  }

  void write(const std::string& name, const std::string& text) const;
  std::string read(const std::string& name) const;

 private:
  std::filesystem::path folder_;
};

/// A file of the project, by its path from the top.
std::string source_file(const std::string& path);
inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}
std::size_t occurrences(const std::string& text, const std::string& part);

}  // namespace odeseries::test

/// Shows the whole text on failure.
#define CHECK_HAS(text, part)                                                                            \
  do {                                                                                                   \
    const std::string has_text = (text);                                                                 \
    const std::string has_part = (part);                                                                 \
    CHECK_MESSAGE(::odeseries::test::has(has_text, has_part), "'", has_part, "' is not in: ", has_text); \
  } while (false)
