#include "destination.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <charconv>

namespace odeseries::cli {

namespace fs = std::filesystem;

Destination::Destination(const std::string& name) {
  constexpr int most_links = 40;
  if (name.empty() || name == "-") {
    descriptor = STDOUT_FILENO;
    return;
  }
  std::error_code ignored;
  path = fs::absolute(name, ignored);
  for (int links = 0; links < most_links; ++links) {
    const fs::path folder = fs::canonical(path.parent_path(), ignored);
    if (folder.empty()) return;
    path = folder / path.filename();
    if (folder == "/dev/fd" || (folder.filename() == "fd" && folder.string().starts_with("/proc/"))) {
      const std::string text = path.filename();
      is_foreign_stream = folder != "/dev/fd" &&
                          !folder.string().starts_with(fs::canonical("/proc/self", ignored).string() + '/');
      if (int number = 0; !is_foreign_stream &&
                          std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc())
        descriptor = number;
      return;
    }
    const fs::path target = fs::read_symlink(path, ignored);
    if (target.empty()) return;
    path = folder / target;
  }
}

bool Destination::collides_with(const Destination& other) const {
  // Two streams are written one after the other.
  if (descriptor && other.descriptor) return false;
  const auto examine = [](const Destination& one, struct stat& found) {
    return (one.descriptor ? fstat(*one.descriptor, &found) : stat(one.path.c_str(), &found)) == 0;
  };
  struct stat a {};
  struct stat b {};
  if (!examine(*this, a) || !examine(other, b)) return path == other.path;
  return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

void occupy_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace odeseries::cli
