#include "adapters/vesc/emulator.hpp"

#include "links/device_end.hpp"
#include "protocols/vesc.hpp"

namespace vfnav::vehicles::vesc {
namespace {

/// With the firmware's defaults: a timeout of 1 s, after which the car coasts, as it also does
/// when asked for less than the slowest speed that it can hold.
class EmulatedVesc final : public Emulator {
 public:
  explicit EmulatedVesc(const Calibration& calibration) : car_(calibration) {}

  std::vector<std::pair<std::string, std::string>> settings() const override {
    return {{"device", port_.address()}};
  }

  std::vector<std::string_view> faults() const override {
    return {"lost_feedback",    "stuck_throttle", "chassis_fault", "estop",
            "unreported_estop", "estop_released", "unplugged",     "line_noise"};
  }

  void inject(std::string_view fault) override {
    constexpr int motor_too_hot = 6;
    is_silent_ |= fault == "lost_feedback";
    is_stuck_ |= fault == "stuck_throttle";
    is_noisy_ |= fault == "line_noise";
    values_.kill_switch |= fault == "estop";
    is_held_ |= fault == "unreported_estop";
    if (fault == "estop_released") is_held_ = values_.kill_switch = false;
    if (fault == "chassis_fault") values_.fault = motor_too_hot;
    if (fault == "unplugged") port_.unplug();
  }

  std::optional<Actuation> step(const World& world) override {
    constexpr double timeout = 1;       // s
    constexpr double rolling_drag = 1;  // m/s²
    values_.erpm = static_cast<std::int32_t>(std::lround(world.actuators.speed * car_.erpm_gain));
    if (values_.erpm == 0) values_.erpm = estimate_at_rest(world.time);
    values_.timed_out = world.time - fed_at_ > timeout;
    scanner_.feed(port_.read());
    while (const auto packet = scanner_.next()) {
      if (const auto request = protocols::vesc::decode_request(*packet)) obey(*request, world.time);
    }
    const double elapsed = world.time - std::exchange(time_, world.time);
    if (is_stuck_) return target_;
    const bool coasts =
        !held_speed_ || values_.timed_out || values_.kill_switch || values_.fault != 0;
    const double slowing = rolling_drag * elapsed;
    target_.speed =
        coasts ? target_.speed - std::clamp(target_.speed, -slowing, slowing) : *held_speed_;
    if (is_held_) target_.speed = 0;
    return target_;
  }

 private:
  /// The rpm is an estimate, which wanders about 0 while the motor stands.
  std::int32_t estimate_at_rest(double time) const {
    constexpr double angular_frequency = 40;  // rad/s
    return static_cast<std::int32_t>(car_.min_erpm / 6 * std::sin(angular_frequency * time));
  }

  void obey(const protocols::vesc::Request& request, double time) {
    using protocols::vesc::Id;
    switch (request.id) {
      case Id::firmware_version:
        return answer(encode(protocols::vesc::Version{6, 2}));
      case Id::get_values:
        return answer(encode(values_));
      case Id::set_servo:
        target_.steering = car_.steering_at(request.argument / 1000.0);
        return;
      case Id::set_rpm:
        held_speed_.reset();
        if (std::abs(request.argument) >= car_.min_erpm)
          held_speed_ = request.argument / car_.erpm_gain;
        break;
      case Id::set_current_brake:
        held_speed_ = request.argument != 0 ? std::optional(0.0) : std::nullopt;
        break;
      case Id::set_current:
        held_speed_.reset();
        break;
      case Id::alive:
        break;
    }
    fed_at_ = time;
  }

  void answer(const protocols::vesc::Packet& packet) {
    if (is_noisy_) port_.write_noise();
    if (!is_silent_) port_.write(packet.view());
  }

  Calibration car_;
  links::DeviceEnd port_;
  protocols::Scanner scanner_{protocols::vesc::match};
  protocols::vesc::Values values_{.voltage = 12.2};
  std::optional<double> held_speed_;
  Actuation target_;
  double time_ = 0;
  double fed_at_ = -unlimited;
  bool is_silent_ = false;
  bool is_stuck_ = false;
  bool is_held_ = false;  ///< by a switch or a brake that the VESC knows nothing of
  bool is_noisy_ = false;
};

}  // namespace

std::unique_ptr<Emulator> make_emulator(const Calibration& calibration) {
  return std::make_unique<EmulatedVesc>(calibration);
}

}  // namespace vfnav::vehicles::vesc
