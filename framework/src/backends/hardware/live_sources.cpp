#include "hardware/live_sources.hpp"

namespace vfnav::hardware {

LiveSources::LiveSources(const scenario::Scenario& scenario, control::Controller& controller,
                         Recorder& recorder, StatusDisplay& display)
    : desk_(scenario, controller, recorder) {
  const scenario::Hardware& hardware = *scenario.hardware;
  const Feed::Services services{&scenario, &view_, &controller, &recorder, &display};
  if (!hardware.lidar.name().empty()) feeds_.push_back(&scans_.emplace(services));
  if (!hardware.map.name().empty()) feeds_.push_back(&maps_.emplace(services));
  if (!hardware.goals.name().empty())
    feeds_.push_back(&goals_.emplace(services, desk_, maps_ ? &*maps_ : nullptr));
}

void LiveSources::show(const SensorState& sensors, const metrics::Motion& motion) {
  view_.motion.set(sensors.now, motion);
  view_.stamp_offset.set(sensors.tracker.stamp_offset());
}

void LiveSources::open(const SensorState& sensors) {
  view_.motion.set(sensors.now, {.pose = sensors.tracker.carried()});
  view_.placement = {.fixed_frame = sensors.fixed_frame,
                     .body_frame = sensors.body_frame,
                     .anchor = sensors.tracker.anchor(),
                     .home = sensors.tracker.carried().position};
  view_.is_placed = true;
}

bool LiveSources::are_ready() const { return std::ranges::all_of(feeds_, &Feed::is_ready); }

Reason LiveSources::check(double now) const {
  for (const Feed* feed : feeds_) {
    if (Reason reason = feed->check(now); !reason.empty()) return reason;
  }
  return {};
}

void LiveSources::before_tick(double time) {
  if (!goals_) return;
  const int before = desk_.number();
  desk_.before_tick(time, view_.motion.pose());
  if (desk_.number() != before) view_.planned_goal = LoopView::no_plan;
}

void LiveSources::after_tick(control::Decision& decision) {
  view_.is_driving = true;
  if (goals_) desk_.after_tick(decision, view_.motion.pose());
  if (decision.activity == control::Activity::idle) {
    view_.planned_goal = LoopView::no_plan;
  } else if (decision.plan) {
    view_.planned_at = decision.time;
    view_.planned_goal = desk_.number();
  }
}

void LiveSources::end_run(Outcome outcome, double time) {
  view_.planned_goal = LoopView::no_plan;
  if (view_.is_driving.exchange(false) && goals_) desk_.end_run(outcome, time, view_.motion.pose());
}

void LiveSources::complete(scenario::Scenario& scenario) const {
  if (scans_) scenario.lidar->mount = scans_->mount();
  if (maps_) scenario.obstacles = maps_->newest();
}

std::string LiveSources::report() const {
  std::string lines;
  for (const Feed* feed : feeds_) lines += feed->report();
  return lines;
}

}  // namespace vfnav::hardware
