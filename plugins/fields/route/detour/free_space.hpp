// Where a route may go among obstacles, and what each metre of it costs.
#pragma once

#include <optional>
#include <vector>

#include "../connect.hpp"
#include "../path.hpp"
#include "vfnav/motion.hpp"
#include "vfnav/obstacles.hpp"

namespace vfnav::route {

/// A part of a route that is known to be free.
struct Edge {
  PathPoint from{};
  Connection way{};
  double cost = unlimited;  ///< m: its length, and more for what is unwelcome in it
};

/// Edges in order, each ending where the next begins.
using Chain = std::vector<Edge>;

class FreeSpace {
 public:
  struct Settings {
    const Obstacles* obstacles = nullptr;
    double clearance = 0;  ///< m
    double margin = 0;     ///< m kept beyond the clearance
    PlanSettings usual{};  ///< steering that is any harder costs extra
  };

  /// Around a start or a goal that lies nearer to an obstacle, the margin shrinks to fit it.
  FreeSpace(const Settings& settings, Vec2 start, Vec2 goal);

  /// m between the disc and the nearest obstacle.
  double gap(Vec2 position) const {
    return settings_.obstacles->distance(position) - settings_.clearance;
  }
  double margin_at(Vec2 position) const;

  /// 1 in the open, rising toward an obstacle, so that a route keeps off it where there is room.
  double cost_per_metre(double gap) const;

  /// Moves `point` to the end of `way`. Unlimited if the way enters the margin, or as soon as it
  /// costs more than `most`; `point` is then where that happened.
  double follow(PathPoint& point, std::span<const Piece> way, double most = unlimited) const;

  Edge edge(const PathPoint& from, const Connection& way, double most = unlimited) const {
    PathPoint point = from;
    return {from, way, follow(point, way.pieces(), most)};
  }

  /// The first station at which `path` enters the margin, or has a gap under `wanted`.
  std::optional<double> first_obstruction(const Path& path, double wanted = -unlimited) const;

  const Settings& settings() const { return settings_; }
  double inflation_radius() const { return inflation_radius_; }

 private:
  struct End {
    Vec2 position{};
    double margin = 0;
  };

  double stride_from(double gap, double bend) const;
  double steering_cost(double curvature, const Piece& piece) const;

  Settings settings_;
  double inflation_radius_;  ///< m: the gap beyond which an obstacle costs nothing
  std::vector<End> close_ends_;
};

}  // namespace vfnav::route
