// A chassis sends the actuators their commands, and reads their feedback.
#pragma once

#include "vfnav/device.hpp"

namespace vfnav {

struct Reading {
  double value = 0;
  double time = 0;  ///< when it arrived
};

struct Feedback {
  /// In rising order of gravity.
  enum class Condition {
    engaged,         ///< obeying us
    standby,         ///< healthy, but not obeying us
    fault,           ///< by its own account
    overridden,      ///< a person has the controls
    emergency_stop,  ///< pressed
  };

  /// When the stalest of the messages that it must keep sending arrived; unset until all have.
  std::optional<double> time{};
  Condition condition = Condition::standby;
  std::string detail{};               ///< the condition in the device's own terms, if it has any
  std::optional<Reading> speed{};     ///< m/s, forward positive; an aircraft's is its airspeed
  std::optional<Reading> steering{};  ///< as in Actuation
  std::optional<double> battery{};    ///< V
};

/// One tick's command, within the limits, in each form that a chassis may need.
struct Demand {
  Command command{};
  Actuation actuation{};
  State state{};
  std::optional<double> altitude{};  ///< m above home to fly at, if the mission has altitudes
};

struct ChassisTraits {
  double period = 0.02;              ///< s; commands are repeated, or thinned out, to this
  double max_speed = unlimited;      ///< m/s
  double max_curvature = unlimited;  ///< 1/m, to either side
  std::string safe_state = "rest";   ///< what `make_safe` brings about
  /// What the vehicle does once no command reaches it, as a clause for the user.
  std::string without_commands = "only the chassis's own timeout stops it";
  double dead_band = 0;            ///< m/s: the slowest commanded speed that moves it, if known
  double max_reverse_speed = 0;    ///< m/s, a magnitude; 0 if `drive` takes no negative speed
  bool can_turn_in_place = false;  ///< `drive` obeys `Command::spin_rate`
};

/// A dry run only opens it and receives. An armed run then calls `engage` every period until the
/// feedback says `engaged`, `drive` every period until the run ends for whatever reason, and from
/// then on only `make_safe`.
class Chassis : public Device {
 public:
  static constexpr std::string_view kind = "chassis";

  virtual ChassisTraits traits() const { return {}; }

  /// Takes in what has arrived, and may ask for more. It gives the gravest condition met since the
  /// last call, so that a brief one is not lost.
  virtual const Feedback& receive(double now) = 0;

  /// Asks for control, without moving.
  virtual void engage(double now) = 0;

  virtual void drive(const Demand& demand, double now) = 0;

  /// Asks for the safe state. True once feedback from after the first call confirms it. If one of
  /// these functions hangs or crashes, its thread is frozen and another thread calls this one. If
  /// that fails too, a second instance is opened, and this is called right after `open`.
  virtual bool make_safe(double now) = 0;
};

}  // namespace vfnav
