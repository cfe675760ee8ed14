// The distance from anywhere to a map's nearest blocked cell, each cell being a full square.
// Everything beyond the map's edge is blocked.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "map/occupancy.hpp"
#include "map/placed_body.hpp"
#include "vfnav/obstacles.hpp"

namespace vfnav::map {

class DistanceField {
 public:
  DistanceField(Occupancy occupancy, bool unknown_is_free);

  /// m, in constant time. Never more than `exact`, and less by under one cell.
  double at_least(Vec2 position) const;

  /// m, in a time that grows with the distance.
  double exact(Vec2 position) const;

  /// m from a body, and 0 where it overlaps a blocked cell. It is exact where it is under `enough`,
  /// and otherwise lies between `enough` and the truth.
  double body_distance(const PlacedBody& body, double enough) const;

  /// m from `origin` along the unit vector `direction` to the first blocked cell, or else `limit`.
  double cast_ray(Vec2 origin, Vec2 direction, double limit) const;

  const Occupancy& occupancy() const { return map_; }
  bool unknown_is_free() const { return unknown_is_free_; }
  Box bounds() const;

  /// The cell at `position`; nothing beyond the edge.
  std::optional<Cell> cell_at(Vec2 position) const;

 private:
  bool blocked(std::size_t column, std::size_t row) const;
  void find_free_runs();
  void measure_columns();
  void measure_rows();

  // These work in the map's own frame, in cells.
  Vec2 to_cells(Vec2 position) const;
  bool inside(Vec2 point) const;
  double interpolated(Vec2 point) const;
  double search_rows(Vec2 point) const;
  double gap_in_row(std::size_t row, double x) const;

  // These take a body in the map's own frame, and give metres.
  double under_discs(const PlacedBody& body, int count) const;
  double search_rows(const PlacedBody& body, double least) const;
  double search_row(const PlacedBody& body, std::size_t row, double from, double to,
                    double least) const;

  Occupancy map_;
  bool unknown_is_free_;
  Vec2 axis_;        ///< the unit vector along the rows
  Vec2 along_rows_;  ///< cells per metre
  /// At each corner of a cell. It is a whole number, as the nearest blocked point is a corner too.
  std::vector<std::uint32_t> squared_;
  std::vector<std::uint16_t> run_ends_;  ///< the columns at which free runs begin and end, in turn
  std::vector<std::size_t> row_starts_;  ///< into `run_ends_`
};

}  // namespace vfnav::map
