#include "control/planning/planner.hpp"

#include <fmt/core.h>

#include <utility>

#include "control/planning/reachability.hpp"
#include "control/planning/reference_curvature.hpp"
#include "text/failure.hpp"

namespace vfnav::control {

Planner::Planner(Settings settings)
    : active_{std::move(settings.field)},
      spare_{std::move(settings.spare_field)},
      field_name_(std::move(settings.field_name)),
      obstacles_(std::move(settings.obstacles)) {}

void Planner::request(const Leg& leg, std::shared_ptr<const MissionSpec> mission) {
  result_.leg = leg;
  requested_mission_ = std::move(mission);
  status_.store(Status::requested, std::memory_order_release);
}

void Planner::finish(bool adopt) {
  if (adopt) std::swap(active_, spare_);
  status_.store(Status::idle, std::memory_order_release);
}

void Planner::plan() {
  result_.failure.reset();
  spare_.mission = std::move(requested_mission_);
  try {
    if (std::exchange(checked_mission_, spare_.mission) != spare_.mission && obstacles_) {
      check_reachable(*spare_.mission, *obstacles_, result_.leg.start.pose.position);
    }
    spare_.field->begin(result_.leg);
    result_.reference_curvature = reference_curvature(*spare_.field, result_.leg);
  } catch (const Unreachable& refusal) {
    result_.failure = {Outcome::unreachable, refusal.what()};
  } catch (...) {
    result_.failure = {Outcome::fault, fmt::format("field '{}' threw while planning: {}",
                                                   field_name_, text::current_failure())};
  }
  status_.store(Status::ready, std::memory_order_release);
}

}  // namespace vfnav::control
