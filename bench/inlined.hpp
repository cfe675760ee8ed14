// The peer of step/ft_c2vf: the paper's field and law as one would write them for a single vehicle,
// with no plugin, check or option. Three powers, one exponential, one sine and cosine.
#pragma once

#include <cmath>

#include "vfnav/motion.hpp"

namespace vfnav::bench {

struct Inlined {
  double gamma = 0.5;
  double radius = 4;
  double alpha = 0.6;
  double beta = 0.4;
  double k_v = 1;
  double mu = 4;
  Limits limits{};
  Vec2 goal{0, 4};
  Vec2 centre{0, 0};

  Command step(const Pose& pose) const {
    const Vec2 offset = pose.position - centre;
    const double distance = norm(offset);
    const double per_distance = 1 / distance;
    const bool inside = distance <= radius;
    const double s = inside ? distance / radius : radius * per_distance;
    const double power = std::pow(1 - s, gamma);
    const double tangential = 1 - (1 - s) * power;
    const double normal = std::copysign(std::sqrt(1 - tangential * tangential), radius - distance);
    const Vec2 direction = per_distance * (tangential * left_of(offset) + normal * offset);
    const double along =
        tangential * per_distance + (1 + gamma) / radius * power * (inside ? 1 : -s * s);

    const Vec2 forward = unit_vector(pose.heading);
    const double sin_error = cross(direction, forward);
    const double curvature =
        along - (limits.max_curvature - std::abs(along)) *
                    std::copysign(std::pow(std::abs(sin_error), alpha), sin_error);
    const Vec2 to_goal = goal - pose.position;
    const double error = dot(to_goal, to_goal) + mu * (1 - dot(direction, forward));
    const double room = limits.max_speed * limits.max_yaw_rate /
                        (limits.max_yaw_rate + limits.max_speed * std::abs(curvature));
    return {room * (1 - std::exp(-k_v * std::pow(error, beta))), curvature};
  }
};

}  // namespace vfnav::bench
