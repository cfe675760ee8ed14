// Keeps Field::begin out of the tick. One instance of the field is followed while the other is
// planned, and the two are swapped without a lock.
#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "control/decision.hpp"
#include "control/guards/geofence.hpp"

namespace vfnav::map {
class ObstacleMap;
}

namespace vfnav::control {

class Planner {
 public:
  struct Settings {
    /// Two instances of one field, configured alike.
    std::shared_ptr<Field> field{};
    std::shared_ptr<Field> spare_field{};
    std::string field_name{};
    std::shared_ptr<const map::ObstacleMap> obstacles{};  ///< null if there are none
    std::shared_ptr<const Geofence> geofence{};           ///< likewise
  };

  struct Request {
    std::shared_ptr<const MissionSpec> mission{};  ///< it is checked as a whole when first seen
    std::int64_t number = 0;                       ///< of the leg
    Pose origin{};                                 ///< from which the mission began
    Leg leg{};
  };

  struct Result {
    std::int64_t number = 0;
    Leg leg{};
    std::span<const PathSegment> segments{};  ///< valid for as long as the plan is followed
    double reference_curvature = 0;
    double planning_time = 0;  ///< s on the wall clock
    std::optional<Ending> failure{};
  };

  explicit Planner(Settings settings);

  // For the tick's thread.
  bool idle() const { return status_.load(std::memory_order_acquire) == Status::idle; }
  bool ready() const { return status_.load(std::memory_order_acquire) == Status::ready; }
  /// Only when idle.
  void request(Request request);
  /// Only when ready.
  const Result& result() const { return result_; }
  /// Only when ready. With `adopt`, the new plan becomes `field()`.
  void finish(bool adopt);
  const Field& field() const { return *active_.field; }
  const std::string& field_name() const { return field_name_; }

  /// For one thread, which may be another: does the requested planning, if there is any.
  void serve() {
    if (status_.load(std::memory_order_acquire) == Status::requested) plan();
  }

 private:
  enum class Status { idle, requested, ready };

  /// A field may point into its mission, so it keeps that alive until it is planned again. An old
  /// mission is thus freed while planning, and never in the tick.
  struct Instance {
    std::shared_ptr<Field> field{};
    std::shared_ptr<const MissionSpec> mission{};
    std::vector<Goal> onward{};
  };

  void plan();
  void check_mission(const MissionSpec& mission, const Pose& start);

  Instance active_;
  Instance spare_;
  std::string field_name_;
  std::shared_ptr<const map::ObstacleMap> obstacles_;
  std::shared_ptr<const Geofence> geofence_;
  std::optional<Vec2> home_;  ///< the start of the first plan
  Request request_;
  std::shared_ptr<const MissionSpec> checked_mission_;
  Result result_;
  std::atomic<Status> status_ = Status::idle;
};

}  // namespace vfnav::control
