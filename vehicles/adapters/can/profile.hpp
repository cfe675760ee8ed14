// A CAN chassis as data: a DBC file, and a YAML profile that says what its signals are for.
#pragma once

#include "protocols/dbc.hpp"
#include "vfnav/chassis.hpp"
#include "vfnav/files.hpp"

namespace vfnav::vehicles::can {

/// A signal of the profile's database, or none.
struct SignalRef {
  const protocols::dbc::Message* message = nullptr;
  const protocols::dbc::Signal* signal = nullptr;

  explicit operator bool() const { return signal != nullptr; }
  std::string name() const { return message->name + '.' + signal->name; }
  /// Values are equal if the bits cannot tell them apart.
  bool same(double a, double b) const { return std::abs(a - b) <= std::abs(signal->factor) / 4; }
};

/// A signal that gives the sign of another in the same message, which then holds a magnitude.
struct Sign {
  SignalRef ref{};
  double positive = 0;  ///< also sent with a magnitude of 0
  double negative = 1;
};

/// A quantity on the bus.
struct Channel {
  SignalRef ref{};
  double to_si = 1;
  Sign sign{};

  /// The value of `ref` that stands for `si_value`.
  double signal_value(double si_value) const {
    return sign.ref ? std::abs(si_value / to_si) : si_value / to_si;
  }
  bool can_carry(double si_value) const { return ref.signal->can_carry(signal_value(si_value)); }
  /// Whether it can hold values on both sides of 0.
  bool has_sign() const;
};

struct Setting {
  SignalRef ref{};
  double value = 0;
  SignalRef echo{};  ///< feedback that must show `echo_value` before the chassis counts as engaged
  double echo_value = 0;
};

struct Test {
  enum class Kind { is, is_not, above, any_bits };

  SignalRef ref{};
  Kind kind = Kind::is;
  double value = 0;

  bool holds(double reading) const;
  /// Whether any value of the signal's bits makes it hold.
  bool can_hold() const;
};

struct Alarm {
  Test test{};
  Feedback::Condition means = Feedback::Condition::fault;
  std::string says{};
  bool optional = false;  ///< its message need not come regularly
};

struct Checksum {
  SignalRef ref{};
  std::string type{};

  /// Over every other byte of the frame.
  std::uint8_t of(const protocols::CanFrame& frame) const;
};

/// Between curvature and the angle that the chassis speaks of.
struct Geometry {
  std::string angle = "bicycle";
  std::optional<double> wheelbase{};  ///< m; set before converting
  std::optional<double> track{};      ///< m; likewise, for the inner wheel

  double angle_for(double curvature) const;
  double curvature_at(double wheel_angle) const;
};

struct Profile {
  std::shared_ptr<const protocols::dbc::Database> database{};
  int bitrate = 500'000;
  double period = 0.02;                       ///< s
  std::optional<double> command_timeout{};    ///< s, after which the chassis stops by itself
  double max_speed = 0;                       ///< m/s
  std::optional<double> max_reverse_speed{};  ///< m/s; by default max_speed, if it can reverse
  double max_steering = 0;                    ///< rad, of the chassis's own angle
  double dead_band = 0;                       ///< m/s: the slowest command that moves it
  Geometry geometry{};

  Channel speed_command{};
  Channel steering_command{};
  std::vector<Setting> enable{};  ///< sent until engaged
  std::vector<Setting> drive{};   ///< sent with every command
  /// `drive` with the items of command.reverse in their places; empty if there are none.
  std::vector<Setting> reverse_gear{};
  std::vector<Setting> stop{};  ///< over `drive`, with speed 0
  std::vector<Setting> park{};  ///< over `stop`, once at rest

  Channel speed{};
  Channel steering{};
  Channel battery{};
  SignalRef fault_code{};
  std::vector<Channel> wheel_speeds{};  ///< signed; they give the direction of a speed that is not
  Test reverse{};                       ///< gives that direction when the wheels do not
  std::vector<Alarm> alarms{};

  std::vector<SignalRef> counters{};
  std::vector<Checksum> checksums{};

  /// The direction has a signal of its own, which is changed only at rest.
  bool has_gears() const { return !reverse_gear.empty() || speed_command.sign.ref; }
  /// What is sent with every command in a gear.
  const std::vector<Setting>& driving(bool in_reverse) const {
    return in_reverse && !reverse_gear.empty() ? reverse_gear : drive;
  }
  /// What `speed_command` carries for `wanted`, in m/s: without a sign, it is the magnitude.
  double commanded_value(double wanted) const {
    return speed_command.has_sign() ? wanted : std::abs(wanted);
  }
  bool measures_direction() const {
    return speed.has_sign() || !wheel_speeds.empty() || reverse.ref;
  }
};

/// For a message about a channel that needs a sign and has none.
std::string remedy_for_unsigned(const Channel& channel);

/// Throws what `files` does.
Profile read_profile(const Files& files, const std::filesystem::path& file);

}  // namespace vfnav::vehicles::can
