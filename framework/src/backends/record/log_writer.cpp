#include "record/log_writer.hpp"

#include <array>
#include <charconv>

#include "map/obstacle_map.hpp"
#include "motion/frames.hpp"
#include "record/live_record.hpp"
#include "scenario/signals.hpp"

namespace vfnav::record {
namespace {

std::string_view activity_text(control::Activity activity) {
  constexpr std::array names{"idle", "planning", "driving", "waiting", "paused"};
  return names.at(static_cast<std::size_t>(activity));
}

}  // namespace

LogWriter::LogWriter(const std::filesystem::path& file, const scenario::Scenario& scenario)
    : scenario_(&scenario),
      file_(file),
      has_clearance_(scenario.obstacles ||
                     (scenario.mode == "sim" && !scenario.sim.obstacles.empty())) {
  std::string header =
      "t,x,y,heading,speed,yaw_rate,speed_cmd,curvature_cmd,waypoint,"
      "ground_speed,field_error,field_curvature,guarded";
  for (const std::string& actuator : scenario.vehicle_traits.actuators)
    header += "," + actuator + "_cmd";
  if (scenario.mission.has_altitudes) header += ",altitude,altitude_cmd";
  if (has_clearance_) header += ",clearance";
  if (scenario.mission.path) {
    header += ",cross_track_error";
    cross_track_.emplace(scenario.mission, 1 / scenario.limits.max_curvature);
  }
  header += ",yaw_rate_cmd";
  if (is_live(scenario)) header += ",activity";
  has_tracking_error_ = !scenario.make_field()->traits().error_name.empty();
  if (has_tracking_error_) header += ",tracking_error";
  for (const scenario::SignalColumn& signal : scenario::signal_columns(scenario)) {
    header += "," + signal.name;
    ++signals_;
  }
  file_.write(header + '\n');
}

void LogWriter::add(const metrics::Motion& motion, const control::Decision& decision,
                    double hidden_distance) {
  const Vec2 forward = decision.steered;
  const Vec2 direction = decision.field.direction;
  row_.clear();
  for (const double value :
       {decision.time, motion.pose.position.x, motion.pose.position.y, motion.pose.heading,
        motion.speed, motion.yaw_rate, decision.command.speed, decision.command.curvature,
        static_cast<double>(decision.waypoint), motion.ground_speed,
        motion::angle_between(direction, forward), decision.field.along,
        decision.guarded ? 1.0 : 0.0}) {
    append(value);
  }
  for (std::size_t index = 0; index < scenario_->vehicle_traits.actuators.size(); ++index) {
    append(scenario_->vehicle->actuator(index, decision.actuation));
  }
  if (scenario_->mission.has_altitudes) {
    append(motion.altitude);
    append(decision.altitude.value_or(motion.altitude));
  }
  if (has_clearance_) {
    const auto& mapped = scenario_->obstacles;
    append(mapped ? std::min(hidden_distance, mapped->vehicle_distance(motion.pose))
                  : hidden_distance);
  }
  if (cross_track_) append(cross_track_->add(motion.pose, decision));
  const Command& command = decision.command;
  append(command.speed * command.curvature + command.spin_rate);
  if (is_live(*scenario_)) row_.append(activity_text(decision.activity)) += ',';
  if (has_tracking_error_) append(decision.tracking_error.value_or(std::nan("")));
  for (const double value : std::span(decision.signals).first(signals_)) append(value);
  row_.back() = '\n';
  file_.write(row_);
}

void LogWriter::append(double value) {
  std::array<char, 32> digits{};
  const double without_minus_zero = value + 0.0;
  row_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), without_minus_zero).ptr);
  row_ += ',';
}

}  // namespace vfnav::record
