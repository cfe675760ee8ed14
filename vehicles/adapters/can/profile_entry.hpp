// One map of a profile, read against the DBC file. What is wrong is refused at its line.
#pragma once

#include "adapters/can/profile.hpp"

namespace vfnav::vehicles::can {

Parameter signal_key(std::string* name);

class Entry {
 public:
  /// Both must outlive the entry.
  Entry(const Document& map, const protocols::dbc::Database& database)
      : map_(&map), database_(&database) {}

  /// From "Message.Signal", which stands at `key`. An empty name gives none.
  SignalRef find(std::string_view key, std::string_view name) const;
  /// One that is there, and is not multiplexed.
  SignalRef find_plain(std::string_view key, std::string_view name) const;

  /// The map at `key`, {signal, unit, scale}, for a quantity in the unit `si`.
  Channel channel(std::string_view key, std::string_view si) const;
  Setting setting() const;
  /// `more` are the map's other keys.
  Test test(Parameters more = {}) const;

  [[noreturn]] void refuse(std::string_view key, const std::string& message) const;

 private:
  /// A number, or one of the signal's named values.
  double value(std::string_view key, const SignalRef& ref, const std::string& text) const;

  const Document* map_;
  const protocols::dbc::Database* database_;
};

}  // namespace vfnav::vehicles::can
