#include <fmt/core.h>

#include "adapters/car.hpp"
#include "adapters/rest_watch.hpp"
#include "adapters/vesc/emulator.hpp"
#include "links/device_end.hpp"
#include "links/stream.hpp"
#include "motion/bicycle.hpp"
#include "protocols/vesc.hpp"

namespace vfnav::vehicles::vesc {

class VescChassis final : public Chassis {
 public:
  Parameters parameters() override {
    const auto share = [](std::string_view name, double& value, std::string_view help) {
      return Parameter{.name = name, .value = &value, .range = from_to(0, 1), .help = help};
    };
    return {
        {.name = "device",
         .value = &address_.device,
         .required = true,
         .help = "The VESC's serial port"},
        {.name = "baud", .value = &address_.baud, .help = "The serial port's baud rate"},
        {.name = "period",
         .value = &period_,
         .unit = "s",
         .range = from_to(0.001, 0.1),
         .help = "The time between two commands"},
        {.name = "erpm_gain",
         .value = &car_.erpm_gain,
         .range = from_to(-1e6, 1e6),
         .help = "The motor's electrical rpm at 1 m/s. It is negative if the motor runs backwards"},
        {.name = "min_erpm",
         .value = &car_.min_erpm,
         .range = from_to(0, 1e6),
         .help =
             "The lowest electrical rpm that the VESC can hold. Slower commands are raised to it"},
        {.name = "max_erpm",
         .value = &car_.max_erpm,
         .range = from_to(1, 1e6),
         .help = "The highest electrical rpm that the car allows"},
        {.name = "servo_gain",
         .value = &car_.servo_gain,
         .range = from_to(-100, 100),
         .help = "The change of the servo's position for 1 rad of steering to the left"},
        share("servo_offset", car_.servo_offset, "The servo's position for driving straight ahead"),
        share("servo_min", car_.servo_min, "The servo's lowest position"),
        share("servo_max", car_.servo_max, "The servo's highest position"),
        {.name = "brake_current",
         .value = &brake_current_,
         .unit = "A",
         .range = from_to(0.1, 500),
         .help = "The motor current that brakes the car to a stop"}};
  }

  void configure(const Context& context) override {
    wheelbase_ = wheelbase_of(context);
    rest_ = RestWatch(context.response.delay);
    address_.check();
    if (car_.erpm_gain == 0) throw Refusal("erpm_gain", "a gain cannot be 0; F1TENTH's is 4614");
    if (car_.servo_gain == 0)
      throw Refusal("servo_gain", "a gain cannot be 0; F1TENTH's is -1.2135");
    if (car_.servo_offset <= car_.servo_min || car_.servo_offset >= car_.servo_max) {
      throw Refusal("servo_offset", "servo_offset must lie between servo_min and servo_max");
    }
    const double slowest = car_.slowest_speed();
    if (slowest > context.limits.max_speed) {
      throw Refusal("min_erpm",
                    fmt::format("this VESC cannot hold a speed under {:.3g} m/s; raise "
                                "vehicle.limits.max_speed, or lower min_erpm here and in the VESC",
                                slowest));
    }
    if (const double reverse = context.limits.max_reverse_speed; reverse > 0 && reverse < slowest) {
      throw Refusal("min_erpm", fmt::format("this VESC cannot hold a speed under {:.3g} m/s; raise "
                                            "vehicle.limits.max_reverse_speed",
                                            slowest));
    }
  }

  ChassisTraits traits() const override {
    const double steering = std::min({std::abs(car_.steering_at(car_.servo_min)),
                                      std::abs(car_.steering_at(car_.servo_max)), 1.5});
    return {.period = period_,
            .max_speed = car_.max_erpm / std::abs(car_.erpm_gain),
            .max_curvature = motion::Bicycle{wheelbase_}.curvature(steering),
            .without_commands =
                "only the VESC's own timeout (1 s by default) cuts the motor, and the car coasts",
            .dead_band = car_.slowest_speed(),
            .max_reverse_speed = car_.max_erpm / std::abs(car_.erpm_gain)};
  }

  void open(const Tap& tap) override { port_ = address_.open(tap); }
  int descriptor() const override { return port_->descriptor(); }
  std::unique_ptr<Emulator> emulator() const override { return make_emulator(car_); }

