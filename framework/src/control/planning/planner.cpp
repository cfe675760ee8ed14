#include "control/planning/planner.hpp"

#include <fmt/core.h>

#include <chrono>
#include <utility>

#include "control/planning/reachability.hpp"
#include "control/planning/reference_curvature.hpp"
#include "text/failure.hpp"

namespace vfnav::control {
namespace {

/// Why the vehicle cannot drive `segment`; empty if it can.
std::string_view flaw_of(const PathSegment& segment, const Limits& limits) {
  const Pose& end = segment.end;
  if (!std::isfinite(end.position.x + end.position.y + end.heading + segment.start_curvature +
                     segment.progress + segment.turn)) {
    return "a segment with a number that is not finite";
  }
  if (segment.gear == Gear::reverse && limits.max_reverse_speed == 0) {
    return "a segment in reverse, but vehicle.limits.max_reverse_speed is 0";
  }
  if (segment.gear == Gear::turn_in_place && !limits.turn_in_place) {
    return "a turn in place, but vehicle.turn_in_place is not set";
  }
  return {};
}

}  // namespace

Planner::Planner(Settings settings)
    : active_{std::move(settings.field)},
      spare_{std::move(settings.spare_field)},
      field_name_(std::move(settings.field_name)),
      obstacles_(std::move(settings.obstacles)),
      geofence_(std::move(settings.geofence)) {}

void Planner::request(Request request) {
  request_ = std::move(request);
  status_.store(Status::requested, std::memory_order_release);
}

void Planner::finish(bool adopt) {
  if (adopt) std::swap(active_, spare_);
  status_.store(Status::idle, std::memory_order_release);
}

void Planner::plan() {
  const auto began = std::chrono::steady_clock::now();
  result_.failure.reset();
  result_.number = request_.number;
  result_.leg = request_.leg;
  spare_.mission = std::move(request_.mission);
  try {
    if (std::exchange(checked_mission_, spare_.mission) != spare_.mission) {
      check_mission(*spare_.mission, result_.leg.start.pose);
    }
    spare_.mission->look_ahead(result_.leg, request_.number, request_.origin, spare_.onward);
    spare_.field->begin(result_.leg);
    result_.planning_time =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    result_.segments = spare_.field->segments();
    for (const PathSegment& segment : result_.segments) {
      if (const std::string_view flaw = flaw_of(segment, result_.leg.limits); !flaw.empty()) {
        result_.failure = {Outcome::fault, fmt::format("field '{}' planned {}", field_name_, flaw)};
      }
    }
    result_.reference_curvature = reference_curvature(*spare_.field, result_.leg);
  } catch (const Unreachable& refusal) {
    result_.failure = {Outcome::unreachable, refusal.what()};
  } catch (...) {
    result_.failure = {Outcome::fault, fmt::format("field '{}' threw while planning: {}",
                                                   field_name_, text::current_failure())};
  }
  status_.store(Status::ready, std::memory_order_release);
}

void Planner::check_mission(const MissionSpec& mission, const Pose& start) {
  if (!home_) home_ = start.position;
  if (geofence_) {
    if (const auto why = geofence_->check_mission(mission, start.position, *home_))
      throw Unreachable(*why);
  }
  if (obstacles_) check_reachable(mission, *obstacles_, start);
}

}  // namespace vfnav::control
