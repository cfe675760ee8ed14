#include "adapters/mavlink/autopilot_emulator.hpp"

#include <map>

#include "adapters/mavlink/arduplane.hpp"
#include "links/device_end.hpp"
#include "links/udp.hpp"

namespace vfnav::mavlink {
namespace {

template <class Integer>
Integer rounded(double value) {
  return static_cast<Integer>(std::llround(value));
}

/// The autopilot's end of the link.
class AutopilotPort {
 public:
  explicit AutopilotPort(const links::Address& like) {
    using End = links::DeviceEnd::Kind;
    if (links::UdpSocket::is_url(like.device)) {
      address_ = "udpout://127.0.0.1:" +
                 std::to_string(udp_.emplace(links::UdpSocket::on_loopback()).port());
    } else {
      address_ = line_.emplace(like.is_tcp() ? End::tcp : End::terminal).address();
    }
  }

  const std::string& address() const { return address_; }

  std::string_view read() {
    if (!udp_) return line_ ? line_->read() : "";
    const std::string_view datagram = udp_->read();
    if (!datagram.empty()) udp_->answer_sender();
    return datagram;
  }

  void write(std::string_view bytes) {
    if (udp_) udp_->write(bytes);
    if (line_) line_->write(bytes);
  }

  void unplug() {
    udp_.reset();
    line_.reset();
  }

 private:
  std::optional<links::UdpSocket> udp_;
  std::optional<links::DeviceEnd> line_;
  std::string address_;
};

/// It starts armed, in the air and circling in GUIDED. Its pilot selects GUIDED again for the next
/// run, once the last has been silent for a while.
class EmulatedAutopilot final : public Emulator {
 public:
  EmulatedAutopilot(const links::Address& address, std::uint8_t system, double home_elevation)
      : port_(address), self_{system, autopilot_component}, home_elevation_(home_elevation) {}

  std::vector<std::pair<std::string, std::string>> settings() const override {
    return {{"device", port_.address()}};
  }

  std::vector<std::string_view> faults() const override {
    return {"remote",       "chassis_fault", "disarmed",       "px4",           "quadplane",
            "fence_breach", "fly_to_here",   "ground_station", "lost_feedback", "stale_pose",
            "invalid_pose", "pose_jump",     "unplugged",      "line_noise",    "wrong_home"};
  }

  void inject(std::string_view fault) override {
    if (fault == "remote") heartbeat_.custom_mode = mode_fly_by_wire_a;
    if (fault == "chassis_fault") heartbeat_.status = status_failsafe;
    if (fault == "disarmed") heartbeat_.base_mode = Heartbeat::custom_mode_flag;
    if (fault == "px4") heartbeat_.autopilot = autopilot_px4;
    if (fault == "invalid_pose") gps_.fix_type = 1;
    if (fault == "unplugged") port_.unplug();
    if (fault == "quadplane") parameters_["Q_ENABLE"] = 1;
    if (fault == "wrong_home") home_elevation_ += 500;
    if (fault == "fence_breach") breach_fence();
    if (fault == "fly_to_here") destination_.place[0] += 50'000;
    if (fault == "ground_station") ground_station_.emplace(15);
    is_silent_ |= fault == "lost_feedback";
    has_no_position_ |= fault == "stale_pose";
    is_noisy_ |= fault == "line_noise";
  }

  std::optional<Actuation> step(const World& world) override {
    if (!airspeed_) {
      airspeed_ = world.actuators.speed;
      altitude_ = target_altitude_ = world.start_altitude.value_or(100);
      home_ = world.pose.position;
      destination_.place = {rounded<std::int32_t>(world.place.latitude * 1e7),
                            rounded<std::int32_t>(world.place.longitude * 1e7)};
    }
    if (ground_station_ && ground_station_->due(world.time)) reset_streams();
    const double elapsed = world.time - std::exchange(time_, world.time);
    climb_ = std::clamp((target_altitude_ - altitude_) / height_lag, -max_climb, max_climb);
    altitude_ += climb_ * elapsed;
    listen();
    report(world);
    return Actuation{.speed = *airspeed_, .steering = -roll(world)};
  }

 private:
  using Result = CommandAck::Result;

