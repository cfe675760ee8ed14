// Writing that never fails silently.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace vfnav::text {

/// A record could not be written, as on a full disk. Commands exit with status 3.
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A buffered file that grows by whole records. Every function throws OutputError, after cutting
/// the file back so that it does not end in half a record.
class OutputFile {
 public:
  enum class Mode { replace, append };

  explicit OutputFile(std::filesystem::path path, Mode mode = Mode::replace);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Saves what it can. Only `close` reports a failure.
  ~OutputFile();

  void write(std::string_view record);
  /// Hands the buffer to the kernel, where it survives the process being killed.
  void flush();
  void close();

 private:
  bool drain();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  int descriptor_;
  std::string buffer_;
};

/// Replaces `path` with `content` in one step, or throws OutputError and leaves it as it was.
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace vfnav::text
