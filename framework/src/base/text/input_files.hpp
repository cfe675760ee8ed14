// Remembers the files that a scenario or a study was loaded from, exactly as they were read.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "text/read_text.hpp"

namespace vfnav::text {

/// In lower-case hexadecimal, as `sha256sum` prints it.
std::string sha256(std::string_view bytes);

struct InputFile {
  std::filesystem::path path{};       ///< absolute
  std::filesystem::path canonical{};  ///< with links resolved
  std::string sha256{};
  std::shared_ptr<const std::string> bytes{};
};

/// While a `Scope` is open, every file that its thread reads through read_text.hpp is noted here.
/// A later read of the same file gives the same bytes, so an edit during a study cannot reach it.
/// Several threads may share one.
class InputFiles {
 public:
  /// Files beyond this total are hashed, but their bytes are not kept.
  static constexpr std::size_t most_kept_bytes = 256 * mebibyte;

  /// Each plugin's library, by "KIND/NAME".
  using Libraries = std::map<std::string, std::filesystem::path>;

  class Scope {
   public:
    explicit Scope(std::shared_ptr<InputFiles> files);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    std::shared_ptr<InputFiles> outer_;
  };

  /// That of this thread's innermost scope, or null.
  static std::shared_ptr<InputFiles> current();

  /// Throws as `read_bytes` does. The result always has its bytes.
  InputFile read(const std::filesystem::path& file, std::size_t max_size);
  /// For a file that a plugin may open by itself. Anything but a readable regular file is ignored.
  void note_file(const std::filesystem::path& file);
  void note_plugin(const std::string& name, const std::filesystem::path& library);

  /// Sorted by path.
  std::vector<InputFile> files() const;
  Libraries plugins() const;

 private:
  /// One that is made within a scope reads through that scope's, as a trial does through its study.
  std::shared_ptr<InputFiles> parent_ = current();
  mutable std::mutex mutex_;
  std::map<std::filesystem::path, InputFile> files_;
  Libraries plugins_;
  std::size_t kept_bytes_ = 0;
};

/// Through this thread's `InputFiles`, if there is one.
InputFile read_input(const std::filesystem::path& file, std::size_t max_size);

/// The folder, among the records, that holds a copy of each input under its absolute path. Equal
/// names then never meet, and files that name each other still find each other.
inline constexpr std::string_view copies_folder = "recorded_inputs";

/// Absolute. For a copy in a `copies_folder`, it is where the original was.
std::filesystem::path original_path(const std::filesystem::path& file);

/// The file that `name` means where it is written in `referrer`. A copy refers to other copies.
std::filesystem::path referred_file(const std::filesystem::path& referrer,
                                    const std::filesystem::path& name);

}  // namespace vfnav::text