  const Feedback& receive(double now) override {
    scanner_.feed(port_->read());
    std::optional<Condition> gravest;
    while (const auto packet = scanner_.next()) {
      if (const auto version = protocols::vesc::decode_version(*packet)) accept(*version);
      const auto values = protocols::vesc::decode_values(*packet);
      if (!values || !knows_firmware_) continue;
      feedback_.time = now;
      feedback_.speed = Reading{speed_at(values->erpm), now};
      feedback_.battery = values->voltage;
      if (condition_of(*values) < gravest) continue;
      gravest = condition_of(*values);
      describe(*values);
    }
    if (poll_.due(now)) {
      port_->write(encode(Request{knows_firmware_ ? Id::get_values : Id::firmware_version}).view());
    }
    return feedback_;
  }

  void engage(double /*now*/) override {
    has_engaged_ = true;
    port_->write(encode(brake()).view());
  }

  void drive(const Demand& demand, double /*now*/) override {
    const double servo = std::clamp(car_.servo_offset + car_.servo_gain * demand.actuation.steering,
                                    car_.servo_min, car_.servo_max);
    protocols::vesc::Packet both = encode(Request{Id::set_servo, whole(1000 * servo)});
    both.append(encode(motor_request(demand.actuation.speed)).view());
    port_->write(both.view());
  }

  bool make_safe(double now) override {
    // Old commands in a backlog could still start a car that is at rest.
    const bool is_sent = port_->write_urgent(encode(brake()).view());
    return rest_.time_at_rest(feedback_.speed, now) >= RestWatch::proof && is_sent;
  }

 private:
  using Condition = Feedback::Condition;
  using Id = protocols::vesc::Id;
  using Request = protocols::vesc::Request;

  static std::int32_t whole(double value) { return static_cast<std::int32_t>(std::lround(value)); }

  /// The VESC only estimates the rpm, and the estimate is not 0 at rest. F1TENTH's driver takes
  /// less than 0.05 m/s for rest, which is a quarter of the default min_erpm.
  double speed_at(double erpm) const {
    return std::abs(erpm) < car_.min_erpm / 4 ? 0 : erpm / car_.erpm_gain;
  }

  /// A speed of 0 would only let the car coast.
  Request brake() const { return {Id::set_current_brake, whole(1000 * brake_current_)}; }

  Request motor_request(double speed) const {
    constexpr double as_good_as_zero = 0.001;  // m/s
    if (std::abs(speed) < as_good_as_zero) return brake();
    // Under min_erpm the VESC lets go of the motor, and the car would stall short of its goal.
    const double wanted = speed * car_.erpm_gain;
    const double erpm = std::max(std::abs(wanted), std::ceil(car_.min_erpm));
    return {Id::set_rpm, whole(std::copysign(std::min(erpm, car_.max_erpm), wanted))};
  }

  void accept(const protocols::vesc::Version& version) {
    if (version.major_number < 3) {
      throw links::LinkError(
          address_.device,
          fmt::format("firmware {}.{} speaks an older protocol; update it to 3 or later",
                      version.major_number, version.minor_number));
    }
    knows_firmware_ = true;
  }

  Condition condition_of(const protocols::vesc::Values& values) const {
    if (values.kill_switch) return Condition::emergency_stop;
    if (values.fault != 0) return Condition::fault;
    return has_engaged_ && !values.timed_out ? Condition::engaged : Condition::standby;
  }

  void describe(const protocols::vesc::Values& values) {
    feedback_.condition = condition_of(values);
    feedback_.detail = values.kill_switch ? "kill switch" : "";
    if (feedback_.condition != Condition::fault) return;
    const std::string_view name = protocols::vesc::fault_name(values.fault);
    feedback_.detail = fmt::format("code {}{}{}", values.fault, name.empty() ? "" : ": ", name);
  }

  links::Address address_;
  double period_ = 0.02;
  Calibration car_;
  double brake_current_ = 10;

  double wheelbase_ = 0;
  std::optional<links::Stream> port_;
  protocols::Scanner scanner_{protocols::vesc::match};
  links::Cadence poll_{0.02};  ///< an answer takes 7 ms of a 115200 baud line
  bool knows_firmware_ = false;
  bool has_engaged_ = false;
  Feedback feedback_;
  RestWatch rest_;
};

}  // namespace vfnav::vehicles::vesc

VFNAV_EXPORT(vfnav::plugin<vfnav::vehicles::vesc::VescChassis>(
    "vesc", "A VESC motor controller and its servo, as on F1TENTH cars"))
