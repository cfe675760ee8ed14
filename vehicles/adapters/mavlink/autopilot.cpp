#include "adapters/mavlink/autopilot.hpp"

namespace vfnav::mavlink {
namespace {

template <class Kind>
void keep(std::optional<Heard<Kind>>& slot, const Message& message, double now) {
  if (const auto* known = std::get_if<Kind>(&message)) slot = {*known, now};
}

}  // namespace

void Autopilot::take(const Message& message, double now) {
  keep(telemetry_.heartbeat, message, now);
  keep(telemetry_.position, message, now);
  keep(telemetry_.attitude, message, now);
  keep(telemetry_.air_data, message, now);
  keep(telemetry_.gps, message, now);
  if (const auto* heartbeat = std::get_if<Heartbeat>(&message)) {
    is_arduplane_ =
        heartbeat->autopilot == autopilot_ardupilot && heartbeat->type == type_fixed_wing;
  }
  if (const auto* parameter = std::get_if<ParamValue>(&message)) parameters_.take(*parameter);
  streams_.take(message, now);
}

std::optional<double> Autopilot::home_elevation() const {
  if (!telemetry_.position || !telemetry_.gps || telemetry_.gps->message.fix_type < 3) {
    return std::nullopt;
  }
  const GlobalPositionInt& position = telemetry_.position->message;
  if (position.latitude == 0 && position.longitude == 0) return std::nullopt;
  return position.above_sea / 1000.0 - position.above_home / 1000.0;
}

void Autopilot::converse(double now) {
  if (now >= heartbeat_due_) {
    heartbeat_due_ = now + 1;
    link_->send(
        Heartbeat{.type = type_companion, .autopilot = autopilot_none, .status = status_flying});
  }
  if (!is_arduplane_) return;
  streams_.ask(now);
  parameters_.ask(now);
}

}  // namespace vfnav::mavlink
