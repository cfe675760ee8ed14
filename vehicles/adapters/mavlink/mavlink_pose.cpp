#include "adapters/mavlink/mavlink_chassis.hpp"
#include "vfnav/pose_source.hpp"

namespace vfnav::mavlink {

/// The autopilot's own estimate, over the chassis's link.
class MavlinkPose final : public PoseSource {
 public:
  void configure(const Context& context) override {
    chassis_ = dynamic_cast<const MavlinkChassis*>(context.chassis);
    if (chassis_ == nullptr) {
      throw Refusal("type",
                    "this pose comes over the chassis's link; use 'chassis: {type: mavlink}'");
    }
  }

  void open(const Tap& /*tap*/) override {}

  std::optional<Fix> next(const Feedback& chassis, double now) override {
    const Autopilot::Telemetry& heard = chassis_->telemetry();
    if (!heard.position || !heard.gps || heard.position->time == time_) return std::nullopt;
    time_ = heard.position->time;
    const GlobalPositionInt& position = heard.position->message;
    if (const std::string_view flaw = find_flaw(position, *heard.gps, now); !flaw.empty()) {
      return Fix{.quality = flaw};
    }
    const Vec2 velocity{position.east / 100.0, position.north / 100.0};
    const double nose = wrap_angle((90 - position.heading / 100.0) * degree);
    Fix fix{.usable = true,
            .quality = fix_name(heard.gps->message.fix_type),
            .stamp = position.milliseconds / 1000.0,
            .place = Geodetic{position.latitude / 1e7, position.longitude / 1e7},
            .pose = {.heading = norm(velocity) > 1 ? angle_of(velocity) : nose},
            .speed = norm(velocity)};
    if (chassis.speed) fix.airspeed = chassis.speed->value;
    fix.altitude = position.above_home / 1000.0;
    fix.nose_heading = nose;
    return fix;
  }

  std::string silence() const override {
    return chassis_->telemetry().heartbeat
               ? "the autopilot sends no GLOBAL_POSITION_INT or no GPS_RAW_INT"
               : "no autopilot is heard; check the device, the baud and the system id";
  }

 private:
  static std::string_view fix_name(std::size_t type) {
    constexpr auto names =
        std::to_array<std::string_view>({"no GPS", "no GPS fix", "only a 2D fix", "3D fix",
                                         "differential", "RTK float", "RTK fixed"});
    return names.at(type < names.size() ? type : 3);
  }

  /// Without a fix the autopilot goes on reporting positions, by dead reckoning.
  static std::string_view find_flaw(const GlobalPositionInt& position, const Heard<GpsRawInt>& gps,
                                    double now) {
    if (gps.message.fix_type < 3) return fix_name(gps.message.fix_type);
    if (now > gps.time + 2) return "no recent GPS fix status";
    const bool on_earth =
        std::abs(position.latitude / 1e7) <= 90 && std::abs(position.longitude / 1e7) <= 180;
    if (!on_earth || (position.latitude == 0 && position.longitude == 0)) return "no position";
    return position.heading > 36'000 ? "no heading" : "";
  }

  const MavlinkChassis* chassis_ = nullptr;
  double time_ = 0;
};

}  // namespace vfnav::mavlink

VFNAV_EXPORT(
    vfnav::plugin<vfnav::mavlink::MavlinkChassis>(
        "mavlink",
        "Commands ArduPlane's bank, airspeed and altitude in GUIDED mode, over serial, UDP or TCP"),
    vfnav::plugin<vfnav::mavlink::MavlinkPose>(
        "mavlink",
        "The autopilot's position, course and altitude, read over the chassis's MAVLink link"))
