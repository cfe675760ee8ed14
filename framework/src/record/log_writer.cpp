#include "record/log_writer.hpp"

#include <array>
#include <charconv>

#include "map/site.hpp"

namespace vfnav::record {

LogWriter::LogWriter(const std::filesystem::path& file, const scenario::Setup& setup)
    : setup_(&setup), file_(file) {
  std::string header =
      "t,x,y,heading,speed,yaw_rate,speed_cmd,curvature_cmd,waypoint,"
      "ground_speed,field_error,field_curvature,guarded";
  for (const std::string& actuator : setup.vehicle_traits.actuators)
    header += "," + actuator + "_cmd";
  if (setup.mission.has_altitudes) header += ",altitude,altitude_cmd";
  if (setup.site) header += ",clearance";
  file_.write(header + '\n');
}

void LogWriter::add(const metrics::Motion& motion, const control::Decision& decision) {
  const Vec2 forward = decision.steered;
  const Vec2 direction = decision.field.direction;
  row_.clear();
  for (const double value :
       {decision.time, motion.pose.position.x, motion.pose.position.y, motion.pose.heading,
        motion.speed, motion.yaw_rate, decision.command.speed, decision.command.curvature,
        static_cast<double>(decision.waypoint), motion.ground_speed,
        std::atan2(cross(direction, forward), dot(direction, forward)), decision.field.along,
        decision.guarded ? 1.0 : 0.0}) {
    append(value);
  }
  for (std::size_t index = 0; index < setup_->vehicle_traits.actuators.size(); ++index) {
    append(setup_->vehicle->actuator(index, decision.actuation));
  }
  if (setup_->mission.has_altitudes) {
    append(motion.altitude);
    append(decision.altitude.value_or(motion.altitude));
  }
  if (setup_->site) append(std::max(0.0, setup_->site->exact_distance(motion.pose.position)));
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
