#include "support/workspace.h"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace odeseries::test {
namespace {

std::string contents(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  REQUIRE_MESSAGE(file.is_open(), path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

}  // namespace

Workspace::Workspace() {
  std::string name = std::filesystem::temp_directory_path() / "odeseries-test-XXXXXX";
  REQUIRE(mkdtemp(name.data()) != nullptr);
  folder_ = name;
  std::filesystem::create_directory_symlink(ODESERIES_SOURCE "/golden", folder_ / "golden");
}

Workspace::~Workspace() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

Outcome Workspace::run(const std::string& command) const {
  // Under the sanitizers, the search for leaks would double the time of each of some thousand short runs. It
  // stays on for this process, in which the library does the same work.
  setenv("ASAN_OPTIONS", "detect_leaks=0", 1);
  write(".command", "export SOURCE='" ODESERIES_SOURCE "' BUILD='" ODESERIES_BUILD
                    "'\nPATH=$BUILD:$PATH PYTHON=${PYTHON:-/usr/bin/python3}\n" +
                        command + '\n');
  const int status =
      std::system(("cd '" + folder_.string() + "' && bash .command </dev/null >.out 2>.err").c_str());
  return {WEXITSTATUS(status), read(".out"), read(".err")};
}

std::string Workspace::output(const std::string& command) const {
  const Outcome outcome = run(command);
  REQUIRE_MESSAGE(outcome.status == 0, command, "\n", outcome.out.substr(0, 3000),
                  outcome.err.substr(0, 3000));
  return outcome.out;
}

void Workspace::write(const std::string& name, const std::string& text) const {
  std::ofstream(folder_ / name, std::ios::binary) << text;
}

std::string Workspace::read(const std::string& name) const { return contents(folder_ / name); }

std::string source_file(const std::string& path) { return contents(ODESERIES_SOURCE "/" + path); }

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; at += part.size()) ++count;
  return count;
}

}  // namespace odeseries::test
