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

  /// This map, {signal, unit, scale, sign}, for a quantity in the unit `si`.
  Channel channel(std::string_view si) const;
  /// The same for the map at `key`, or no channel if that is absent.
  Channel channel(std::string_view key, std::string_view si) const;
  Setting setting() const;
  /// `more` are the map's other keys.
  Test test(Parameters more = {}) const;

  [[noreturn]] void refuse(std::string_view key, const std::string& message) const;

 private:
  /// A number, or one of the signal's named values.
  double value(std::string_view key, const SignalRef& ref, const std::string& text) const;
  /// From the texts of the keys "sign", "positive" and "negative".
  Sign sign_of(const SignalRef& magnitude, const std::string& name, const std::string& positive,
               const std::string& negative) const;

  const Document* map_;
  const protocols::dbc::Database* database_;
};

}  // namespace vfnav::vehicles::can
