// The devices that tell a vehicle on hardware what surrounds it, and where to go: a lidar, a source
// of maps and a source of goals.
#pragma once

#include "vfnav/device.hpp"
#include "vfnav/perception.hpp"

namespace vfnav {

/// The frames that the pose source has named in its `Fix`. A name is empty if it gave none.
struct Frames {
  std::string fixed{};
  Pose fixed_pose{};  ///< where that frame lies in the scenario's frame
  std::string body{};
  Pose body_pose{};  ///< where that frame lies in the vehicle's frame
};

/// It is opened once the vehicle's pose is known. Unlike other devices it has a thread of its own,
/// so it may allocate. It still never waits: `next` is called until it gives nothing, whenever
/// `descriptor` can be read and at least every 20 ms. If it throws, the vehicle stops.
class LiveSource : public Device {
 public:
  /// Called before `open`.
  virtual void set_frames(const Frames& /*frames*/) {}

  /// Why nothing has come, with the remedy, as a clause for the user.
  virtual std::string silence() const { return "nothing has arrived"; }

  /// Hears each new plan, in the scenario's frame. It is empty when there is no goal left.
  virtual void planned(std::span<const Pose> /*path*/) {}
};

struct ScanReading {
  Scan scan{};  ///< its time is on the monotonic clock; its ranges are valid until the next call
  /// s, by the source's own clock, if it has one. It is used in place of `scan.time`, and reveals a
  /// scan that is repeated or held up.
  std::optional<double> stamp{};
  bool has_mount = false;  ///< if not, `lidar.mount` is used in place of `scan.mount`
};

class ScanSource : public LiveSource {
 public:
  static constexpr std::string_view kind = "lidar";

  virtual std::optional<ScanReading> next(double now) = 0;
};

class GridSource : public LiveSource {
 public:
  static constexpr std::string_view kind = "map";

  /// A whole map in the scenario's frame, which replaces the one before it.
  virtual std::optional<OccupancyGrid> next(double now) = 0;
};

struct GoalRequest {
  Pose pose{};         ///< in the scenario's frame
  std::string flaw{};  ///< if it is not empty: why the goal must be refused, as a clause
};

/// The framework decides whether a goal is obeyed.
class GoalSource : public LiveSource {
 public:
  static constexpr std::string_view kind = "goals";

  /// It must not give a goal that was sent before `open`.
  virtual std::optional<GoalRequest> next(double now) = 0;
};

}  // namespace vfnav
