// The cross-track error: how far the recorded motion lies beside the reference path.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "control/decision.hpp"
#include "control/mission/mission_spec.hpp"

namespace vfnav::metrics {

/// Keeps its own place along the path, from the poses alone, so that a crossing or a neighbouring
/// row is never taken for the part that is being driven. The statistics leave out the way onto the
/// path, and whatever follows its end.
class CrossTrack {
 public:
  /// `mission` has a path. `turn_radius`, in m, is the vehicle's tightest.
  CrossTrack(const control::MissionSpec& mission, double turn_radius);

  /// Takes each tick in turn, and gives its error in m; left of the path is positive. Of the
  /// decision, it uses only whether the leg ended.
  double add(const Pose& pose, const control::Decision& decision);

  /// m, over the ticks on the path; nothing if it was never joined.
  std::optional<double> rms() const;
  std::optional<double> max() const;

 private:
  enum class Phase { starting, joining, following, past_the_end };

  struct Sums {
    std::int64_t ticks = 0;
    double squares = 0;
    double largest = 0;
  };

  /// The pose, as seen from the path at `link_`.
  struct Offset {
    double error = 0;      ///< m
    double alignment = 1;  ///< the cosine of the heading's error
    double beyond = 0;     ///< m before the first point of an open path, or after its last
  };

  // Links are numbered on through the laps of a closed path.
  const LinePoint& point(std::int64_t link) const;
  double station(std::int64_t link) const;
  /// A link of no length, at which the vehicle turns in place.
  bool is_corner(std::int64_t link) const { return station(link + 1) <= station(link); }

  void begin_leg(const Pose& pose);
  std::int64_t nearest_link(const Pose& pose, std::int64_t first, std::int64_t end) const;
  void slide_to(Vec2 position);
  void turn_corner(const Pose& pose);
  Offset offset_of(const Pose& pose) const;
  bool has_settled(const Offset& offset, double moved);
  Sums total() const;

  std::shared_ptr<const std::vector<LinePoint>> points_;
  std::int64_t links_;
  bool closed_;
  bool join_nearest_;
  int laps_;
  double turn_radius_;
  double tolerance_;  ///< m, of the mission
  bool has_corners_ = false;

  Phase phase_ = Phase::starting;
  std::int64_t link_ = 0;
  std::int64_t entry_first_ = 0;  ///< the links on which the vehicle may join
  std::int64_t entry_end_ = 0;
  std::int64_t end_ = 0;  ///< the link after the leg's last
  double joined_at_ = 0;  ///< m along the path
  /// m, while it runs alongside before joining: the error when that last fell by a tenth.
  std::optional<double> closing_error_;
  double since_it_fell_ = 0;  ///< m driven
  Vec2 position_;             ///< at the previous tick
  Sums earlier_legs_;
  Sums leg_;
};

}  // namespace vfnav::metrics