  // ArduPlane's defaults, but for a wider range of airspeeds.
  static constexpr float roll_limit = 45;  // °
  static constexpr float min_airspeed = 5;
  static constexpr float max_airspeed = 60;
  static constexpr float loop_period = 20'000;  // µs
  static constexpr double max_climb = 5;        // m/s
  static constexpr double height_lag = 1;       // s
  static constexpr double loiter_roll = 0.4;  // rad; it drifts with the wind, as no real one would

  bool is_guided() const { return heartbeat_.custom_mode == mode_guided; }

  /// In GUIDED a bank command overrides even the return from a breach of the fence.
  double roll(const World& world) const {
    if (heartbeat_.custom_mode == mode_fly_by_wire_a) return 0;
    double wanted = loiter_roll;
    if (is_guided() && time_ < rolled_at_ + guided_timeout) {
      wanted = roll_;
    } else if (is_guided() && fence_.is_breached != 0) {
      wanted = wrap_angle(world.pose.heading - angle_of(home_ - world.pose.position));
    }
    // Stall prevention: the turn may need no more lift than the wing has at this airspeed.
    const double most_lift = std::max(1.0, std::pow(world.actuators.speed / min_airspeed, 2));
    const double limit = std::clamp(std::acos(1 / most_lift), 25 * degree, roll_limit * degree);
    return std::clamp(wanted, -limit, limit);
  }

  /// As with FENCE_ACTION 6: it reports the breach at once, and stays in GUIDED.
  void breach_fence() {
    constexpr std::uint8_t boundary = 3;
    fence_ = {.breach_milliseconds = rounded<std::uint32_t>(time_ * 1000),
              .breach_count = 1,
              .is_breached = 1,
              .breach_type = boundary};
    send(fence_);
  }

  /// As MAVProxy does: everything but the heartbeat goes back to 4 Hz.
  void reset_streams() {
    for (auto& [id, cadence] : streams_) {
      if (id != Heartbeat::kind.id) cadence = links::Cadence(0.25);
    }
  }

  void listen() {
    if (heartbeat_.custom_mode == mode_loiter && time_ > heard_at_ + 2) {
      heartbeat_.custom_mode = mode_guided;
      rolled_at_ = -unlimited;
    }
    for (int reads = 0; reads < 16; ++reads) {
      const std::string_view bytes = port_.read();
      if (bytes.empty()) return;
      scanner_.feed(bytes);
      while (const auto frame = scanner_.next()) take(decode(*frame));
    }
  }

  void take(const Packet& packet) {
    heard_at_ = time_;
    const Message& message = packet.message;
    if (const auto* target = std::get_if<SetAttitudeTarget>(&message)) {
      // With another mask, the real one would fly pitch and rudder that this one has no model of.
      if (target->target != self_ || !is_guided() || target->type_mask != roll_only_mask) return;
      const double roll = 2 * std::atan2(target->quaternion[1], target->quaternion[0]);
      if (!std::isfinite(roll)) return;
      roll_ = roll;
      rolled_at_ = time_;
    }
    if (const auto* request = std::get_if<ParamRequestRead>(&message)) answer(*request);
    if (const auto* order = std::get_if<CommandLong>(&message); order && order->target == self_) {
      send(CommandAck{.order = order->order, .result = obey(*order), .target = packet.sender});
    }
    if (const auto* order = std::get_if<CommandInt>(&message); order && order->target == self_) {
      send(CommandAck{.order = order->order, .result = obey(*order), .target = packet.sender});
    }
  }

  void answer(const ParamRequestRead& request) {
    const auto found = parameters_.find(text_of(request.name));
    if (request.target != self_ || found == parameters_.end()) return;
    send(ParamValue{.value = found->second, .name = request.name});
  }

  Result obey(const CommandLong& command) {
    const float first = command.parameters[0];
    const float second = command.parameters[1];
    if (command.order == Order::set_mode && second == mode_loiter) {
      heartbeat_.custom_mode = mode_loiter;
      target_altitude_ = altitude_;
      return Result::accepted;
    }
    if (command.order != Order::set_message_interval) return Result::unsupported;
    const auto stream = streams_.find(rounded<std::uint32_t>(first));
    // It sends at no more than 80% of its loop's rate, and counts in whole milliseconds.
    const bool too_fast = !(std::floor(second / 1000) * 800 >= loop_period);
    if (stream == streams_.end() || too_fast) return Result::denied;
    stream->second = links::Cadence(second / 1e6);
    return Result::accepted;
  }

