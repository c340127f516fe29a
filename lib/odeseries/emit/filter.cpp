#include "odeseries/emit/filter.h"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "odeseries/base/error.h"

// POSIX leaves it to the program to declare this.
extern char** environ;

namespace odeseries {
namespace {

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using TemporaryFile = std::unique_ptr<std::FILE, FileCloser>;

TemporaryFile temporary_file(const std::string& contents) {
  TemporaryFile file(std::tmpfile());
  if (!file || std::fwrite(contents.data(), 1, contents.size(), file.get()) != contents.size() ||
      std::fseek(file.get(), 0, SEEK_SET) != 0) {
    throw InputError(std::string("cannot write a temporary file: ") + std::strerror(errno));
  }
  return file;
}

std::string contents_of(const TemporaryFile& file) {
  std::string text(static_cast<std::size_t>(lseek(fileno(file.get()), 0, SEEK_END)), '\0');
  text.resize(
      static_cast<std::size_t>(std::max<ssize_t>(0, pread(fileno(file.get()), text.data(), text.size(), 0))));
  return text;
}

/// As exec takes them.
std::vector<char*> word_pointers(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

}  // namespace

Filter::Output Filter::run(const std::string& input) const {
  const std::array<TemporaryFile, 3> streams{temporary_file(input), temporary_file(""), temporary_file("")};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < 3; ++stream)
    posix_spawn_file_actions_adddup2(&actions, fileno(streams.at(stream).get()), stream);
  std::vector<std::string> words = command;
  std::vector<std::string> environment;
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry)
    environment.emplace_back(*entry);
  for (const std::string& setting : settings) {
    const auto has_its_name = [&](const std::string& entry) {
      return entry.starts_with(setting.substr(0, setting.find('=') + 1));
    };
    if (std::ranges::none_of(environment, has_its_name)) environment.push_back(setting);
  }
  pid_t child = 0;
  const int error = posix_spawnp(&child, command[0].c_str(), &actions, nullptr, word_pointers(words).data(),
                                 word_pointers(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw InputError(fmt::format("cannot run {} ({})", command[0], std::strerror(error)), how_to_get);
  // A host that ignores SIGCHLD gets no status. Then the output and the messages must tell.
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) status = 0;
  Output output{contents_of(streams[1]), contents_of(streams[2])};
  if (status != 0 || output.bytes.empty()) throw InputError(command[0] + " failed: " + output.messages);
  return output;
}

}  // namespace odeseries
