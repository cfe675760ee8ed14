#include "waypoints/destinations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "waypoints/formats.hpp"

namespace vfnav::waypoints {
namespace {

[[noreturn]] void refuse_item(const MissionItem& item, std::string_view remedy) {
  throw InputError(item.where, fmt::format("vfnav does not fly {}, and leaving it out would change "
                                           "the route; {}",
                                           item.title(), remedy));
}

void check_on_earth(const MissionItem& item, std::string_view name) {
  if (std::abs(item.place().latitude) <= 90 && std::abs(item.place().longitude) <= 180) return;
  throw InputError(item.where,
                   fmt::format("{} is not on Earth; give its latitude, then its longitude", name));
}

}  // namespace

void DestinationList::set_home(const MissionItem& home) {
  home_elevation_ = request_->home_elevation;
  if (!home.has_place()) return;
  check_on_earth(home, "home");
  file_->home = home.place();
  if (!home_elevation_ && home.is_above_sea_level() && std::isfinite(home.height())) {
    home_elevation_ = home.height();
  }
}

void DestinationList::set_cruise_speed(double speed, const Location& where) {
  if (speed > 0 && !request_->speed) speed_ = cruise_speed_ = within_limits(speed, where);
}

void DestinationList::run(const MissionItem& item) {
  const Role role = item.role();
  if (role == Role::jump || role == Role::jump_to_tag || role == Role::tag) return;
  if (role == Role::detour) refuse_item(item, "remove it, or put plain waypoints in its place");
  // A jump may lead back over the take-off, which is then done already.
  if (role == Role::take_off && !points_.empty() && !skipped_[item.command].contains(&item)) {
    refuse_item(item, "split the mission there");
  }
  if (role == Role::landing) leave_out_landing_loiters();

  if (is_destination(role)) {
    add_destination(item);
  } else if (role == Role::speed) {
    change_speed(item);
  } else if (role == Role::delay && !request_->has_altitude && !points_.empty() &&
             points_.back().item->role() != Role::loiter_turns && item.parameters[0] > 0) {
    points_.back().pause += item.parameters[0];
  } else {
    skipped_[item.command].insert(&item);
  }
}

void DestinationList::finish() {
  for (const auto& [command, items] : skipped_) {
    const MissionItem& first = **items.begin();
    std::string message = first.title() + " is left out";
    if (items.size() > 1) message += fmt::format(", here and {} more times", items.size() - 1);
    if (first.role() == Role::take_off) message += "; the mission begins with its first waypoint";
    if (first.role() == Role::landing || first.role() == Role::ending) {
      message += "; the mission ends at the last waypoint before it";
    }
    warn(first.where, message);
  }
}

void DestinationList::add_destination(const MissionItem& item) {
  const Role role = item.role();
  std::optional<geo::LatLon> place;
  if (item.has_place()) {
    check_on_earth(item, "this waypoint");
    if (!item.is_above_home() && !item.is_above_terrain() && !item.is_above_sea_level()) {
      throw InputError(item.where, fmt::format("frame {} is not one of latitude and longitude; use "
                                               "frame 3, or 0",
                                               item.frame));
    }
    place = item.place();
  } else if (is_loiter(role) &&
             std::isnan(item.place().latitude) == std::isnan(item.place().longitude)) {
    place = points_.empty() ? file_->home : points_.back().place();
  }
  if (!place) {
    throw InputError(item.where, "this waypoint has no latitude and longitude; give it a position");
  }
  RoutePoint point{.item = &item,
                   .latitude = place->latitude,
                   .longitude = place->longitude,
                   .altitude = altitude_of(item),
                   .speed = request_->speed == 0 ? std::nullopt : speed_,
                   .max_speed = speed_};
  // An aircraft's autopilot, too, ignores a waypoint's hold time.
  const bool holds = role == Role::waypoint || role == Role::spline || role == Role::loiter_time;
  if (holds && !request_->has_altitude && item.parameters[0] > 0) point.pause = item.parameters[0];

  // An autopilot also counts a waypoint that it has passed, so its radius is no demand for
  // accuracy. A waypoint's `radius` is one, and the vehicle would loop at a corner to meet it.
  if (role == Role::waypoint && (item.parameters[1] > 0 || std::abs(item.parameters[2]) > 0) &&
      !std::exchange(has_warned_of_radius_, true)) {
    warn(item.where,
         "acceptance and pass radii are not used, here or below; corners are rounded as the "
         "vehicle needs, unless mission.tolerance.position is stated");
  }
  check_room(points_.size() / 3, item.where);  // an endless lap is run three times
  points_.push_back(point);
}

std::optional<double> DestinationList::altitude_of(const MissionItem& item) {
  // To an autopilot, a loiter's height of 0 means the one that it has. A gate may have none.
  const bool may_keep = is_loiter(item.role()) || item.role() == Role::gate;
  if (!request_->has_altitude || (may_keep && item.height() == 0)) return std::nullopt;
  if (item.is_above_terrain()) {
    throw InputError(item.where,
                     "this height is above the terrain, which vfnav does not know; plan the "
                     "mission with heights above home");
  }
  if (std::isnan(item.height())) return std::nullopt;
  if (item.is_above_home()) return item.height();
  if (!home_elevation_) {
    throw InputError(item.where,
                     "this height is above sea level, and the file does not say how high home "
                     "lies; give home_elevation beside the file's name");
  }
  file_->home_elevation = home_elevation_;
  return item.height() - *home_elevation_;
}

void DestinationList::change_speed(const MissionItem& item) {
  constexpr double ground_speed = 1;  // a SPEED_TYPE; 0 is airspeed, and the others are vertical
  constexpr double back_to_default = -2;
  const double type = item.parameters[0];
  const double speed = item.parameters[1];
  if (type > ground_speed || !(speed > 0 || speed == back_to_default)) {
    warn(item.where, "this change of speed sets only a throttle or a climb rate, and is left out");
    return;
  }
  speed_ = speed > 0 ? within_limits(speed, item.where) : cruise_speed_;
  if (speed > 0 && type == ground_speed && request_->has_altitude) {
    warn(item.where, "this speed over the ground is flown as an airspeed");
  }
  if (request_->speed > 0 && speed_ > request_->speed) {
    warn(item.where, fmt::format("from here the speed is {:g} m/s, which is above the {:g} m/s of "
                                 "mission.waypoints.speed; vehicle.limits.max_speed limits it",
                                 *speed_, *request_->speed));
  }
}

double DestinationList::within_limits(double speed, const Location& where) {
  constexpr double least = 0.001;  // m/s; the lowest that a waypoint's max_speed may be
  const Limits& limits = request_->limits;
  const double allowed = std::min(std::max({speed, limits.min_speed, least}), limits.max_speed);
  if (allowed != speed) {
    warn(where, fmt::format("a speed of {:g} m/s is outside the vehicle's limits, so {:g} m/s is "
                            "used",
                            speed, allowed));
  }
  return allowed;
}

/// Just before a landing, a loiter to an altitude, or one that descends, is its approach.
void DestinationList::leave_out_landing_loiters() {
  while (!points_.empty() && is_loiter(points_.back().item->role())) {
    const RoutePoint& loiter = points_.back();
    const bool descends = points_.size() > 1 && loiter.altitude &&
                          loiter.altitude < points_[points_.size() - 2].altitude;
    if (!descends && loiter.item->role() != Role::loiter_to_altitude) return;
    warn(loiter.item->where,
         loiter.item->title() + " belongs to the landing, and is left out with it");
    points_.pop_back();
  }
}

void DestinationList::warn(const Location& where, std::string_view message) {
  file_->warnings.push_back(located(where, message));
}

}  // namespace vfnav::waypoints
