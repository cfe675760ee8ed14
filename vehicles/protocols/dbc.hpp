// A CAN database: which bits of which frame mean what.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "protocols/can_frame.hpp"

namespace vfnav::protocols::dbc {

struct NamedValue {
  double raw = 0;
  std::string name{};
};

/// Raw values of a message's switch, both ends included.
struct SwitchRange {
  std::uint64_t low = 0;
  std::uint64_t high = 0;
};

/// Its value is raw × factor + offset.
struct Signal {
  enum class Type { unsigned_integer, signed_integer, floating };

  std::string name{};
  unsigned start = 0;  ///< the least significant bit, or the most significant if big-endian
  unsigned bits = 1;
  bool big_endian = false;
  Type type = Type::unsigned_integer;
  double factor = 1;
  double offset = 0;
  double minimum = 0;  ///< both 0 if the file gives no range
  double maximum = 0;
  std::string unit{};
  bool is_switch = false;                ///< it says which multiplexed signals are present
  std::vector<SwitchRange> only_when{};  ///< where it is present; empty for always
  std::vector<NamedValue> names{};

  /// Whether its bits lie within so many bytes.
  bool fits(std::size_t bytes) const;
  /// Whether `value` is within both the stated range and what the bits can hold.
  bool can_carry(double value) const;

  // These need a signal that fits 8 bytes.
  std::uint64_t raw(const CanFrame& frame) const;
  void set_raw(CanFrame& frame, std::uint64_t raw) const;
  double decode(const CanFrame& frame) const;
  /// Rounds to the nearest step, and saturates rather than wraps. `value` must be finite.
  void encode(CanFrame& frame, double value) const;
};

struct Message {
  std::string name{};
  std::uint32_t id = 0;
  bool extended = false;
  unsigned length = 0;               ///< bytes; over 8 for CAN FD
  std::optional<double> period{};    ///< s, from GenMsgCycleTime
  bool nested_multiplexing = false;  ///< it has several switches, which `carries` cannot follow
  std::vector<Signal> signals{};

  const Signal* find(std::string_view signal) const;
  bool matches(const CanFrame& frame) const { return frame.id == id && frame.extended == extended; }
  /// Whether the frame is long enough for `signal`, and its switch selects it.
  bool carries(const Signal& signal, const CanFrame& frame) const;
};

struct Database {
  std::vector<Message> messages{};

  const Message* find(std::string_view message) const;
};

class SyntaxError : public std::runtime_error {
 public:
  SyntaxError(int line, const std::string& message) : std::runtime_error(message), line_(line) {}

  int line() const { return line_; }

 private:
  int line_;
};

/// Throws SyntaxError. Statements that say nothing about the bits are passed over.
Database parse(std::string_view text);

}  // namespace vfnav::protocols::dbc
