// `sim.obstacles`: how near the vehicle came to them, between ticks too, and how it met one.
#pragma once

#include <deque>

#include "map/obstacle_map.hpp"
#include "map/swept_clearance.hpp"
#include "metrics/contact.hpp"
#include "metrics/motion.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::sim {

/// The truth at one instant.
struct Moment {
  double time = 0;  ///< s
  metrics::Motion motion{};
};

/// It slows, under a command that is below its speed or against it.
bool is_braking(double speed_before, double speed_after, double commanded_speed);

class HiddenObstacles {
 public:
  /// `scenario` must outlive this.
  explicit HiddenObstacles(const scenario::Scenario& scenario);

  /// The vehicle has come here, under `commanded_speed`, in so short a time that its motion passes
  /// for an arc.
  void add(const Moment& now, double commanded_speed);

  /// m now, as ObstacleMap::vehicle_distance measures it.
  double distance() const;
  /// m: the least of those so far.
  double least() const;
  /// The first, if there was one.
  const std::optional<metrics::Contact>& contact() const { return contact_; }

 private:
  /// The obstacles that share a velocity. In a frame that moves with them, they stand still.
  struct Group {
    Group(Vec2 shared_velocity, std::vector<std::size_t> listed_at,
          const scenario::Scenario& scenario);

    /// m that the body at `pose` is clear of them at `time`; zero or less if it touches.
    double gap(const Pose& pose, double time) const;
    Pose relative(const Pose& pose, double time) const {
      return {pose.position - time * velocity, pose.heading};
    }

    Vec2 velocity;
    std::vector<std::size_t> indices;  ///< in `sim.obstacles`
    map::ObstacleMap shapes;
    map::SweptClearance clearance{shapes};
  };

  metrics::Contact examine(const Group& group, const Moment& now, double commanded_speed) const;

  std::deque<Group> groups_;
  Moment last_;
  std::optional<metrics::Contact> contact_;
};

/// For the run's `reason`.
std::string describe_contact(const metrics::Contact& contact);

}  // namespace vfnav::sim
