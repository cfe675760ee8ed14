// Hoffmann, Tomlin, Montemerlo and Thrun, "Autonomous Automobile Trajectory Tracking for Off-Road
// Driving: Controller Design, Experimental Validation and Racing", 2007.
#pragma once

#include "../precise/speed_planner.hpp"
#include "pursuit.hpp"

namespace vfnav::trackers {

class Stanley final : public Law {
 public:
  Parameters parameters() override {
    return speed_.parameters(
        {{.name = "gain",
          .value = &gain_,
          .unit = "1/s",
          .range = from_to(1e-4, 1e4),
          .help =
              "The rate at which the front axle's cross-track error decays (k). By default it is "
              "0.5 divided by the sum of the control period, the delay and the steering lag"},
         {.name = "softening_speed",
          .value = &softening_speed_,
          .unit = "m/s",
          .range = from_to(1e-4, 1e6),
          .help = "The softening constant that limits the feedback at low speed (k_soft). By "
                  "default it is `gain` × 0.3 turning radii"},
         {.name = "front_axle",
          .value = &front_axle_,
          .unit = "m",
          .range = from_to(1e-3, 1e6),
          .help = "How far the front axle is ahead of the pose. By default it is the wheelbase, or "
                  "0.4 turning radii for a vehicle without one"}});
  }

  void configure(const Context& context) override {
    require_path(context, "stanley");
    speed_.configure(context);
    period_ = context.period;
    const double radius = 1 / context.limits.max_curvature;
    if (!gain_) gain_ = 0.5 / reaction_time(context);
    if (!softening_speed_) softening_speed_ = *gain_ * 0.3 * radius;
    if (!front_axle_) front_axle_ = context.vehicle->traits().wheelbase.value_or(0.4 * radius);
  }

  Command command(const Situation& now) override {
    const State& state = now.state;
    const double length = *front_axle_;
    const double speed = ground_speed(state);

    // The path is the rear axle's. A car that keeps to it has its front axle `length` along the
    // tangent, and its front wheels turned by atan(length × curvature). That is the reference.
    const LinePoint foot = point_ahead(now, 0);
    // A command is held for a tick, so it takes the curvature at the middle of that step.
    const double feed_forward = std::atan(length * point_ahead(now, speed * period_ / 2).curvature);
    const double course = angle_of(foot.tangent) + feed_forward;
    const Vec2 to_reference =
        foot.position - state.pose.position + length * (foot.tangent - state.forward);
    const double cross_track = cross(unit_vector(course), to_reference);

    const double angle = wrap_angle(course - state.pose.heading) +
                         std::atan(*gain_ * cross_track / (*softening_speed_ + speed));
    const double lock = std::atan(length * now.limits.max_curvature);
    const double curvature = std::tan(std::clamp(angle, -lock, lock)) / length;
    return speed_.complete(now, speed_.preview(now), {unlimited, curvature});
  }

 private:
  std::optional<double> gain_;
  std::optional<double> softening_speed_;
  std::optional<double> front_axle_;
  double period_ = 0.02;
  precise::SpeedPlanner speed_;
};

}  // namespace vfnav::trackers
