#include <dlfcn.h>
#include <fmt/format.h>

#include "adapters/can/emulator.hpp"
#include "adapters/can/gear_selector.hpp"
#include "adapters/can/reversing.hpp"
#include "adapters/car.hpp"
#include "adapters/rest_watch.hpp"
#include "links/can_bus.hpp"
#include "motion/bicycle.hpp"

namespace vfnav::vehicles::can {
namespace {

namespace fs = std::filesystem;

/// From PREFIX/lib/vfnav/plugins, where this library is, to PREFIX/share/vfnav/profiles.
fs::path shipped_profiles() {
  Dl_info library{};
  ::dladdr(reinterpret_cast<void*>(&shipped_profiles), &library);
  return fs::weakly_canonical(fs::path(library.dli_fname).parent_path() /
                              "../../../share/vfnav/profiles");
}

fs::path shipped_profile(const std::string& name) {
  std::vector<std::string> names;
  std::error_code absent;
  for (const fs::path& file : fs::directory_iterator(shipped_profiles(), absent)) {
    if (file.extension() != ".yaml") continue;
    if (file.stem() == name) return file;
    names.push_back(file.stem().string());
  }
  std::ranges::sort(names);
  throw Refusal("profile", fmt::format("no profile '{}' is in {}; choose from {}, or give the path "
                                       "of your own .yaml file",
                                       name, shipped_profiles().string(), fmt::join(names, ", ")));
}

}  // namespace

class CanChassis final : public Chassis {
 public:
  Parameters parameters() override {
    // A shipped profile is written back by its name, so that the records work on any machine.
    using Value = decltype(Parameter::value);
    return {
        {.name = "profile",
         .value = shipped_name_.empty() ? Value(&profile_file_) : Value(&shipped_name_),
         .required = true,
         .help = "The chassis profile: hunter2, hunter_se, yuhesen_fr, or the path of your own "
                 ".yaml file"},
        {.name = "link",
         .value = &link_,
         .choices = {"socketcan", "slcan"},
         .help = "The kind of CAN interface. By default it is slcan if `device` is a path, and "
                 "otherwise socketcan"},
        {.name = "device",
         .value = &address_.device,
         .required = true,
         .help = "The SocketCAN interface, such as can0, or the serial port of an SLCAN adapter"},
        {.name = "baud",
         .value = &address_.baud,
         .help = "The baud rate of an SLCAN adapter's serial port"},
        {.name = "period",
         .value = &period_,
         .unit = "s",
         .range = from_to(0.001, 1),
         .help = "The time between two commands. By default it comes from the profile"},
        {.name = "angle",
         .value = &angle_,
         .choices = {"bicycle", "inner_wheel"},
         .help = "Whether the chassis's steering angle is that of the bicycle model or of the "
                 "inner wheel. By default it comes from the profile"},
        {.name = "track",
         .value = &track_,
         .unit = "m",
         .range = from_to(0.01, 10),
         .help = "The distance between the steered wheels, which converts the inner wheel's angle. "
                 "By default it comes from the profile"},
        {.name = "max_steering",
         .value = &max_steering_,
         .unit = "rad",
         .range = strictly_between(0, pi / 2),
         .help = "The largest steering angle that the chassis can reach. By default it comes from "
                 "the profile"}};
  }

  void configure(const Context& context) override {
    wheelbase_ = wheelbase_of(context);
    rest_ = RestWatch(context.response.delay);
    if (!profile_file_.has_extension()) {
      shipped_name_ = profile_file_.filename().string();
      profile_file_ = shipped_profile(shipped_name_);
    }
    profile_ = read_profile(*context.files, profile_file_);
    warn_of_blind_spots(context);
    adjust_profile(context);
    check_link();
    check_reversing(context);
    outbox_.emplace(profile_);
    monitor_.emplace(profile_, wheelbase_);
    gears_.emplace(profile_, *monitor_);
  }

  ChassisTraits traits() const override {
    ChassisTraits traits{.period = profile_.period,
                         .max_speed = profile_.max_speed,
                         .max_curvature = profile_.geometry.curvature_at(profile_.max_steering)};
    traits.dead_band = profile_.dead_band;
    traits.max_reverse_speed = max_reverse_speed_;
    traits.without_commands += profile_.command_timeout
                                   ? fmt::format(", after {:g} s", *profile_.command_timeout)
                                   : ", if it has one: press its emergency stop";
    return traits;
  }

