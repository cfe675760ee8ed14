#include "report/seen_cells.hpp"

#include <map>

namespace vfnav::report {
namespace {

/// Whether the beams to both sides of `place` end over `margin` m beyond it.
bool sees_past(const record::RecordedScan& scan, Vec2 place, double margin) {
  const Vec2 offset = place - scan.lidar.position;
  const double beyond = norm(offset) + margin;
  if (beyond >= scan.max_range || scan.angle_step == 0) return false;
  const double turn = angle_of(offset) - scan.lidar.heading - scan.first_angle;
  const double swept = pi + wrap_angle(std::copysign(1.0, scan.angle_step) * turn - pi);
  const double beam = swept / std::abs(scan.angle_step);
  const double spread = 1 + margin / 2 / beyond / std::abs(scan.angle_step);
  if (beam < spread || beam + spread >= static_cast<double>(scan.ranges.size())) return false;
  return std::all_of(scan.ranges.begin() + std::lround(std::ceil(beam - spread)),
                     scan.ranges.begin() + std::lround(std::floor(beam + spread)) + 1,
                     [&](float range) { return range > beyond; });
}

}  // namespace

std::optional<std::vector<SeenCell>> seen_cells(std::span<const record::RecordedScan> scans,
                                                const Obstacles* mapped, const Box& view,
                                                double side, std::size_t most) {
  std::vector<SeenCell> cells;
  std::map<std::pair<long, long>, std::size_t> occupied;  // the index into `cells`
  for (const record::RecordedScan& scan : scans) {
    std::erase_if(occupied, [&](const auto& entry) {
      SeenCell& cell = cells[entry.second];
      const Vec2 middle{static_cast<double>(cell.column) + 0.5,
                        static_cast<double>(cell.row) + 0.5};
      if (sees_past(scan, view.low + side * middle, 2 * side)) cell.until = scan.time;
      return cell.until < unlimited;
    });
    for (std::size_t beam = 0; beam < scan.ranges.size(); ++beam) {
      const double range = scan.ranges[beam];
      if (std::isnan(range) || range <= 0 || range >= scan.max_range) continue;
      const double angle = scan.first_angle + static_cast<double>(beam) * scan.angle_step;
      const Vec2 hit = scan.lidar.position + range * unit_vector(scan.lidar.heading + angle);
      const Box grown = view.with(hit);
      if (grown.low != view.low || grown.high != view.high) continue;
      if (mapped != nullptr && mapped->distance(hit) < side) continue;
      const Vec2 place = (hit - view.low) / side;
      const SeenCell cell{static_cast<long>(place.x), static_cast<long>(place.y), scan.time};
      if (occupied.try_emplace({cell.column, cell.row}, cells.size()).second) cells.push_back(cell);
    }
    if (cells.size() > most) return std::nullopt;
  }
  return cells;
}

}  // namespace vfnav::report
