// What every call from Python states: a scenario or a study, and the program that asks for it.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "config/node.hpp"
#include "plugins/registry.hpp"

namespace vfnav::python {

/// The calling program. It keeps its own signal handlers and its own logging.
class Host {
 public:
  virtual ~Host() = default;
  /// It does not throw, but may make `must_stop` true.
  virtual void warn(const std::string& message) = 0;
  /// Any thread may ask, but only the caller's own notices Ctrl-C. Once true, it stays so.
  virtual bool must_stop() = 0;
};

struct Request {
  std::filesystem::path file{};            ///< to read, or else the name that errors give to `text`
  std::optional<std::string> text{};       ///< YAML
  std::vector<std::string> assignments{};  ///< each "KEY=VALUE"
  std::vector<std::filesystem::path> plugin_folders{};
  std::vector<plugins::Entry> prototypes{};  ///< the plugins that are written in Python

  /// Of `text`, without the assignments. Throws InputError.
  config::Node document() const;
  /// Warns of each library that could not be used. Throws InputError.
  plugins::Registry load_plugins(Host& host) const;
};

struct Records {
  std::filesystem::path folder{};
  bool kept = false;  ///< if not, the folder is temporary, and needs nothing for drawing
  bool report = false;
  bool overwrite = false;
  bool resume = false;  ///< of a study
};

}  // namespace vfnav::python