  void open(const Tap& tap) override {
    tap_ = tap;
    bus_ = link_ == "slcan" ? links::open_slcan(address_.open(), profile_.bitrate)
                            : links::open_socketcan(address_.device);
  }

  int descriptor() const override { return bus_->descriptor(); }

  std::unique_ptr<Emulator> emulator() const override {
    // Never on a real bus, where the feedback could be taken for a real vehicle's.
    const bool is_virtual = link_ == "socketcan" && address_.device.starts_with("vcan");
    if (!is_virtual) check_slcan_bitrate();
    return make_emulator(profile_, wheelbase_,
                         is_virtual ? std::optional(address_.device) : std::nullopt);
  }

  const Feedback& receive(double now) override {
    constexpr int most_frames = 512;  // a flood must not keep the loop from its deadline
    for (int count = 0; count < most_frames; ++count) {
      const std::optional<protocols::CanFrame> frame = bus_->receive();
      if (!frame) break;
      record(*frame);
      monitor_->take(*frame, now);
    }
    return monitor_->conclude();
  }

  void engage(double /*now*/) override {
    // A faulty chassis keeps its brake on. It still gets commands, whose lack may be the fault.
    const bool is_healthy = monitor_->feedback().condition <= Feedback::Condition::standby;
    if (is_healthy) outbox_->set(profile_.enable);
    set_motion(0);
    if (!is_healthy) outbox_->set(profile_.stop);
    flush();
  }

  void drive(const Demand& demand, double now) override {
    if (demand.actuation.speed < 0 && max_reverse_speed_ == 0)
      throw std::domain_error("its profile cannot reverse");
    angle_sent_ = profile_.geometry.angle_for(
        motion::Bicycle{wheelbase_}.curvature(demand.actuation.steering));
    set_motion(gears_->permitted_speed(demand.actuation.speed, now));
    flush();
  }

  bool make_safe(double now) override {
    const Feedback& feedback = monitor_->feedback();
    const bool at_rest = rest_.time_at_rest(feedback.speed, now) >= RestWatch::proof;
    const bool parks = at_rest && feedback.condition != Feedback::Condition::overridden;
    set_motion(0);
    outbox_->set(profile_.stop);
    if (parks) outbox_->set(profile_.park);
    const std::span<const protocols::CanFrame> frames = outbox_->take_frames();
    const bool is_sent = bus_->send_urgent(frames);
    for (const protocols::CanFrame& frame : frames) record(frame);
    // Old commands in a backlog could still start a vehicle that is at rest.
    if (!is_sent) return false;
    constexpr int park_repeats = 5;  // in case a frame is lost
    return parks ? ++parks_sent_ >= park_repeats : at_rest;
  }

 private:
  void warn_of_blind_spots(const Context& context) const {
    if (profile_.alarms.empty()) {
      context.warn(
          "profile",
          "it has no feedback.alarms, so neither an emergency stop nor the remote would end a run");
    }
    if (!profile_.measures_direction()) {
      context.warn("profile",
                   fmt::format("{} is unsigned, so rolling backwards would count as driving "
                               "forwards; add its 'sign', or feedback.wheel_speeds",
                               profile_.speed.ref.name()));
    }
    if (const Channel& steering = profile_.steering; steering.ref && !steering.has_sign()) {
      context.warn("profile", fmt::format("{} is unsigned, so it shows turns to one side only; {}",
                                          steering.ref.name(), remedy_for_unsigned(steering)));
    }
  }

