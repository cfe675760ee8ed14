// The fastest speed from which every bend ahead, and the goal, can still be met.
#pragma once

#include <algorithm>
#include <cmath>

#include "vfnav/field.hpp"

namespace vfnav::precise {

/// What the plan may use. It stays below the vehicle's limits, to leave room for feedback.
struct SpeedBudget {
  double speed = 1;                         ///< m/s
  double yaw_rate = 1;                      ///< rad/s
  double lateral_acceleration = unlimited;  ///< m/s²
  double acceleration = 1;                  ///< m/s², either way
  double period = 0.02;                     ///< s for which a command is held
  double curvature_rate = unlimited;        ///< 1/m per s that the steering can follow
  double braking_lead = 0;                  ///< m by which the speed trails its command
};

/// In m²/s², for a curvature that is not negative.
inline double squared_speed_in_bend(double curvature, const SpeedBudget& budget) {
  const double radius = 1 / curvature;
  return radius * std::min(budget.yaw_rate * budget.yaw_rate * radius, budget.lateral_acceleration);
}

/// In m²/s². It is also no faster than the steering can swing.
inline double squared_speed_in_bend(const Bend& bend, const SpeedBudget& budget) {
  const double swinging = budget.curvature_rate / bend.sharpness;
  return std::min(swinging * swinging, squared_speed_in_bend(bend.curvature, budget));
}

/// Whether `squared_speed_in_bend` is at least `squared`. It spares the divisions for most bends.
inline bool allows(const Bend& bend, double squared, const SpeedBudget& budget) {
  return squared * bend.curvature * bend.curvature < budget.yaw_rate * budget.yaw_rate &&
         squared * bend.curvature < budget.lateral_acceleration &&
         squared * bend.sharpness * bend.sharpness < budget.curvature_rate * budget.curvature_rate;
}

/// Braking in steps of one period covers v² / 2a + vT / 2, which this solves for v.
inline double speed_to_reach(double end_speed, double distance, const SpeedBudget& budget) {
  const double half_step = budget.acceleration * budget.period / 2;
  const double end = end_speed + half_step;
  const double braking = std::sqrt(end * end + 2 * budget.acceleration * distance) - half_step;
  return std::max(end_speed, std::min(braking, distance / budget.period));
}

/// `curvature` is the field's here. Only bends within braking distance are looked at.
inline double planned_speed(const Preview& ahead, double curvature, double goal_speed,
                            const SpeedBudget& budget) {
  const double spare = ahead.distance_to_go - budget.speed * budget.period;
  const bool far = 2 * budget.acceleration * spare > budget.speed * budget.speed;
  const double fastest =
      far ? budget.speed
          : std::min(budget.speed, speed_to_reach(goal_speed, ahead.distance_to_go, budget));
  double squared = std::min(fastest * fastest, squared_speed_in_bend(std::abs(curvature), budget));
  for (const Bend& bend : ahead.bends) {
    const double distance = bend.station - ahead.station - budget.braking_lead;
    const double shed = 2 * budget.acceleration * std::max(0.0, distance);
    // A limit of the mission's must already hold where the vehicle is at the next tick.
    const double shed_in_time =
        2 * budget.acceleration * std::max(0.0, distance - fastest * budget.period);
    if (shed_in_time >= squared) break;
    if (!allows(bend, squared - shed, budget))
      squared = std::min(squared, shed + squared_speed_in_bend(bend, budget));
    squared = std::min(squared, shed_in_time + bend.max_speed * bend.max_speed);
  }
  return std::sqrt(squared);
}

}  // namespace vfnav::precise
