// Macenski, Singh, Martín and Ginés, "Regulated Pure Pursuit for Robot Path Tracking", 2023.
#pragma once

#include "../precise/speed_planner.hpp"
#include "pursuit.hpp"

namespace vfnav::trackers {

class PurePursuit final : public Law {
 public:
  Parameters parameters() override {
    return speed_.parameters(
        {{.name = "lookahead_time",
          .value = &lookahead_time_,
          .unit = "s",
          .range = from_to(0, 100),
          .help = "The lookahead distance is the speed multiplied by this time. By default it is "
                  "twice the sum of the control period, the delay and the steering lag"},
         {.name = "min_lookahead",
          .value = &min_lookahead_,
          .unit = "m",
          .range = from_to(1e-3, 1e6),
          .help = "The shortest lookahead distance. By default it is 0.25 turning radii"},
         {.name = "max_lookahead",
          .value = &max_lookahead_,
          .unit = "m",
          .range = from_to(1e-3, 1e6),
          .help = "The longest lookahead distance. By default there is no limit"},
         {.name = "regulated_radius",
          .value = &regulated_radius_,
          .unit = "m",
          .range = from_to(0, 1e6),
          .help = "The turning radius below which the speed falls in proportion to the radius. By "
                  "default it is 1.25 times the minimum turning radius. 0 turns this off"},
         {.name = "proximity_distance",
          .value = &proximity_distance_,
          .unit = "m",
          .range = from_to(0, 1e6),
          .help =
              "The distance from the pose to an obstacle below which the speed falls in proportion "
              "to that distance. By default it is twice vehicle.clearance. 0 turns this off"},
         {.name = "min_regulated_speed",
          .value = &min_regulated_speed_,
          .unit = "m/s",
          .range = from_to(1e-3, 1000),
          .help = "The lowest speed to which tight turns and near obstacles slow the vehicle. By "
                  "default it is half of max_speed"}});
  }

  void configure(const Context& context) override {
    require_path(context, "pure_pursuit");
    speed_.configure(context);
    const double radius = 1 / context.limits.max_curvature;
    if (!lookahead_time_) lookahead_time_ = 2 * reaction_time(context);
    if (!min_lookahead_)
      min_lookahead_ = std::min(0.25 * radius, max_lookahead_.value_or(unlimited));
    if (max_lookahead_ && *max_lookahead_ < *min_lookahead_) {
      throw Refusal("max_lookahead",
                    "max_lookahead is below min_lookahead; raise the one or lower the other");
    }
    if (!regulated_radius_) regulated_radius_ = 1.25 * radius;
    if (!proximity_distance_) proximity_distance_ = 2 * context.clearance;
    if (!min_regulated_speed_) min_regulated_speed_ = context.limits.max_speed / 2;
    max_speed_ = context.limits.max_speed;
    obstacles_ = context.obstacles;
  }

  Command command(const Situation& now) override {
    const double speed = ground_speed(now.state);
    const double lookahead =
        std::clamp(speed * *lookahead_time_, *min_lookahead_, max_lookahead_.value_or(unlimited));
    const double curvature = std::clamp(pursuit_curvature(now, lookahead),
                                        -now.limits.max_curvature, now.limits.max_curvature);
    return speed_.complete(now, speed_.preview(now),
                           {regulated_speed(now.state.pose.position, curvature), curvature});
  }

 private:
  /// The lower of the curvature heuristic and the proximity heuristic.
  double regulated_speed(Vec2 position, double curvature) const {
    double share = 1 / std::max(1.0, *regulated_radius_ * std::abs(curvature));
    if (obstacles_ && *proximity_distance_ > 0) {
      share = std::min(share, obstacles_->distance(position) / *proximity_distance_);
    }
    return std::max(share * max_speed_, *min_regulated_speed_);
  }

  std::optional<double> lookahead_time_;
  std::optional<double> min_lookahead_;
  std::optional<double> max_lookahead_;
  std::optional<double> regulated_radius_;
  std::optional<double> proximity_distance_;
  std::optional<double> min_regulated_speed_;
  double max_speed_ = 1;
  std::shared_ptr<const Obstacles> obstacles_;
  precise::SpeedPlanner speed_;
};

}  // namespace vfnav::trackers
