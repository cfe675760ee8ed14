// The framework's readers, lent to plugins that have files of their own.
#pragma once

#include <memory>

#include "vfnav/parameter.hpp"

namespace vfnav {

/// A map in a YAML file, read as strictly as a scenario. Let what it throws leave `configure`: the
/// user then sees the file, the line and the remedy.
class Document {
 public:
  virtual ~Document() = default;

  /// Fills in `parameters`. Any other key is refused, unless it is in `read_elsewhere`.
  virtual void read(const Parameters& parameters,
                    const std::vector<std::string_view>& read_elsewhere) const = 0;

  /// The map at the dotted `key`; null if it is absent.
  virtual std::unique_ptr<Document> child(std::string_view key) const = 0;

  /// The items of the list at the dotted `key`; none if it is absent.
  virtual std::vector<std::unique_ptr<Document>> items(std::string_view key) const = 0;

  /// Throws, at the line of `key`.
  virtual void refuse(std::string_view key, const std::string& message) const = 0;
};

class Files {
 public:
  virtual ~Files() = default;

  /// As UTF-8 with LF line ends, however it was saved. A file over `max_size` bytes is refused.
  virtual std::string text(const std::filesystem::path& file, std::size_t max_size) const = 0;

  virtual std::unique_ptr<Document> yaml(const std::filesystem::path& file) const = 0;
};

}  // namespace vfnav
