#include "plugins/library.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <link.h>
#include <unistd.h>

#define BOOST_DLL_USE_STD_FS
#include <boost/core/demangle.hpp>
#include <boost/dll/shared_library.hpp>
#include <cstring>
#include <fstream>
#include <map>
#include <mutex>

#include "plugins/choice.hpp"
#include "process/crash_report.hpp"
#include "text/failure.hpp"
#include "text/input_files.hpp"

namespace vfnav::plugins {
namespace {

/// The system's loader crashes on a library that was cut short, as by a copy still under way.
void check_whole(const std::filesystem::path& file) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  std::ifstream stream;
  if (!error) stream.open(file, std::ios::binary);
  if (!stream.is_open()) {
    throw InputError({file.string()},
                     fmt::format("cannot read it: {}; fix that, or move it out of the folder",
                                 error ? error.message() : std::strerror(errno)));
  }
  ElfW(Ehdr) header{};
  stream.read(reinterpret_cast<char*>(&header), sizeof header);
  if (!stream || std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
    throw InputError({file.string()},
                     "it is not a shared library; rebuild it, or move it out of the folder");
  }
  // The table of sections comes last.
  if (header.e_ehsize == sizeof header &&
      header.e_shoff + std::uintmax_t{header.e_shnum} * header.e_shentsize > size) {
    throw InputError({file.string()}, "the file is truncated; build or copy it again");
  }
}

/// The loader keeps the first library of each path for as long as the process lives. A linker
/// replaces a file rather than writing into it, so an open descriptor keeps those same bytes. They
/// are hashed only if a record needs it.
class LoadedLibraries {
 public:
  static LoadedLibraries& of_this_process() {
    static LoadedLibraries libraries;
    return libraries;
  }

  void add(const std::filesystem::path& file) {
    const std::lock_guard lock(mutex_);
    if (!libraries_.contains(file))
      libraries_[file].descriptor = ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
  }

  std::string sha256(const std::filesystem::path& file) {
    const std::lock_guard lock(mutex_);
    const auto found = libraries_.find(file);
    if (found == libraries_.end()) return {};
    auto& [descriptor, hash] = found->second;
    if (hash.empty()) {
      std::string bytes(std::max<off_t>(::lseek(descriptor, 0, SEEK_END), 0), '\0');
      if (::pread(descriptor, bytes.data(), bytes.size(), 0) == std::ssize(bytes))
        hash = text::sha256(bytes);
    }
    return hash;
  }

 private:
  struct Library {
    int descriptor = -1;
    std::string hash{};
  };

  std::mutex mutex_;
  std::map<std::filesystem::path, Library> libraries_;
};

/// The loader's own words, without those that Boost.DLL puts round them.
std::string loader_message(const std::string& text) {
  constexpr std::string_view lead = "dlerror system message: ";
  const std::size_t begin = text.find(lead);
  if (begin == std::string::npos) return text;
  return text.substr(begin + lead.size(), text.rfind(')') - begin - lead.size());
}

std::string explain_failure(const std::filesystem::path& file, const std::string& message) {
  constexpr std::string_view undefined = "undefined symbol: ";
  if (const std::size_t at = message.find(undefined); at != std::string::npos) {
    return fmt::format(
        "it uses {}, which nothing defines; define it, or add its library with "
        "target_link_libraries, and rebuild",
        boost::core::demangle(message.substr(at + undefined.size()).c_str()));
  }
  const std::string missing = message.substr(0, message.find(": cannot open shared object file"));
  if (missing != message && missing != file.string()) {
    return fmt::format(
        "it needs {}, which is missing; install that library, or add its folder to LD_LIBRARY_PATH",
        missing);
  }
  return fmt::format("this system cannot load it ({}); rebuild it here", message);
}

}  // namespace

std::vector<Export> open_library(const std::filesystem::path& file) {
  check_whole(file);
  const Location where{file.string()};
  const process::CrashNote note({.describe = [&](process::Crash& crash) {
    crash.blame("the plugin library " + where.file, "while it was being loaded");
  }});
  boost::dll::shared_library library;
  try {
    // Binding every symbol now keeps a missing one from ending the process in mid-drive.
    library.load(file, static_cast<boost::dll::load_mode::type>(RTLD_NOW | RTLD_NODELETE));
  } catch (const std::system_error& failure) {
    throw InputError(where, explain_failure(file, loader_message(failure.what())));
  }
  LoadedLibraries::of_this_process().add(file);
  if (!library.has("vfnav_version") || !library.has("vfnav_exports")) {
    throw InputError(where,
                     "it has no entry point; add VFNAV_EXPORT, or move it out of the folder");
  }
  if (const int version = library.get<int()>("vfnav_version")(); version != interface_version) {
    throw InputError(where, fmt::format("it was built for plugin interface version {}, and this "
                                        "vfnav has version {}; rebuild it against this vfnav",
                                        version, interface_version));
  }
  std::vector<Export> exports;
  try {
    library.get<void(std::vector<Export>&)>("vfnav_exports")(exports);
  } catch (...) {
    throw InputError(where, fmt::format("its entry point threw: {}; fix its VFNAV_EXPORT",
                                        text::current_failure()));
  }
  return exports;
}

std::string library_sha256(const std::filesystem::path& file) {
  return LoadedLibraries::of_this_process().sha256(file);
}

}  // namespace vfnav::plugins
