// ArduPlane in GUIDED: we give the bank, the airspeed and the height, and it flies them.
#pragma once

#include "adapters/mavlink/autopilot.hpp"
#include "adapters/mavlink/hand_back.hpp"
#include "vfnav/chassis.hpp"

namespace vfnav::mavlink {

/// It never arms the aircraft and never selects GUIDED: the pilot does both. Once someone else has
/// the aircraft, be it the pilot, a ground station or the autopilot's fence, it commands nothing
/// more.
class MavlinkChassis final : public Chassis {
 public:
  Parameters parameters() override;
  void configure(const Context& context) override;
  ChassisTraits traits() const override;
  std::unique_ptr<Emulator> emulator() const override;

  void open(const Tap& tap) override;
  int descriptor() const override { return link_->descriptor(); }
  const Feedback& receive(double now) override;
  void engage(double /*now*/) override { asked_to_engage_ = true; }
  void drive(const Demand& demand, double now) override;
  bool make_safe(double now) override;

  const Autopilot::Telemetry& telemetry() const { return autopilot_->telemetry(); }

 private:
  /// The airspeed and the height go as commands, each of which is answered, so they go seldom.
  class Setting {
   public:
    bool due(double value, double now);

   private:
    double value_ = 0;
    double time_ = -unlimited;
  };

  void take(const Message& message, double now);
  void take(const CommandAck& ack);
  void take(const FenceStatus& fence);
  void take(const PositionTargetGlobalInt& destination);
  void judge(const Heartbeat& heartbeat, double now);
  std::string_view hindrance(const Heartbeat& heartbeat) const;
  bool lacks_airspeed() const;
  void describe(const Heartbeat& heartbeat, std::string_view state);
  void fail(std::string detail);
  void give_way(Feedback::Condition condition, std::string detail);
  void report_readings();

  links::Address address_;
  int system_ = 1;
  double rate_ = 25;
  Limits limits_;
  std::optional<double>
      home_elevation_;  ///< m above sea level, if the mission's heights assume one

  std::optional<Link> link_;
  std::optional<Autopilot> autopilot_;
  std::optional<HandBack> hand_back_;  ///< once it has begun
  Feedback feedback_;
  bool asked_to_engage_ = false;
  bool engaged_ = false;        ///< at any time so far
  bool has_given_way_ = false;  ///< for good: no command follows
  std::string_view refusal_;    ///< of an order; the next heartbeat tells whether the mode is why
  std::optional<std::uint16_t> breach_count_;
  std::optional<PositionTargetGlobalInt> destination_;   ///< the first since engaging
  std::optional<GlobalPositionInt> last_good_position_;  ///< one that was still driven by
  Setting airspeed_;
  Setting altitude_;
};

}  // namespace vfnav::mavlink