  Result obey(const CommandInt& command) {
    if (!is_guided()) return Result::failed;
    if (command.order == Order::change_speed) {
      const float airspeed = command.parameters[1];
      if (!(airspeed >= min_airspeed && airspeed <= max_airspeed)) return Result::failed;
      airspeed_ = airspeed;
      return Result::accepted;
    }
    if (command.order != Order::guided_change_altitude && command.order != Order::reposition) {
      return Result::unsupported;
    }
    if (command.frame != CommandInt::frame_above_home || !(command.altitude > 0)) {
      return Result::denied;
    }
    target_altitude_ = command.altitude;
    if (command.order == Order::reposition) {
      destination_.place = {command.latitude, command.longitude};
    }
    return Result::accepted;
  }

  void report(const World& world) {
    const auto milliseconds = rounded<std::uint32_t>(world.time * 1000);
    stream(heartbeat_);
    stream(gps_);
    stream(fence_);
    stream(destination_);
    stream(Attitude{.milliseconds = milliseconds,
                    .roll = static_cast<float>(-world.actuators.steering),
                    .yaw = static_cast<float>(wrap_angle(world.azimuth))});
    stream(VfrHud{.airspeed = static_cast<float>(world.actuators.speed),
                  .ground_speed = static_cast<float>(norm(world.velocity)),
                  .altitude = static_cast<float>(home_elevation_ + altitude_),
                  .climb = static_cast<float>(climb_),
                  .heading = rounded<std::int16_t>(world.azimuth / degree)});
    if (has_no_position_) return;
    stream(GlobalPositionInt{
        .milliseconds = milliseconds,
        .latitude = rounded<std::int32_t>(world.place.latitude * 1e7),
        .longitude = rounded<std::int32_t>(world.place.longitude * 1e7),
        .above_sea = rounded<std::int32_t>((home_elevation_ + altitude_) * 1000),
        .above_home = rounded<std::int32_t>(altitude_ * 1000),
        .north = rounded<std::int16_t>(world.velocity.y * 100),
        .east = rounded<std::int16_t>(world.velocity.x * 100),
        .down = rounded<std::int16_t>(-climb_ * 100),
        .heading =
            rounded<std::uint16_t>(std::fmod(std::round(world.azimuth / degree * 100), 36e3))});
  }

  template <class Streamed>
  void stream(const Streamed& message) {
    // Until it is asked for more, everything comes once a second.
    if (streams_.try_emplace(Streamed::kind.id, 1.0).first->second.due(time_)) send(message);
  }

  void send(const Message& message) {
    if (is_noisy_) port_.write("\xFD\x1C\x01\xFE noise");
    if (!is_silent_) port_.write(encode({self_, sequence_++, message}).view());
  }

  AutopilotPort port_;
  Party self_;
  double home_elevation_;
  protocols::Scanner scanner_{match};
  std::uint8_t sequence_ = 0;
  std::map<std::uint32_t, links::Cadence> streams_;
  Heartbeat heartbeat_{.custom_mode = mode_guided,
                       .type = type_fixed_wing,
                       .autopilot = autopilot_ardupilot,
                       .base_mode = Heartbeat::armed_flag | Heartbeat::custom_mode_flag,
                       .status = status_flying};
  std::map<std::string_view, float> parameters_{
      {"ROLL_LIMIT_DEG", roll_limit}, {"AIRSPEED_MIN", min_airspeed},
      {"AIRSPEED_MAX", max_airspeed}, {"AIRSPEED_STALL", 0},
      {"STALL_PREVENTION", 1},        {"Q_ENABLE", 0}};
  std::optional<links::Cadence> ground_station_;
  FenceStatus fence_;
  PositionTargetGlobalInt destination_;
  Vec2 home_;
  GpsRawInt gps_{.fix_type = 3, .satellites = 14};

  double time_ = 0;
  double heard_at_ = 0;
  double roll_ = 0;  ///< rad, right wing down
  double rolled_at_ = -unlimited;
  std::optional<double> airspeed_;
  double altitude_ = 0;
  double target_altitude_ = 0;
  double climb_ = 0;
  bool is_silent_ = false;
  bool has_no_position_ = false;
  bool is_noisy_ = false;
};

}  // namespace

std::unique_ptr<Emulator> emulate_autopilot(const links::Address& address, std::uint8_t system,
                                            double home_elevation) {
  return std::make_unique<EmulatedAutopilot>(address, system, home_elevation);
}

}  // namespace vfnav::mavlink
