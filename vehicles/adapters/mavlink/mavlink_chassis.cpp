#include "adapters/mavlink/mavlink_chassis.hpp"

#include <fmt/core.h>

#include "adapters/mavlink/autopilot_emulator.hpp"

namespace vfnav::mavlink {
namespace {

using Condition = Feedback::Condition;

/// Why it may not be guided, whatever its mode; empty if it may.
std::string_view hindrance(const Heartbeat& heartbeat) {
  if ((heartbeat.base_mode & Heartbeat::armed_flag) == 0) return "disarmed";
  if (heartbeat.status == status_failsafe) return "in a failsafe";
  return heartbeat.status == status_flying ? "" : "not flying";
}

}  // namespace

Parameters MavlinkChassis::parameters() {
  return {{.name = "device",
           .value = &address_.device,
           .required = true,
           .help = "a serial port, udpin://ADDRESS:PORT, udpout://HOST:PORT or tcp://HOST:PORT"},
          {.name = "baud", .value = &address_.baud, .range = positive, .help = "of a serial port"},
          {.name = "system",
           .value = &system_,
           .range = from_to(1, 255),
           .help = "the aircraft's MAVLink system id"},
          {.name = "rate",
           .value = &rate_,
           .unit = "Hz",
           .range = from_to(5, 50),
           .help = "of the bank commands, and of the telemetry that is asked for"}};
}

void MavlinkChassis::configure(const Context& context) {
  check_address(address_);
  if (!context.vehicle->traits().airborne) {
    throw Refusal("type", "mavlink flies ArduPlane; it needs 'vehicle: {type: fixed_wing}'");
  }
  const Limits& limits = context.limits;
  needed_ = {.max_bank = std::atan(limits.max_speed * limits.max_yaw_rate / gravity),
             .min_airspeed = limits.min_speed,
             .max_airspeed = limits.max_speed};
}

ChassisTraits MavlinkChassis::traits() const {
  return {.period = 1 / rate_,
          .safe_state = "the autopilot's own control",
          .without_commands = "ArduPlane holds the last bank for 3 s, then circles in GUIDED"};
}

std::unique_ptr<Emulator> MavlinkChassis::emulator() const {
  return emulate_autopilot(address_, static_cast<std::uint8_t>(system_));
}

void MavlinkChassis::open(const Tap& tap) {
  link_.emplace(address_, static_cast<std::uint8_t>(system_), tap);
  autopilot_.emplace(*link_, rate_);
  feedback_.detail.reserve(256);
}

const Feedback& MavlinkChassis::receive(double now) {
  bool heard_heartbeat = false;
  link_->receive([&](const Message& message) {
    autopilot_->take(message, now);
    take(message);
    heard_heartbeat = heard_heartbeat || std::holds_alternative<Heartbeat>(message);
  });
  if (handing_back_ && heard_heartbeat && !left_guided_) {
    link_->send(CommandLong{.parameters = {Heartbeat::custom_mode_flag, mode_loiter},
                            .order = Order::set_mode,
                            .target = link_->autopilot()});
  }
  autopilot_->converse(now);
  report_readings();
  if (!telemetry().heartbeat && link_->stranger() && feedback_.detail.empty()) {
    feedback_.detail = fmt::format("only system {} is heard; set 'system'", *link_->stranger());
  }
  return feedback_;
}

void MavlinkChassis::take(const Message& message) {
  if (const auto* heartbeat = std::get_if<Heartbeat>(&message)) judge(*heartbeat);
  const auto* ack = std::get_if<CommandAck>(&message);
  if (ack == nullptr || !is_for_us(*ack) || !engaged_ || handing_back_) return;
  if (ack->result == CommandAck::Result::accepted || ack->result == CommandAck::Result::in_progress)
    return;
  if (ack->order == Order::change_speed) {
    refusal_ = "the autopilot refused the airspeed";
  } else if (ack->order == Order::guided_change_altitude) {
    refusal_ = ack->result == CommandAck::Result::unsupported
                   ? "this build of ArduPlane lacks GUIDED_CHANGE_ALTITUDE; use one "
                     "that has it, or waypoints without altitudes"
                   : "the autopilot refused the altitude";
  }
}

void MavlinkChassis::judge(const Heartbeat& heartbeat) {
  const bool guided = heartbeat.custom_mode == mode_guided;
  left_guided_ = left_guided_ || (engaged_ && !guided);
  if (feedback_.condition == Condition::overridden) return;
  if (left_guided_ && !handing_back_) {
    return raise(Condition::overridden,
                 fmt::format("the mode was changed to {}", mode_name(heartbeat.custom_mode)));
  }
  // Only now is it known that the refusal did not come from the pilot's change of mode.
  if (!refusal_.empty()) raise(Condition::fault, std::string(refusal_));
  if (feedback_.condition == Condition::fault) return;
  if (const std::string other = other_autopilot(heartbeat); !other.empty()) {
    throw links::LinkError(
        address_.device, fmt::format("the autopilot is {}, and vfnav flies only ArduPlane", other));
  }
  const std::string_view hindered = hindrance(heartbeat);
  if (engaged_ && !hindered.empty()) {
    return raise(Condition::fault, fmt::format("the aircraft is {}", hindered));
  }

  const std::optional<Envelope> envelope = autopilot_->envelope();
  const std::string_view state = !hindered.empty()      ? hindered
                                 : !guided && !engaged_ ? "and the pilot must select GUIDED"
                                 : !envelope            ? "but it has not answered our questions"
                                                        : "flying";
  feedback_.detail.clear();
  fmt::format_to(std::back_inserter(feedback_.detail), "ArduPlane in {}, {}",
                 mode_name(heartbeat.custom_mode), state);
  const bool obeys = asked_to_engage_ && guided && hindered.empty() && envelope && !left_guided_;
  feedback_.condition = obeys ? Condition::engaged : Condition::standby;
  if (envelope) check_envelope(*envelope);
  engaged_ = engaged_ || feedback_.condition == Condition::engaged;
}

/// The autopilot would clip a steeper bank silently, and the turn would be wider than planned.
void MavlinkChassis::check_envelope(const Envelope& envelope) {
  if (needed_.max_bank > envelope.max_bank + 1e-6) {
    raise(Condition::fault, fmt::format("max_bank is {:.3g}°, but the autopilot's roll limit is "
                                        "{:.3g}°; lower the one or raise the other",
                                        needed_.max_bank / degree, envelope.max_bank / degree));
  } else if (needed_.min_airspeed < envelope.min_airspeed ||
             needed_.max_airspeed > envelope.max_airspeed) {
    raise(Condition::fault, fmt::format("the autopilot flies at {:g} to {:g} m/s; keep min_speed "
                                        "and max_speed within that",
                                        envelope.min_airspeed, envelope.max_airspeed));
  }
}

/// It stays, unless a graver one follows.
void MavlinkChassis::raise(Condition condition, std::string detail) {
  if (condition <= feedback_.condition) return;
  feedback_.condition = condition;
  feedback_.detail = std::move(detail);
}

void MavlinkChassis::report_readings() {
  // A router may hold the heartbeat to its usual rate of one a second.
  constexpr double heartbeat_gap = 1.2;
  const Autopilot::Telemetry& heard = telemetry();
  if (heard.attitude && std::isfinite(heard.attitude->message.roll)) {
    feedback_.steering = {-heard.attitude->message.roll, heard.attitude->time};
  }
  if (heard.air_data && std::isfinite(heard.air_data->message.airspeed)) {
    feedback_.speed = {heard.air_data->message.airspeed, heard.air_data->time};
  }
  if (!heard.heartbeat || !feedback_.steering || !feedback_.speed) return;
  feedback_.time = std::min(
      {heard.heartbeat->time + heartbeat_gap, feedback_.steering->time, feedback_.speed->time});
}

bool MavlinkChassis::Setting::due(double value, double now) {
  if (now < time_ + (std::abs(value - value_) > 0.05 ? 0.2 : 1)) return false;
  value_ = value;
  time_ = now;
  return true;
}

void MavlinkChassis::drive(const Demand& demand, double now) {
  if (feedback_.condition != Condition::engaged) return;
  if (telemetry().position) last_good_position_ = telemetry().position->message;
  send_bank(demand.actuation.steering, now);
  const double airspeed =
      std::clamp(demand.actuation.speed, needed_.min_airspeed, needed_.max_airspeed);
  if (airspeed_.due(airspeed, now)) {
    link_->send(CommandInt{.parameters = {0, static_cast<float>(airspeed), -1},
                           .order = Order::change_speed,
                           .target = link_->autopilot()});
  }
  // The climb limit is in the demand already, so the command sets none.
  if (demand.altitude && altitude_.due(*demand.altitude, now)) {
    link_->send(CommandInt{.altitude = static_cast<float>(*demand.altitude),
                           .order = Order::guided_change_altitude,
                           .target = link_->autopilot(),
                           .frame = CommandInt::frame_above_home});
  }
}

/// A request for LOITER would be obeyed in any mode, and could undo the pilot's choice. So it is
/// sent only by `receive`, in direct answer to a heartbeat that says GUIDED. What is sent here,
/// even if nothing is heard any more, works in GUIDED alone.
bool MavlinkChassis::make_safe(double now) {
  if (!engaged_ || left_guided_) return true;
  if (!std::exchange(handing_back_, true)) {
    send_bank(0, now);
    circle_here();
  }
  return false;
}

void MavlinkChassis::send_bank(double bank, double now) {
  const double half_roll = -bank / 2;
  link_->send(SetAttitudeTarget{
      .milliseconds = static_cast<std::uint32_t>(static_cast<std::uint64_t>(now * 1000)),
      .quaternion = {static_cast<float>(std::cos(half_roll)),
                     static_cast<float>(std::sin(half_roll))},
      .target = link_->autopilot(),
      .type_mask = roll_only_mask});
}

/// Or it would fly back to where GUIDED was selected.
void MavlinkChassis::circle_here() {
  if (!last_good_position_) return;
  link_->send(CommandInt{.parameters = {-1},
                         .latitude = last_good_position_->latitude,
                         .longitude = last_good_position_->longitude,
                         .altitude = static_cast<float>(last_good_position_->above_home / 1000.0),
                         .order = Order::reposition,
                         .target = link_->autopilot(),
                         .frame = CommandInt::frame_above_home});
}

}  // namespace vfnav::mavlink
