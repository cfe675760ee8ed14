// The error for a key that its map does not have.
#pragma once

#include <string>
#include <utility>

#include "text/input_error.hpp"

namespace vfnav::config {

/// A reader that knows the whole document may catch it, and give a better remedy.
class UnknownKey : public InputError {
 public:
  struct Entry {
    std::string key{};
    std::string path{};  ///< of its map; empty at the top level
    Location where{};
  };

  UnknownKey(Entry entry, std::string remedy)
      : InputError(entry.where, "unknown key " + in_quotes(entry.key) +
                                    (entry.path.empty() ? "" : " in ") + entry.path + "; " +
                                    remedy),
        entry_(std::move(entry)),
        remedy_(std::move(remedy)) {}

  const Entry& entry() const { return entry_; }
  const std::string& remedy() const { return remedy_; }

 private:
  Entry entry_;
  std::string remedy_;
};

}  // namespace vfnav::config
