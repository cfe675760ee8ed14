#include "text/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

namespace vfnav::text {
namespace {

constexpr std::size_t buffer_size = 65536;

OutputError write_failure(const std::filesystem::path& path, int error) {
  return OutputError{
      fmt::format("{}: cannot write: {}; free some disk space, or choose another --out",
                  path.string(), std::strerror(error))};
}

}  // namespace

OutputFile::OutputFile(std::filesystem::path path, Mode mode)
    : path_(std::move(path)),
      descriptor_(
          ::open(path_.c_str(),
                 O_WRONLY | O_CREAT | O_CLOEXEC | O_APPEND | (mode == Mode::replace ? O_TRUNC : 0),
                 0666)) {
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ < 0) return;
  drain();
  ::close(descriptor_);
}

void OutputFile::write(std::string_view record) {
  buffer_ += record;
  if (buffer_.size() >= buffer_size) flush();
}

void OutputFile::flush() {
  if (!drain()) fail();
}

void OutputFile::close() {
  flush();
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
}

bool OutputFile::drain() {
  const off_t whole_size = ::lseek(descriptor_, 0, SEEK_END);
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
    if (written >= 0) {
      rest.remove_prefix(written);
    } else if (errno != EINTR) {
      const int cause = errno;
      [[maybe_unused]] const int best_effort = ::ftruncate(descriptor_, whole_size);
      errno = cause;
      return false;
    }
  }
  buffer_.clear();
  return true;
}

void OutputFile::fail() const { throw write_failure(path_, errno); }

void write_file(const std::filesystem::path& path, std::string_view content) {
  const std::filesystem::path draft = path.string() + ".part";
  std::error_code error;
  try {
    OutputFile file(draft);
    file.write(content);
    file.close();
  } catch (const OutputError&) {
    std::filesystem::remove(draft, error);
    throw;
  }
  std::filesystem::rename(draft, path, error);
  if (error) throw write_failure(path, error.value());
}

}  // namespace vfnav::text
