// ArduPlane in GUIDED: we give the bank, the airspeed and the height, and it flies them.
#pragma once

#include "adapters/mavlink/autopilot.hpp"
#include "vfnav/chassis.hpp"

namespace vfnav::mavlink {

/// It never arms the aircraft and never selects GUIDED: the pilot does both. Once the mode has left
/// GUIDED it commands nothing more, even if the mode comes back.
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

  void take(const Message& message);
  void judge(const Heartbeat& heartbeat);
  void check_envelope(const Envelope& envelope);
  void raise(Feedback::Condition condition, std::string detail);
  void report_readings();
  void send_bank(double bank, double now);
  void circle_here();

  links::Address address_;
  int system_ = 1;
  double rate_ = 25;
  Envelope needed_;

  std::optional<Link> link_;
  std::optional<Autopilot> autopilot_;
  Feedback feedback_;
  bool asked_to_engage_ = false;
  bool engaged_ = false;      ///< at any time so far
  bool left_guided_ = false;  ///< after that
  std::string_view refusal_;  ///< of an order; the next heartbeat tells whether the mode is why
  bool handing_back_ = false;
  std::optional<GlobalPositionInt> last_good_position_;  ///< one that was still driven by
  Setting airspeed_;
  Setting altitude_;
};

}  // namespace vfnav::mavlink
