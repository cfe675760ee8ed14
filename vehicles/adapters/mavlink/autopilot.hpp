// What the autopilot has told us, and the asking that makes it tell.
#pragma once

#include "adapters/mavlink/link.hpp"

namespace vfnav::mavlink {

template <class Kind>
struct Heard {
  Kind message{};
  double time = 0;
};

/// What the autopilot's parameters allow.
struct Envelope {
  double max_bank = 0;      ///< rad
  double min_airspeed = 0;  ///< m/s
  double max_airspeed = 0;
};

/// Nothing that it sends by itself can move the aircraft.
class Autopilot {
 public:
  struct Telemetry {
    std::optional<Heard<Heartbeat>> heartbeat{};
    std::optional<Heard<GlobalPositionInt>> position{};
    std::optional<Heard<Attitude>> attitude{};
    std::optional<Heard<VfrHud>> air_data{};
    std::optional<Heard<GpsRawInt>> gps{};
  };

  /// `rate`, in Hz, is the one to ask for the position, the attitude and the airspeed at.
  Autopilot(Link& link, double rate) : link_(&link), rate_(rate) {}

  void take(const Message& message, double now);

  /// Sends our heartbeat and the next question, when they are due.
  void converse(double now);

  const Telemetry& telemetry() const { return telemetry_; }
  /// Known once every question has been answered.
  std::optional<Envelope> envelope() const;

 private:
  void take_parameter(const ParamValue& parameter);
  std::optional<Message> question() const;

  Link* link_;
  double rate_;
  Telemetry telemetry_;
  bool is_arduplane_ = false;
  std::size_t streams_asked_for_ = 0;
  std::array<std::optional<double>, 3> limits_{};  ///< as in Envelope
  bool use_old_name_ = false;
  std::optional<double> asked_at_;  ///< while an answer is awaited
  double heartbeat_due_ = 0;
};

}  // namespace vfnav::mavlink
