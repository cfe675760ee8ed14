// Runs a mission's items as an autopilot would, to find where it goes, how high and how fast.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "waypoints/route_points.hpp"

namespace vfnav::waypoints {

class DestinationList {
 public:
  /// `request` must outlive it. `file` gets the home, its elevation and the warnings.
  DestinationList(const Request& request, WaypointFile& file) : request_(&request), file_(&file) {}

  // Each of these throws InputError.

  void set_home(const MissionItem& home);
  /// The file's own, in m/s. It holds until the first change of speed.
  void set_cruise_speed(double speed, const Location& where);
  void run(const MissionItem& item);
  /// Warns of the commands that were left out.
  void finish();

  /// One for each destination that was run. A loiter's is its centre.
  const std::vector<RoutePoint>& points() const { return points_; }

 private:
  void add_destination(const MissionItem& item);
  std::optional<double> altitude_of(const MissionItem& item);
  void change_speed(const MissionItem& item);
  double within_limits(double speed, const Location& where);
  void leave_out_landing_loiters();
  void warn(const Location& where, std::string_view message);

  const Request* request_;
  WaypointFile* file_;
  std::optional<double> home_elevation_;
  std::optional<double> cruise_speed_;
  std::optional<double> speed_;
  std::vector<RoutePoint> points_;
  std::map<int, std::set<const MissionItem*>> skipped_;  ///< by command
  bool has_warned_of_radius_ = false;
};

}  // namespace vfnav::waypoints
