#include "output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include <csignal>
#include <fstream>
#include "destination.h"
#include "odeseries/base/error.h"

#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace odeseries::cli {
namespace {

constexpr std::size_t buffer_size = 1U << 16U;

/// A command writes at most a source file and its header.
std::array<std::atomic<const char*>, 2> unfinished{};

void replace_entry(const char* from, const char* to) {
  for (auto& entry : unfinished) {
    if (const char* expected = from; entry.compare_exchange_strong(expected, to)) return;
  }
}

bool has_extended_attributes([[maybe_unused]] const std::string& path) {
#ifdef __linux__
  return listxattr(path.c_str(), nullptr, 0) > 0;
#else
  return false;
#endif
}

/// Ignores the signals that would stop the program.
class Uninterrupted {
 public:
  Uninterrupted() {
    for (std::size_t i = 0; i < signals.size(); ++i) handlers_.at(i) = std::signal(signals.at(i), SIG_IGN);
  }
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted() {
    for (std::size_t i = 0; i < signals.size(); ++i)
      static_cast<void>(std::signal(signals.at(i), handlers_.at(i)));
  }

 private:
  static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP};
  std::array<void (*)(int), signals.size()> handlers_{};
};

}  // namespace

OutputFile::OutputFile(const std::string& path)
    : path_(path.empty() || path == "-" ? "standard output" : path) {
  const Destination destination(path);
  if (destination.descriptor) {
    // Our own files close on exec, and the caller's cannot.
    if (fcntl(*destination.descriptor, F_GETFD) != 0) fail(EBADF);
    descriptor_ = fcntl(*destination.descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (descriptor_ < 0) fail(errno);
    return;
  }
  target_ = destination.path;
  struct stat existing {};
  const bool exists = stat(path.c_str(), &existing) == 0;
  if (!exists && errno != ENOENT) fail(errno);
  if (exists && (destination.is_foreign_stream || !S_ISREG(existing.st_mode))) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) fail(errno);
    return;
  }
  if (exists && access(path.c_str(), W_OK) != 0) fail(errno);
  if (!make_temporary(destination.path.parent_path())) {
    // The file may be ours to write although its folder is not.
    const int error = errno;
    std::error_code ignored;
    if (!exists || !make_temporary(std::filesystem::temp_directory_path(ignored))) fail(error);
    in_place_ = true;
    return;
  }
  in_place_ = exists && (existing.st_nlink > 1 || has_extended_attributes(target_) ||
                         fchown(descriptor_, existing.st_uid, existing.st_gid) != 0);
  const mode_t mask = umask(0);
  umask(mask);
  if (!in_place_) fchmod(descriptor_, exists ? existing.st_mode & 07777U : 0666U & ~mask);
}

bool OutputFile::make_temporary(const std::filesystem::path& folder) {
  std::string name = folder / ".odeseries-XXXXXX";
  descriptor_ = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor_ < 0) return false;
  temporary_ = std::move(name);
  replace_entry(nullptr, temporary_.c_str());
  return true;
}

OutputFile::~OutputFile() {
  if (descriptor_ > STDERR_FILENO) close(descriptor_);
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  replace_entry(temporary_.c_str(), nullptr);
}

void OutputFile::discard_all() {
  for (const auto& entry : unfinished) {
    if (const char* path = entry; path != nullptr) unlink(path);
  }
}

void OutputFile::fail(int error) const {
  throw InputError("cannot write " + path_ + ": " + std::strerror(error));
}

bool OutputFile::write_through(const char* data, std::size_t size) {
  while (size > 0 && error_ == 0) {
    const ssize_t written = ::write(descriptor_, data, size);
    if (written < 0 && errno != EINTR) error_ = errno;
    if (written <= 0) continue;
    data += written;
    size -= static_cast<std::size_t>(written);
  }
  return error_ == 0;
}

bool OutputFile::drain() {
  const bool written = write_through(buffer_.data(), buffer_.size());
  buffer_.clear();
  return written;
}

OutputFile::int_type OutputFile::overflow(int_type c) {
  const char byte = traits_type::to_char_type(c);
  return c == traits_type::eof() || xsputn(&byte, 1) == 1 ? traits_type::not_eof(c) : traits_type::eof();
}

std::streamsize OutputFile::xsputn(const char* data, std::streamsize size) {
  const auto count = static_cast<std::size_t>(size);
  if (buffer_.size() + count > buffer_size && !drain()) return 0;
  if (count > buffer_size) return write_through(data, count) ? size : 0;
  buffer_.append(data, count);
  return size;
}

void OutputFile::finish_writing() {
  drain();
  // Some file systems report a full disk only on closing.
  if (descriptor_ > STDERR_FILENO && close(std::exchange(descriptor_, -1)) != 0 && error_ == 0)
    error_ = errno;
  if (error_ != 0 && error_ != EPIPE) fail(error_);
}

void OutputFile::commit() {
  finish_writing();
  if (temporary_.empty()) return;
  // A file that is a mount point cannot be renamed over.
  if (in_place_ || rename(temporary_.c_str(), target_.c_str()) != 0) return overwrite_target();
  replace_entry(temporary_.c_str(), nullptr);
  temporary_.clear();
}

/// What lies past the old end is written first, so that a full disk is met while the old text is still whole.
void OutputFile::overwrite_target() {
  const Uninterrupted uninterrupted;
  std::ifstream source(temporary_, std::ios::binary);
  descriptor_ = open(target_.c_str(), O_WRONLY | O_CLOEXEC);
  if (!source || descriptor_ < 0) fail(errno);
  const auto copy = [&](off_t from, off_t to) {
    std::string block(buffer_size, '\0');
    source.seekg(from);
    lseek(descriptor_, from, SEEK_SET);
    for (off_t size = 0; from < to && error_ == 0; from += size) {
      size = std::min<off_t>(to - from, buffer_size);
      if (!source.read(block.data(), size)) error_ = EIO;
      write_through(block.data(), static_cast<std::size_t>(size));
    }
    return error_ == 0;
  };
  const off_t old_size = lseek(descriptor_, 0, SEEK_END);
  const auto new_size = static_cast<off_t>(std::filesystem::file_size(temporary_));
  const bool has_room = new_size <= old_size || copy(old_size, new_size);
  if (!has_room && ftruncate(descriptor_, old_size) == 0) fail(error_);
  if (copy(0, std::min(old_size, new_size)) && ftruncate(descriptor_, new_size) == 0) {
    finish_writing();
    unlink(temporary_.c_str());
    return;
  }
  replace_entry(temporary_.c_str(), nullptr);
  throw InputError("cannot finish writing " + path_ + ": " + std::strerror(error_ != 0 ? error_ : errno),
                   "the whole output is in " + std::exchange(temporary_, ""));
}

}  // namespace odeseries::cli
