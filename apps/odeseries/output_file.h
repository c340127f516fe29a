#pragma once

#include <filesystem>
#include <ostream>
#include <string>

namespace odeseries::cli {

/// A stream, or a file that stays as it was until commit(), whatever happens to the program. Then it is
/// replaced in one step or, where that would cost it its other names, its owner or its attributes,
/// overwritten.
class OutputFile : private std::streambuf {
 public:
  /// "" and "-" mean standard output. Throws InputError if the file cannot be made.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() override;

  std::ostream& stream() { return stream_; }
  /// Throws InputError if any write failed. A reader that has gone away is no failure.
  void finish_writing();
  void commit();

  /// Deletes the unfinished files. Safe in a signal handler.
  static void discard_all();

 private:
  int_type overflow(int_type c) override;
  std::streamsize xsputn(const char* data, std::streamsize size) override;
  bool make_temporary(const std::filesystem::path& folder);
  void overwrite_target();
  bool drain();
  bool write_through(const char* data, std::size_t size);
  [[noreturn]] void fail(int error) const;

  std::string path_;
  std::string target_;
  std::string temporary_;
  bool in_place_ = false;
  int descriptor_ = -1;
  int error_ = 0;
  std::string buffer_;
  std::ostream stream_{this};
};

}  // namespace odeseries::cli
