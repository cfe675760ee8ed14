// Where a route may go among obstacles, and what each metre of it costs.
#pragma once

#include <atomic>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "../gears/manoeuvre.hpp"
#include "body.hpp"
#include "effort.hpp"

namespace vfnav::route {

class FreeSpace {
 public:
  struct Settings {
    const Obstacles* obstacles = nullptr;
    Body body{};
    double margin = 0;                             ///< m kept from the body
    PlanSettings usual{};                          ///< steering that is any harder costs extra
    const std::atomic<bool>* cancelled = nullptr;  ///< as in Leg
    Effort effort{};
  };

  /// A pose that is known to be free, on the way along a manoeuvre.
  struct Probe {
    PathPoint point{};
    double gap = 0;                ///< m
    double cost = 0;               ///< m so far: the length, and more for nearness and for steering
    Gear backing = Gear::reverse;  ///< the gear of the steps that the vehicle will drive in reverse
  };

  /// Around a start or a goal that lies nearer to an obstacle, the margin shrinks to fit it.
  FreeSpace(const Settings& settings, const PathPoint& start, const PathPoint& goal);

  /// Nearness costs as much as before. A narrow place is now at stake, so the heuristic looks
  /// closely.
  void shrink_margin(double margin) {
    settings_.margin = margin;
    settings_.effort.cell_halvings = Effort::urgent().cell_halvings;
  }

  /// m between the body and the nearest obstacle.
  double gap(const PathPoint& pose) const {
    stop_if_cancelled();
    ++gaps_measured_;
    return settings_.body.gap(*settings_.obstacles, pose, inflation_radius_);
  }
  /// The same for the body's core, with its centre at `position`.
  double core_gap(Vec2 position) const {
    stop_if_cancelled();
    return settings_.obstacles->distance(position) - settings_.body.core_radius();
  }
  /// For a pose that is at most `within` m from `position`.
  double margin_at(Vec2 position, double within = 0) const;

  /// 1 in the open, rising toward an obstacle, so that a route keeps off it where there is room.
  double cost_per_metre(double gap) const;

  /// Moves `probe` along `step`, and gives the share of the step that it has gone. It stops short
  /// before the gap falls under the margin or `least_gap`, and once its cost is over `most`.
  double sweep(Probe& probe, const Step& step, double most = unlimited,
               double least_gap = -unlimited) const;

  /// The same, but if `step` is blocked, `probe` goes almost up to the margin.
  double sweep_to_margin(Probe& probe, const Step& step) const;

  /// As in Probe. Unlimited if `steps` are blocked, or cost more than `most`.
  double cost(const PathPoint& from, std::span<const Step> steps, double most = unlimited,
              double least_gap = -unlimited) const;

  /// Whether `steps` reverse into space that the lidar will not have seen by then.
  bool backs_blindly(PathPoint from, std::span<const Step> steps) const;

  /// Along a straight line, which is driven in reverse if `distance` is negative.
  bool is_free_ahead(const PathPoint& from, double distance) const;

  const Settings& settings() const { return settings_; }
  const Effort& effort() const { return settings_.effort; }
  /// So far. It is most of the work of a search.
  std::int64_t gaps_measured() const { return gaps_measured_; }
  double inflation_radius() const { return inflation_radius_; }

 private:
  struct End {
    Vec2 position{};
    double margin = 0;
  };

  /// Every search asks for gaps all the time. This is no Unreachable, so nothing tries again.
  void stop_if_cancelled() const {
    if (settings_.cancelled != nullptr && settings_.cancelled->load(std::memory_order_relaxed))
      throw std::runtime_error("the planning was cancelled");
  }
  bool stays_unseen(const PathPoint& pose) const;
  double stride_from(const Probe& probe, const Step& step) const;
  bool may_go(const Probe& from, const Probe& to) const;
  Probe moved(const Probe& probe, const Step& part) const;
  double steering_cost(const Step& step) const;

  Settings settings_;
  double inflation_radius_;  ///< m: the gap beyond which an obstacle costs nothing
  double rounding_;          ///< m by which a gap may seem to shrink when it does not
  std::vector<End> close_ends_;
  Vec2 start_;
  Vec2 goal_;
  mutable std::int64_t gaps_measured_ = 0;
};

}  // namespace vfnav::route
