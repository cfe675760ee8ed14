// Follows a path loosely, with the commands that `vfnav identify` learns most from.
#include <array>

#include "../precise/speed_plan.hpp"
#include "../trackers/pursuit.hpp"

namespace vfnav::calibration {

/// The speed first rises slowly from zero, which shows the dead band. Then it changes in steps,
/// which show the delay and the speed's lag, and which take each bend at several speeds for the
/// understeer. Steps are added to the steering: large ones show its lag and its rate, and small
/// ones its backlash.
class Calibration final : public Law {
 public:
  Parameters parameters() override {
    return {
        {.name = "ramp_time",
         .value = &ramp_time_,
         .unit = "s",
         .range = from_to(0, 600),
         .help = "The duration of the first, slow speed ramp from zero to `ramp_speed`"},
        {.name = "ramp_speed",
         .value = &ramp_speed_,
         .unit = "m/s",
         .range = from_to(0, 100),
         .help = "The speed at the end of the slow ramp. It must be above the vehicle's dead band"},
        {.name = "weave",
         .value = &weave_,
         .range = from_to(0, 0.5),
         .help = "The size of the large steering steps to either side, as a fraction of the "
                 "curvature limit"}};
  }

  void configure(const Context& context) override {
    trackers::require_path(context, "calibration");
    limits_ = context.limits;
    period_ = context.period;
  }

  Command command(const Situation& now) override {
    const double time = period_ * static_cast<double>(ticks_++);
    // So long a lookahead is stable with a slow steering whose response is not known yet.
    constexpr double lookahead_time = 1.5;  // s
    const double lookahead = std::max(1 / limits_.max_curvature, lookahead_time * now.state.speed);
    const double tightest = now.limits.curvature_at(std::max(now.state.speed, limits_.min_speed));
    const double curvature =
        std::clamp(trackers::pursuit_curvature(now, lookahead) + weave_at(time) * tightest,
                   -tightest, tightest);

    const Preview ahead = now.source->preview(now.state.pose.position, now.field, 0);
    const precise::SpeedBudget budget{
        .speed = std::min(now.limits.max_speed, speed_at(time)),
        .yaw_rate = limits_.max_yaw_rate,
        .lateral_acceleration = limits_.max_lateral_acceleration,
        .acceleration = std::min(limits_.max_speed, limits_.max_acceleration) / 2,
        .period = period_};
    return {std::max(now.limits.min_speed, planned_speed(ahead, curvature, now.goal.speed, budget)),
            curvature};
  }

 private:
  double speed_at(double time) const {
    if (time < ramp_time_) return ramp_speed_ * time / ramp_time_;
    constexpr double step_time = 2.3;  // s; no multiple of the steering's, so that the two mix
    constexpr std::array shares{1.0, 0.5, 1.0, 1.0, 0.35};
    return limits_.max_speed *
           shares.at(static_cast<std::size_t>((time - ramp_time_) / step_time) % shares.size());
  }

  double weave_at(double time) const {
    if (time < ramp_time_) return 0;
    constexpr double step_time = 0.9;  // s, in which most steerings settle
    constexpr std::array shares{0.5, -1.0, 1.0, -1.0, 0.5, 0.0, 0.2, -0.2, 0.2, -0.2};
    return weave_ *
           shares.at(static_cast<std::size_t>((time - ramp_time_) / step_time) % shares.size());
  }

  double ramp_time_ = 6;
  double ramp_speed_ = 0.3;
  double weave_ = 0.3;
  Limits limits_;
  double period_ = 0.02;
  std::size_t ticks_ = 0;
};

}  // namespace vfnav::calibration

VFNAV_EXPORT(vfnav::plugin<vfnav::calibration::Calibration>(
    "calibration",
    "Follows route's path with steps in speed and steering, to record data for vfnav identify"))
