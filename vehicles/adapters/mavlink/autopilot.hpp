// What the autopilot has told us, and the asking that makes it tell.
#pragma once

#include "adapters/mavlink/envelope.hpp"
#include "adapters/mavlink/stream_rates.hpp"

namespace vfnav::mavlink {

template <class Kind>
struct Heard {
  Kind message{};
  double time = 0;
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
  Autopilot(Link& link, double rate) : link_(&link), streams_(link, rate), parameters_(link) {}

  void take(const Message& message, double now);

  /// Sends our heartbeat and our requests, when they are due.
  void converse(double now);

  const Telemetry& telemetry() const { return telemetry_; }
  const StreamRates& streams() const { return streams_; }
  std::optional<Envelope> envelope() const { return parameters_.envelope(); }
  /// m above sea level. Known while it has a position and a 3D fix.
  std::optional<double> home_elevation() const;

 private:
  Link* link_;
  StreamRates streams_;
  EnvelopeReader parameters_;
  Telemetry telemetry_;
  bool is_arduplane_ = false;
  double heartbeat_due_ = 0;
};

}  // namespace vfnav::mavlink
