#include "record/live_record.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "control/planning/planned_path.hpp"
#include "motion/frames.hpp"
#include "record/folder.hpp"
#include "text/output_file.hpp"

namespace vfnav::record {
namespace {

/// m: no lidar that vfnav takes sees so far, and the limit bounds a cell's digits.
constexpr double farthest_recorded = 999;

float recorded_range(float range, double min_range, double max_range) {
  if (range >= max_range) return static_cast<float>(max_range);
  if (range == -unlimited) return 0;
  return range >= min_range ? range : std::numeric_limits<float>::quiet_NaN();
}

std::string scans_table(const std::vector<RecordedScan>& scans) {
  std::size_t beams = 0;
  for (const RecordedScan& scan : scans) beams = std::max(beams, scan.ranges.size());
  std::string table = "t,x,y,heading,first_angle,angle_step,max_range";
  const auto end = std::back_inserter(table);
  for (std::size_t beam = 0; beam < beams; ++beam) fmt::format_to(end, ",range_{}", beam);
  const auto millimetres = [](double metres) { return std::lround(1000 * metres); };
  for (const RecordedScan& scan : scans) {
    fmt::format_to(end, "\n{},{:.4f},{:.4f},{:.6f},{:.6f},{:.9f}", scan.time, scan.lidar.position.x,
                   scan.lidar.position.y, scan.lidar.heading, scan.first_angle, scan.angle_step);
    const auto add_length = [&](float length) {
      table += ',';
      if (std::isnan(length)) return;
      const long whole = millimetres(length);
      fmt::format_to(end, "{}.{:03}", whole / 1000, whole % 1000);
    };
    add_length(static_cast<float>(scan.max_range));
    for (const float range : scan.ranges) add_length(range);
    table.append(beams - scan.ranges.size(), ',');
  }
  return table + '\n';
}

std::string plans_table(const std::vector<RecordedPlan>& plans) {
  std::string table = "plan,t,until,x,y\n";
  for (const RecordedPlan& plan : plans) {
    const std::string until = plan.until < unlimited ? fmt::format("{:.4f}", plan.until) : "";
    const std::string start = fmt::format("{},{:.4f},{}", plan.number, plan.time, until);
    for (const Vec2 point : plan.points)
      fmt::format_to(std::back_inserter(table), "{},{:.3f},{:.3f}\n", start, point.x, point.y);
  }
  return table;
}

}  // namespace

LiveRecord::LiveRecord(std::filesystem::path folder, const scenario::Scenario& scenario)
    : folder_(std::move(folder)),
      has_scans_(scenario.lidar.has_value()),
      has_plans_(is_live(scenario)) {}

void LiveRecord::add_scan(const Scan& scan, const Pose& vehicle) {
  const std::size_t stride = stride_for(scan.ranges.size(), most_beams);
  RecordedScan kept{.time = scan.time,
                    .lidar = motion::compose(vehicle, scan.mount),
                    .first_angle = scan.first_angle,
                    .angle_step = scan.angle_step * static_cast<double>(stride),
                    .max_range = std::clamp(scan.max_range, 0.0, farthest_recorded)};
  kept.ranges.reserve(scan.ranges.size() / stride + 1);
  for (std::size_t beam = 0; beam < scan.ranges.size(); beam += stride)
    kept.ranges.push_back(
        recorded_range(scan.ranges[beam], std::max(scan.min_range, 0.0), kept.max_range));
  const std::lock_guard lock(mutex_);
  scans_.add(std::move(kept));
}

void LiveRecord::add_plan(double time, const std::shared_ptr<const control::PlannedPath>& path) {
  const std::lock_guard lock(mutex_);
  if (!path || path->points.empty() || path->serial == last_serial_) return;
  last_serial_ = path->serial;
  RecordedPlan kept{.number = plans_.count(), .time = time};
  const std::size_t before_last = path->points.size() - 1;
  const std::size_t stride = stride_for(before_last, most_plan_points - 1);
  kept.points.reserve(before_last / stride + 2);
  for (std::size_t index = 0; index < before_last; index += stride)
    kept.points.push_back(path->points[index].pose.position);
  kept.points.push_back(path->points.back().pose.position);
  if (plans_.count() > 0) plans_.newest().until = time;
  plans_.add(std::move(kept));
}

void LiveRecord::save() const {
  // From copies, so that a slow disk holds up no thread that brings a scan.
  std::unique_lock lock(mutex_);
  const std::vector<RecordedScan> scans = scans_.items();
  const std::vector<RecordedPlan> plans = plans_.items();
  lock.unlock();
  if (has_scans_) text::write_file(folder_ / scans_file, scans_table(scans));
  if (has_plans_) text::write_file(folder_ / plans_file, plans_table(plans));
}

}  // namespace vfnav::record
