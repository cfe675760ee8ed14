// Keeps Field::begin out of the tick. One instance of the field is followed while the other is
// planned, and the two are swapped without a lock.
#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "control/decision.hpp"
#include "control/guards/geofence.hpp"
#include "control/surroundings.hpp"

namespace vfnav::control {

struct PlannedPath;

class Planner {
 public:
  struct Settings {
    /// Two instances of one field, configured alike.
    std::shared_ptr<Field> field{};
    std::shared_ptr<Field> spare_field{};
    std::string field_name{};
    std::shared_ptr<const Geofence> geofence{};  ///< null if there is none
  };

  /// What the planner's thread may look at. `layer` must outlive the planner.
  struct View {
    const map::ObstacleLayer* layer = nullptr;  ///< null if there are no obstacles
    bool traces_paths = false;
    double lidar_range = 0;  ///< m; 0 without a lidar
  };

  enum class Purpose {
    new_plan,
    review,        ///< plan again only if the path is blocked, or if a much shorter one has opened
    final_review,  ///< only if it is blocked
    held_review    ///< the guard holds the vehicle, so any other plan is worth a try
  };

  struct Request {
    std::shared_ptr<const MissionSpec> mission{};  ///< it is checked as a whole when first seen
    std::int64_t number = 0;                       ///< of the leg
    Pose origin{};                                 ///< from which the mission began
    Leg leg{};
    Purpose purpose = Purpose::new_plan;
    double time = 0;            ///< s
    Gear gear = Gear::forward;  ///< the present one
  };

  struct Result {
    bool has_plan = false;  ///< if not, the present plan stays
    std::int64_t number = 0;
    Leg leg{};
    std::span<const PathSegment> segments{};  ///< valid for as long as the plan is followed
    double reference_curvature = 0;
    double planning_time = 0;  ///< s on the wall clock
    std::optional<Ending> failure{};
    bool has_no_way = false;  ///< what the lidar has seen leaves none at present
  };

  Planner(Settings settings, const View& view);
  ~Planner();

  // For the tick's thread.
  bool idle() const { return status_.load(std::memory_order_acquire) == Status::idle; }
  bool ready() const { return status_.load(std::memory_order_acquire) == Status::ready; }
  /// Only when idle.
  void request(Request request);
  /// Asks the field to give up the planning that is under way. Its result must then be ignored.
  void cancel() { cancelled_ = true; }
  /// Only when ready.
  const Result& result() const { return result_; }
  /// Only when ready. With `adopt`, the new plan becomes `field()`.
  void finish(bool adopt);
  const Field& field() const { return *field_; }
  const std::string& field_name() const { return field_name_; }

  /// For one thread, which may be another: does the requested planning, if there is any.
  void serve() {
    if (status_.load(std::memory_order_acquire) == Status::requested) plan();
  }

  /// For any thread. It takes a lock, which the tick never does. Null unless paths are traced.
  std::shared_ptr<const PlannedPath> path() const;
  /// Likewise: the reason for the last `Result::has_no_way`. Only for wording the end of a mission.
  std::string why_no_way() const;

 private:
  enum class Status { idle, requested, ready };
  class Worker;

  void plan();

  const Field* field_;
  std::string field_name_;
  std::unique_ptr<Worker> worker_;
  Request request_;
  Result result_;
  std::atomic<Status> status_ = Status::idle;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace vfnav::control
