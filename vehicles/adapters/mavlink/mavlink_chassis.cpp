#include "adapters/mavlink/mavlink_chassis.hpp"

#include <fmt/core.h>

#include "adapters/mavlink/autopilot_emulator.hpp"

namespace vfnav::mavlink {

using Condition = Feedback::Condition;

Parameters MavlinkChassis::parameters() {
  return {{.name = "device",
           .value = &address_.device,
           .required = true,
           .help = "The link to the autopilot: a serial port, udpin://ADDRESS:PORT, "
                   "udpout://HOST:PORT or tcp://HOST:PORT"},
          {.name = "baud",
           .value = &address_.baud,
           .range = positive,
           .help = "The baud rate, if the link is a serial port"},
          {.name = "system",
           .value = &system_,
           .range = from_to(1, 255),
           .help = "The aircraft's MAVLink system ID"},
          {.name = "rate",
           .value = &rate_,
           .unit = "Hz",
           .range = from_to(5, 50),
           .help = "The rate of the bank commands, and of the telemetry that vfnav requests"}};
}

void MavlinkChassis::configure(const Context& context) {
  check_address(address_);
  if (!context.vehicle->traits().airborne) {
    throw Refusal("type", "mavlink flies ArduPlane; it needs 'vehicle: {type: fixed_wing}'");
  }
  limits_ = context.limits;
  home_elevation_ = context.home_elevation;
  if (rate_ > default_max_rate) {
    context.warn("rate", fmt::format("unless SCHED_LOOP_RATE is raised, ArduPlane denies telemetry "
                                     "faster than {:g} Hz; vfnav then asks for a lower rate",
                                     default_max_rate));
  }
}

ChassisTraits MavlinkChassis::traits() const {
  return {.period = 1 / rate_,
          .safe_state = "the autopilot's own control",
          .without_commands = "ArduPlane holds the last bank for 3 s, then circles in GUIDED"};
}

std::unique_ptr<Emulator> MavlinkChassis::emulator() const {
  return emulate_autopilot(address_, static_cast<std::uint8_t>(system_),
                           home_elevation_.value_or(0));
}

void MavlinkChassis::open(const Tap& tap) {
  link_.emplace(address_, static_cast<std::uint8_t>(system_), tap);
  autopilot_.emplace(*link_, rate_);
  feedback_.detail.reserve(256);
}

const Feedback& MavlinkChassis::receive(double now) {
  bool heard_heartbeat = false;
  link_->receive([&](const Message& message) {
    take(message, now);
    heard_heartbeat = heard_heartbeat || std::holds_alternative<Heartbeat>(message);
  });
  // After all that has arrived is read, since a later message may say that someone has taken over;
  // and before our other messages, whose failure must not prevent it.
  if (hand_back_ && heard_heartbeat && !has_given_way_) hand_back_->request_loiter();
  report_readings();
  if (!telemetry().heartbeat && link_->stranger() && feedback_.detail.empty()) {
    feedback_.detail = fmt::format("only system {} is heard; set 'system'", *link_->stranger());
  }
  autopilot_->converse(now);
  return feedback_;
}

void MavlinkChassis::take(const Message& message, double now) {
  autopilot_->take(message, now);
  if (const auto* heartbeat = std::get_if<Heartbeat>(&message)) judge(*heartbeat, now);
  if (const auto* ack = std::get_if<CommandAck>(&message)) take(*ack);
  if (const auto* fence = std::get_if<FenceStatus>(&message)) take(*fence);
  if (const auto* destination = std::get_if<PositionTargetGlobalInt>(&message)) take(*destination);
  if (engaged_ && lacks_airspeed()) fail("the aircraft is without an airspeed");
}

void MavlinkChassis::take(const CommandAck& ack) {
  if (!is_for_us(ack) || !engaged_) return;
  if (hand_back_) return hand_back_->take(ack);
  if (ack.result == CommandAck::Result::accepted || ack.result == CommandAck::Result::in_progress)
    return;
  if (ack.order == Order::change_speed) {
    refusal_ = "the autopilot refused the airspeed";
  } else if (ack.order == Order::guided_change_altitude) {
    refusal_ = ack.result == CommandAck::Result::unsupported
                   ? "this build of ArduPlane lacks GUIDED_CHANGE_ALTITUDE; use one "
                     "that has it, or waypoints without altitudes"
                   : "the autopilot refused the altitude";
  }
}

/// With FENCE_ACTION 6 or 7 the return is flown in GUIDED, where any command of ours would override
/// it. The count reveals a breach that was over between two reports.
void MavlinkChassis::take(const FenceStatus& fence) {
  const bool is_new = fence.breach_count > breach_count_.value_or(fence.breach_count);
  breach_count_ = fence.breach_count;
  if (fence.is_breached == 0 && !is_new) return;
  give_way(Condition::fault,
           "its fence is breached, so vfnav commands nothing more; have the pilot take over");
}

/// A ground station's "fly to here" also stays in GUIDED. Our hand-back is the only other thing
/// that moves the destination.
void MavlinkChassis::take(const PositionTargetGlobalInt& destination) {
  if (!engaged_ || hand_back_) return;
  if (!destination_) destination_ = destination;
  if (destination.place == destination_->place) return;
  give_way(Condition::overridden,
           "a ground station, a script or its fence has given the autopilot a new destination");
}

void MavlinkChassis::judge(const Heartbeat& heartbeat, double now) {
  const bool guided = heartbeat.custom_mode == mode_guided;
  if (engaged_ && !guided) {
    give_way(Condition::overridden,
             fmt::format("the mode was changed to {}", mode_name(heartbeat.custom_mode)));
  }
  if (has_given_way_ || feedback_.condition == Condition::fault) return;
  // Only now is it known that the refusal did not come from the pilot's change of mode.
  if (!refusal_.empty()) return fail(std::string(refusal_));
  if (const std::string other = other_autopilot(heartbeat); !other.empty()) {
    std::string problem = fmt::format("the autopilot is {}, and vfnav flies only ArduPlane", other);
    if (!engaged_) throw links::LinkError(address_.device, problem);
    return fail(std::move(problem));
  }
  const std::string_view hindered = hindrance(heartbeat);
  if (engaged_ && !hindered.empty()) {
    return fail(fmt::format("the aircraft is {}", hindered));
  }
  const std::optional<Envelope> envelope = autopilot_->envelope();
  if (std::string conflict = envelope ? envelope->conflict_with(limits_) : ""; !conflict.empty()) {
    return fail(std::move(conflict));
  }
  const std::optional<double> home = autopilot_->home_elevation();
  constexpr double home_tolerance = 10;  // m: a GPS height's usual error, and a terrain model's
  if (home && home_elevation_ && std::abs(*home - *home_elevation_) > home_tolerance) {
    return fail(
        fmt::format("its home is {:.0f} m above sea level, not {:.0f} m; check the mission's "
                    "heights, and set mission.waypoints.home_elevation",
                    *home, *home_elevation_));
  }

  const bool is_known =
      envelope && autopilot_->streams().are_running(now) && (home || !home_elevation_);
  describe(heartbeat, !hindered.empty() ? hindered
                      : !guided         ? "and the pilot must select GUIDED"
                      : !is_known       ? "but it has not answered vfnav's requests"
                                        : "flying");
  const bool obeys = asked_to_engage_ && guided && hindered.empty() && is_known;
  feedback_.condition = obeys ? Condition::engaged : Condition::standby;
  engaged_ = engaged_ || obeys;
}

/// Why it may not be guided, whatever its mode; empty if it may.
std::string_view MavlinkChassis::hindrance(const Heartbeat& heartbeat) const {
  if ((heartbeat.base_mode & Heartbeat::armed_flag) == 0) return "disarmed";
  if (heartbeat.status == status_failsafe) return "in a failsafe";
  if (heartbeat.status != status_flying) return "not flying";
  return lacks_airspeed() ? "without an airspeed" : "";
}

/// ArduPlane reports 0 when it has neither a sensor nor an estimate.
bool MavlinkChassis::lacks_airspeed() const {
  return telemetry().air_data && telemetry().air_data->message.airspeed == 0;
}

void MavlinkChassis::describe(const Heartbeat& heartbeat, std::string_view state) {
  feedback_.detail.clear();
  const auto detail = std::back_inserter(feedback_.detail);
  fmt::format_to(detail, "ArduPlane in {}, {}", mode_name(heartbeat.custom_mode), state);
  if (const double granted = autopilot_->streams().position_rate(); granted < 0.99 * rate_) {
    fmt::format_to(detail, "; telemetry at {:.3g} Hz, as it denies {:g} Hz", granted, rate_);
  }
}

/// The first cause is the one to report. During a hand-back, this is what was wanted.
void MavlinkChassis::give_way(Condition condition, std::string detail) {
  if (std::exchange(has_given_way_, true) || hand_back_) return;
  feedback_.condition = condition;
  feedback_.detail = std::move(detail);
}

/// It stays, unless someone takes over.
void MavlinkChassis::fail(std::string detail) {
  if (feedback_.condition >= Condition::fault) return;
  feedback_.condition = Condition::fault;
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
  link_->send(bank_command(demand.actuation.steering, link_->autopilot(), now));
  const double airspeed = std::clamp(demand.actuation.speed, limits_.min_speed, limits_.max_speed);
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

bool MavlinkChassis::make_safe(double now) {
  if (!engaged_ || has_given_way_) return true;
  if (!hand_back_) hand_back_.emplace(*link_, last_good_position_);
  hand_back_->circle(now);
  return false;
}

}  // namespace vfnav::mavlink
