// A chassis and a pose source with no wire: the chassis moves an ideal vehicle in memory.
#include <vfnav/files.hpp>
#include <vfnav/pose_source.hpp>

using namespace vfnav;

class ReleasedChassis final : public Chassis {
 public:
  Parameters parameters() override {
    return {{.name = "sheet", .value = &sheet_, .required = true, .help = "a YAML data sheet"}};
  }

  void configure(const Context& context) override {
    context.files->yaml(sheet_)->read(
        {{.name = "top_speed", .value = &top_speed_, .unit = "m/s", .range = positive}}, {});
  }

  ChassisTraits traits() const override { return {.period = 0.02, .max_speed = top_speed_}; }
  void open(const Tap& tap) override { tap_ = tap; }

  const Feedback& receive(double now) override {
    const double distance = (now - feedback_.time.value_or(now)) * command_.speed;
    const double turn = distance * command_.curvature;
    pose_ = {pose_.position + distance * unit_vector(pose_.heading + turn / 2),
             wrap_angle(pose_.heading + turn)};
    feedback_.time = now;
    feedback_.speed = Reading{command_.speed, now};
    return feedback_;
  }

  void engage(double /*now*/) override {
    tap_("engage");
    feedback_.condition = Feedback::Condition::engaged;
  }

  void drive(const Demand& demand, double /*now*/) override { command_ = demand.command; }

  bool make_safe(double /*now*/) override {
    tap_("stop");
    command_.speed = 0;
    return feedback_.speed->value == 0;
  }

  const Pose& pose() const { return pose_; }

 private:
  std::filesystem::path sheet_;
  double top_speed_ = 1;
  Tap tap_;
  Feedback feedback_;
  Command command_;
  Pose pose_;
};

class ReleasedPose final : public PoseSource {
 public:
  void configure(const Context& context) override {
    chassis_ = dynamic_cast<const ReleasedChassis*>(context.chassis);
    if (chassis_ == nullptr) throw Refusal("type", "this needs the chassis released_chassis");
  }

  void open(const Tap& /*tap*/) override {}

  std::optional<Fix> next(const Feedback& /*chassis*/, double now) override {
    if (now == time_) return std::nullopt;
    time_ = now;
    return Fix{.usable = true, .quality = "exact", .pose = chassis_->pose()};
  }

 private:
  const ReleasedChassis* chassis_ = nullptr;
  double time_ = 0;
};

VFNAV_EXPORT(plugin<ReleasedChassis>("released_chassis", "An ideal vehicle in memory"),
             plugin<ReleasedPose>("released_pose", "That vehicle's exact pose"))
