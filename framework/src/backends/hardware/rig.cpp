#include "hardware/rig.hpp"

#include "hardware/deadline_timer.hpp"
#include "motion/bicycle.hpp"
#include "text/failure.hpp"

namespace vfnav::hardware {
namespace {

using Part = Watchdog::Part;

double value_or_zero(const std::optional<Reading>& reading) { return reading ? reading->value : 0; }

/// NaN and infinity both survive a sum.
bool is_finite(const Fix& fix) {
  const Geodetic place = fix.place.value_or(Geodetic{});
  double sum = fix.pose.position.x + fix.pose.position.y + fix.pose.heading + place.longitude;
  for (const auto& number :
       {fix.stamp, fix.speed, fix.yaw_rate, fix.airspeed, fix.altitude, fix.nose_heading}) {
    sum += number.value_or(0);
  }
  return std::isfinite(sum) && std::abs(place.latitude) <= 90;
}

}  // namespace

Rig::Rig(const scenario::Scenario& scenario, Recorder& recorder, Watchdog& watchdog)
    : scenario_(&scenario),
      recorder_(&recorder),
      watchdog_(&watchdog),
      devices_(make_devices(scenario)),
      traits_(devices_.chassis->traits()),
      senses_{.tracker = PoseTracker(scenario.hardware->pose_handling, scenario.origin)} {}

/// `action` may write only to its caller's variables: it could end after the watchdog took over.
template <class Action>
void Rig::call(Part part, const Action& action) {
  if (part == abandoned_) return;
  try {
    const Watchdog::Call watched(*watchdog_, part);
    action();
  } catch (...) {
    std::string& failure = part == Part::chassis ? senses_.chassis_failure : senses_.pose_failure;
    if (failure.empty()) failure = text::current_failure();
    if (failure.empty()) failure = "an exception with no message";
  }
}

// Connecting may take seconds, and nothing moves yet, so it is not watched.
void Rig::open() {
  std::string* failure = &senses_.chassis_failure;
  try {
    devices_.chassis->open(recorder_->chassis_tap());
    failure = &senses_.pose_failure;
    devices_.pose->open(recorder_->pose_tap());
    descriptors_ = {devices_.chassis->descriptor(), devices_.pose->descriptor()};
  } catch (...) {
    *failure = text::current_failure();
  }
}

void Rig::close() {
  if (abandoned_ == Part::pose || abandoned_ == Part::chassis) return;
  devices_.pose.reset();
  devices_.chassis.reset();
}

// A failed link stays readable for ever. A shared one fails for both.
std::array<int, 2> Rig::descriptors() const {
  const bool chassis_works = senses_.chassis_failure.empty();
  const bool pose_works =
      senses_.pose_failure.empty() && (chassis_works || descriptors_[0] != descriptors_[1]);
  return {chassis_works ? descriptors_[0] : -1, pose_works ? descriptors_[1] : -1};
}

void Rig::listen(double now) {
  senses_.now = now;
  listen_to_chassis();
  reckon();
  constexpr int most_fixes = 64;  // a flood must not keep the loop from its deadline
  for (int count = 0; count < most_fixes && listen_to_pose();) ++count;
  reckon();
  senses_.inputs.time = now;
  recorder_->add(senses_.inputs);
}

void Rig::listen_to_chassis() {
  const Feedback* feedback = nullptr;
  call(Part::chassis, [&, now = senses_.now] {
    const Feedback& heard = devices_.chassis->receive(now);
    if (!std::isfinite(value_or_zero(heard.speed) + value_or_zero(heard.steering))) {
      throw std::domain_error("its feedback is not finite");
    }
    feedback = &heard;
  });
  feedback_ = feedback != nullptr ? feedback : &no_feedback_;
  if (feedback == nullptr) return;
  senses_.feedback_time = feedback->time;
  senses_.condition = feedback->condition;
  senses_.detail = Label(feedback->detail);
  senses_.battery = feedback->battery;
  senses_.inputs.speed = feedback->speed;
  senses_.inputs.steering = feedback->steering;
}

bool Rig::listen_to_pose() {
  std::optional<Fix> fix;
  call(Part::pose, [&, now = senses_.now] { fix = devices_.pose->next(*feedback_, now); });
  if (!fix) return false;
  const bool finite = !fix->usable || is_finite(*fix);
  senses_.quality = Label(finite ? fix->quality : "a number is not finite");
  senses_.fix_is_unusable = !fix->usable || !finite;
  if (senses_.fix_is_unusable) return false;

  PoseTracker& tracker = senses_.tracker;
  if (!tracker.add(*fix)) return true;
  fix_ = *fix;
  fix_arrival_ = senses_.now;
  recorder_->add(Recorder::MeasuredPose{tracker.measured_at(), senses_.now, tracker.measured()});
  return !tracker.jump();
}

/// From the best that is known, and without the vehicle plugin, which may be the one that hangs.
void Rig::reckon() {
  Inputs& inputs = senses_.inputs;
  const Inputs::Commanded commanded = inputs.commanded.value_or(Inputs::Commanded{});
  const VehicleTraits& vehicle = scenario_->vehicle_traits;
  senses_.speed = inputs.speed ? inputs.speed->value
                               : fix_.airspeed.value_or(fix_.speed.value_or(commanded.speed));
  ground_speed_ =
      scenario_->platform().drifts_with_wind ? fix_.speed.value_or(senses_.speed) : senses_.speed;

  if (fix_.yaw_rate) {
    yaw_rate_ = *fix_.yaw_rate;
    inputs.yaw_rate = Reading{yaw_rate_, fix_arrival_};
  } else if (vehicle.wheelbase) {
    const double steering = inputs.steering ? inputs.steering->value : commanded.steering;
    yaw_rate_ = motion::Bicycle{*vehicle.wheelbase}.yaw_rate(ground_speed_, steering);
    if (inputs.speed && inputs.steering)
      inputs.yaw_rate = Reading{yaw_rate_, inputs.steering->time};
  } else {
    yaw_rate_ = senses_.tracker.turn_between_fixes();
  }
  senses_.tracker.advance(senses_.now, ground_speed_, yaw_rate_);
}

metrics::Motion Rig::motion() const {
  return {.pose = senses_.tracker.carried(),
          .speed = senses_.speed,
          .ground_speed = ground_speed_,
          .yaw_rate = yaw_rate_,
          .altitude = fix_.altitude.value_or(0)};
}

std::string Rig::pose_silence() {
  std::string why;
  call(Part::pose, [&] { why = devices_.pose->silence(); });
  return why;
}

void Rig::engage() {
  call(Part::chassis, [&, now = senses_.now] { devices_.chassis->engage(now); });
}

control::Observation Rig::read(double time) {
  const PoseTracker& tracker = senses_.tracker;
  // The epoch is kept, so that the time of one pose comes out the same at every tick.
  if (!epoch_) epoch_ = senses_.now - time;
  control::Observation seen{.time = time,
                            .pose = tracker.measured(),
                            .pose_time = tracker.measured_at() - *epoch_,
                            .speed = senses_.speed};
  if (scenario_->platform().drifts_with_wind) seen.ground_speed = fix_.speed;
  seen.nose_heading = tracker.nose_heading();
  seen.altitude = fix_.altitude;
  controller_call_.emplace(*watchdog_, Part::controller);
  return seen;
}

void Rig::write(const control::Decision& decision) {
  controller_call_.reset();
  demand_.reset();
  if (!decision.outcome)
    demand_ = Demand{decision.command, decision.actuation, decision.state, decision.altitude};
  send();
}

void Rig::send() {
  if (!demand_ || !std::exchange(command_is_due_, false)) return;
  const Demand demand = *demand_;
  call(Part::chassis, [&, now = senses_.now] { devices_.chassis->drive(demand, now); });
  if (!senses_.chassis_failure.empty()) return;
  const double sent = monotonic_now();
  call(Part::pose, [&] { devices_.pose->commanded(demand); });
  senses_.inputs.time = sent;
  senses_.inputs.commanded =
      Inputs::Commanded{.time = sent,
                        .speed = demand.command.speed,
                        .yaw_rate = demand.command.speed * demand.command.curvature,
                        .steering = demand.actuation.steering};
  recorder_->add(senses_.inputs);
}

bool Rig::make_safe() {
  demand_.reset();
  bool sent = false;
  bool confirmed = false;
  call(Part::chassis, [&, now = senses_.now] {
    confirmed = devices_.chassis->make_safe(now);
    sent = true;
  });
  auto& commanded = senses_.inputs.commanded;
  if (sent && commanded && scenario_->platform().on_wheels) {
    senses_.inputs.time = monotonic_now();
    commanded = Inputs::Commanded{.time = senses_.inputs.time, .steering = commanded->steering};
    recorder_->add(senses_.inputs);
  }
  return confirmed;
}

void Rig::give_up_on(Part part, const std::string& why) {
  abandoned_ = part;
  if (part == Part::chassis) senses_.chassis_failure = why;
  if (part == Part::pose) senses_.pose_failure = why;
}

}  // namespace vfnav::hardware
