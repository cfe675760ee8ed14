#include "embed/control_desk.hpp"

#include <fmt/core.h>

#include "control/planning/planned_path.hpp"

namespace vfnav::embed {

template <class Change>
void ControlDesk::request(const Change& change) {
  const std::lock_guard lock(mutex_);
  change();
  to_tick_.write(requests_);
}

scenario::Outset ControlDesk::outset() {
  const std::lock_guard lock(mutex_);
  const Report& report = from_tick_.read();
  if (report.has_failed) {
    throw InputError({},
                     "no mission starts after a fault; fix the cause that reason() gives, and make "
                     "a new Navigator");
  }
  return {.pose = report.pose, .altitude = report.altitude, .obstacles = obstacles_};
}

config::Warnings ControlDesk::set_mission(const MakeMission& make) {
  scenario::LiveMission mission = make(outset());
  request([&] {
    std::erase_if(missions_, [](const auto& kept) { return kept.use_count() == 1; });
    missions_.push_back(mission.spec);
    requests_.mission = mission.spec;
    ++requests_.missions;
    requests_.cancelled = false;
  });
  return std::move(mission.warnings);
}

void ControlDesk::cancel() {
  request([&] { requests_.cancelled = true; });
}

void ControlDesk::set_paused(bool paused) {
  if (paused && !scenario_.platform().on_wheels)
    throw InputError({}, "an aircraft cannot pause; give it a closed path to circle on");
  request([&] { requests_.paused = paused; });
}

void ControlDesk::set_speed_limit(double speed) {
  if (!(speed >= 0)) {
    throw InputError({}, fmt::format("the speed limit is {:g}; give a magnitude in m/s, or "
                                     "infinity for no limit",
                                     speed));
  }
  const bool too_slow = !scenario::can_drive_at(speed, scenario_);
  if (too_slow && !scenario_.platform().on_wheels) {
    throw InputError({}, fmt::format("the aircraft cannot fly at the speed limit of {:g} m/s; give "
                                     "at least its min_speed, {:g} m/s",
                                     speed, scenario_.limits.min_speed));
  }
  request([&] {
    requests_.too_slow = too_slow;
    if (!too_slow) requests_.speed_limit = speed;
  });
}

void ControlDesk::set_map(const OccupancyGrid& grid) {
  if (!scenario_.takes_maps)
    throw InputError({}, "this Navigator takes no maps; make it with the option takes_maps");
  std::shared_ptr<const map::ObstacleMap> obstacles = scenario::obstacles_from(grid, scenario_);
  const std::lock_guard sensing(sensing_mutex_);
  controller_.replace_map(obstacles);
  const std::lock_guard lock(mutex_);
  obstacles_.swap(obstacles);
}

void ControlDesk::add_scan(Scan scan, std::optional<double> origin) {
  if (!scenario_.lidar) {
    throw InputError({},
                     "this Navigator has no lidar; add 'lidar: {range: 10}' to the scenario, or "
                     "lidar_range to the settings");
  }
  if (!origin) return;
  scan.time -= *origin;
  const std::lock_guard sensing(sensing_mutex_);
  try {
    controller_.add_scan(scan);
  } catch (const std::invalid_argument& error) {
    throw InputError({}, error.what());
  }
}

std::vector<Pose> ControlDesk::planned_path() {
  std::shared_ptr<const control::PlannedPath> path;
  {
    const std::lock_guard lock(mutex_);
    if (from_tick_.read().has_plan) path = controller_.planned_path();
  }
  if (!path) return {};
  std::vector<Pose> poses;
  poses.reserve(path->points.size());
  for (const control::PlannedPath::Point& point : path->points) poses.push_back(point.pose);
  return poses;
}

/// Goals that come faster than plans would cancel every one of them. So a plan that took the place
/// of a cancelled one is given time to finish.
bool ControlDesk::deliver(double time) {
  constexpr double patience = 0.5;  // s
  const Requests& requests = to_tick_.read();
  const bool must_wait = awaits_plan_ && time < undisturbed_until_ && !requests.cancelled;
  if (report_.missions != requests.missions && !must_wait) {
    report_.missions = requests.missions;
    if (!controller_.replace_mission(requests.mission)) {
      report_.has_plan = false;
      undisturbed_until_ = std::exchange(awaits_plan_, true) ? time + patience : time;
    }
  }
  if (requests.cancelled) controller_.cancel();
  requests.paused || requests.too_slow ? controller_.pause() : controller_.resume();
  controller_.limit_speed(requests.speed_limit);
  return report_.missions == requests.missions;
}

void ControlDesk::report(const control::Decision& decision, std::optional<double> altitude) {
  report_.pose = decision.state.pose;
  report_.altitude = altitude && std::isfinite(*altitude) ? altitude : std::nullopt;
  report_.has_plan =
      (report_.has_plan || decision.plan) && decision.activity != control::Activity::idle;
  awaits_plan_ = awaits_plan_ && !decision.plan && decision.activity != control::Activity::idle;
  report_.has_failed = decision.outcome.has_value();
  from_tick_.write(report_);
}

}  // namespace vfnav::embed
