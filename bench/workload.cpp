#include "workload.hpp"

#include <algorithm>
#include <random>

#include "sim/simulator.hpp"

namespace vfnav::bench {
namespace {

constexpr int drive_count = 8;
constexpr std::size_t most_ticks = 10'000;
constexpr std::size_t most_cases = 4096;

Pose pushed(const Pose& pose, double distance, double angle, std::mt19937_64& random) {
  std::uniform_real_distribution<double> share(-1, 1);
  const Vec2 push{share(random), share(random)};
  return {pose.position + distance * push, wrap_angle(pose.heading + angle * share(random))};
}

}  // namespace

Workload::Workload(scenario::Scenario scenario) : scenario_(std::move(scenario)) {
  std::mt19937_64 random(1);
  const std::string failure = record(scenario_);
  scenario::Scenario drive = scenario_;
  for (int count = 1; count < drive_count; ++count) {
    drive.start = pushed(scenario_.start, 11 / scenario_.limits.max_curvature, pi, random);
    record(drive);
  }
  if (cases_.empty()) throw std::runtime_error("the vehicle never got under way: " + failure);
  vary_cases();
}

/// Gives the reason, if the drive failed.
std::string Workload::record(const scenario::Scenario& drive) {
  sim::Simulator simulator(drive);
  control::Controller controller(drive.controller_settings(), drive.mission_spec());
  Recording recording;
  PlannedField* planned = nullptr;
  for (std::size_t tick = 0; tick < most_ticks; ++tick) {
    const double time = static_cast<double>(tick) / drive.rate;
    simulator.advance_to(time);
    const control::Observation seen = simulator.read(time);
    tick == 0 ? controller.prepare(seen) : controller.plan();
    const control::Decision& decision = controller.update(seen);
    simulator.write(decision);
    if (decision.outcome == Outcome::fault) throw std::runtime_error(controller.reason());
    if (decision.outcome) break;

    recording.observations.push_back(seen);
    if (decision.plan) {
      if (tick > 0) recording.breaks.push_back(tick);
      const control::Plan& plan = *decision.plan;
      const Leg leg = drive.mission.leg(plan.leg, recording.observations.front().pose, plan.start,
                                        drive.limits, plan.remaining);
      planned = planned_fields_.emplace_back(new PlannedField{leg, scenario_.make_field()}).get();
      drive.mission.look_ahead(planned->leg, plan.leg, recording.observations.front().pose,
                               planned->onward);
      planned->field->begin(planned->leg);
    }
    if (planned == nullptr) continue;
    cases_.push_back(
        {planned->field.get(), &planned->leg, decision.state, decision.field.progress, {}});
  }
  recording.breaks.push_back(recording.observations.size());
  if (!recording.observations.empty()) recordings_.push_back(std::move(recording));
  return controller.reason();
}

void Workload::vary_cases() {
  std::mt19937_64 random(2);
  std::shuffle(cases_.begin(), cases_.end(), random);
  cases_.resize(std::min(cases_.size(), most_cases));
  for (Case& item : cases_) {
    item.state.pose = pushed(item.state.pose, 0.5 / scenario_.limits.max_curvature, 1, random);
    item.state.forward = unit_vector(item.state.pose.heading);
    item.sample = item.field->sample(item.state.pose.position, item.progress);
  }
}

std::size_t Replay::next_batch() {
  if (recording_ != nullptr && ++batch_ < recording_->breaks.size()) {
    controller_->plan();
    return recording_->breaks[batch_] - recording_->breaks[batch_ - 1];
  }
  const std::vector<Recording>& all = workload_->recordings();
  recording_ = &all[drives_++ % all.size()];
  batch_ = 0;
  next_ = recording_->observations.data();
  const scenario::Scenario& scenario = workload_->scenario();
  controller_ = std::make_unique<control::Controller>(scenario.controller_settings(),
                                                      scenario.mission_spec());
  controller_->prepare(*next_);
  return recording_->breaks.front();
}

}  // namespace vfnav::bench