  void adjust_profile(const Context& context) {
    Geometry& geometry = profile_.geometry;
    profile_.period = *(period_ = period_.value_or(profile_.period));
    profile_.max_steering = *(max_steering_ = max_steering_.value_or(profile_.max_steering));
    geometry.angle = angle_ = angle_.empty() ? geometry.angle : angle_;
    geometry.track = track_ = track_ ? track_ : geometry.track;
    if (angle_ == "inner_wheel" && !track_) {
      throw Refusal("angle", "the inner wheel's angle depends on the track; add 'track', in m");
    }
    if (profile_.period > profile_.command_timeout.value_or(unlimited) / 2) {
      throw Refusal(
          "period",
          fmt::format("the chassis times out after {:g} s; set the period to half of that or less",
                      *profile_.command_timeout));
    }
    const Channel& steering = profile_.steering_command;
    if (!steering.can_carry(profile_.max_steering) || !steering.can_carry(-profile_.max_steering)) {
      throw Refusal("max_steering", steering.ref.name() + " cannot hold this angle; lower it");
    }
    geometry.wheelbase = geometry.wheelbase.value_or(wheelbase_);
    if (std::abs(*geometry.wheelbase - wheelbase_) > 0.03 * wheelbase_) {
      context.warn("profile", fmt::format("this chassis has a wheelbase of {:g} m, not {:g}; check "
                                          "the profile's name and vehicle.wheelbase",
                                          *geometry.wheelbase, wheelbase_));
    }
  }

  void check_reversing(const Context& context) {
    const std::string reason = why_it_cannot_reverse(profile_);
    if (reason.empty()) {
      max_reverse_speed_ = profile_.max_reverse_speed.value_or(profile_.max_speed);
    } else if (context.limits.max_reverse_speed > 0) {
      throw Refusal("profile", fmt::format("the vehicle states a max_reverse_speed, but this "
                                           "profile cannot reverse: {}. Or remove "
                                           "vehicle.limits.max_reverse_speed",
                                           reason));
    }
  }

  void check_link() {
    const bool is_path = address_.device.find('/') != std::string::npos;
    if (link_.empty()) link_ = is_path ? "slcan" : "socketcan";
    if (link_ == "slcan") {
      address_.check();
      check_slcan_bitrate();
    } else if (is_path) {
      throw Refusal("device",
                    "socketcan takes an interface such as can0; for a serial adapter, "
                    "use link: slcan");
    }
  }

  void check_slcan_bitrate() const {
    if (protocols::slcan::bitrate_code(profile_.bitrate)) return;
    throw Refusal("link", fmt::format("SLCAN adapters have no agreed code for {} bit/s; use link: "
                                      "socketcan",
                                      profile_.bitrate));
  }

  /// The steering stays where it was last sent, so that a stop does not swerve.
  void set_motion(double speed) {
    const Channel& channel = profile_.speed_command;
    const bool in_reverse = gears_->in_reverse();
    outbox_->set(channel, profile_.commanded_value(
                              std::clamp(speed, -max_reverse_speed_, profile_.max_speed)));
    if (in_reverse) outbox_->set_sign(channel, -1);  // at a speed of 0 too
    outbox_->set(profile_.steering_command,
                 std::clamp(angle_sent_, -profile_.max_steering, profile_.max_steering));
    outbox_->set(profile_.driving(in_reverse));
  }

  void flush() {
    const std::span<const protocols::CanFrame> frames = outbox_->take_frames();
    bus_->send(frames);
    for (const protocols::CanFrame& frame : frames) record(frame);
  }

  void record(const protocols::CanFrame& frame) const {
    protocols::Bytes<max_traffic_line> line;
    line.append(link_ == "slcan" ? std::string_view("slcan0") : address_.device);
    line.push(' ');
    line.append(protocols::candump_text(frame).view());
    tap_(line.view());
  }

  fs::path profile_file_;
  std::string shipped_name_;
  std::string link_;
  links::Address address_;
  std::optional<double> period_;
  std::string angle_;
  std::optional<double> track_;
  std::optional<double> max_steering_;

  double wheelbase_ = 0;
  Profile profile_;
  std::optional<Monitor> monitor_;
  std::optional<GearSelector> gears_;
  double max_reverse_speed_ = 0;
  std::optional<Outbox> outbox_;

  Tap tap_;
  std::unique_ptr<links::CanBus> bus_;
  double angle_sent_ = 0;
  RestWatch rest_;
  int parks_sent_ = 0;
};

}  // namespace vfnav::vehicles::can

VFNAV_EXPORT(vfnav::plugin<vfnav::vehicles::can::CanChassis>(
    "can", "A car on a CAN bus, described by a DBC file and a profile"))
