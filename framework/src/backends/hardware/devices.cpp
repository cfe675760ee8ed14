#include "hardware/devices.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "hardware/deadline_timer.hpp"
#include "hardware/run_outcome.hpp"
#include "motion/bicycle.hpp"

namespace vfnav::hardware {
namespace {

using Part = Watchdog::Part;

double value_or_zero(const std::optional<Reading>& reading) { return reading ? reading->value : 0; }

/// NaN and infinity both survive a sum.
bool is_finite(const Fix& fix) {
  const Geodetic place = fix.place.value_or(Geodetic{});
  double sum = fix.pose.position.x + fix.pose.position.y + fix.pose.heading + place.longitude;
  sum += fix.correction.position.x + fix.correction.position.y + fix.correction.heading;
  for (const auto& number :
       {fix.stamp, fix.speed, fix.yaw_rate, fix.airspeed, fix.altitude, fix.nose_heading}) {
    sum += number.value_or(0);
  }
  return std::isfinite(sum) && std::abs(place.latitude) <= 90;
}

std::size_t bit_of(Part part) { return static_cast<std::size_t>(part); }

/// Closes the device behind `descriptor`, which frees its lock or its port. The number stays taken,
/// so that its owner can never reach another file by it.
void disconnect(int descriptor) {
  if (descriptor < 0) return;
  const int nothing = ::open("/dev/null", O_RDWR | O_CLOEXEC);
  ::dup3(nothing, descriptor, O_CLOEXEC);
  ::close(nothing);
}

}  // namespace

Devices::Devices(Settings settings, Recorder& recorder, Watchdog& watchdog)
    : settings_(std::move(settings)),
      recorder_(&recorder),
      watchdog_(&watchdog),
      traits_(settings_.plugins.chassis->traits()),
      chassis_(settings_.plugins.chassis.get()),
      sensors_{.tracker = PoseTracker(settings_.pose_handling, settings_.origin)} {}

/// `action` may write only to its caller's variables: it could end after the watchdog took over.
template <class Action>
void Devices::call(Part part, const Action& action) {
  if (abandoned_[bit_of(part)]) return;
  try {
    const Watchdog::Call watched(*watchdog_, part, timeout_of(part));
    action();
  } catch (...) {
    Reason& failure = part == Part::pose ? sensors_.pose_failure : sensors_.chassis_failure;
    if (failure.empty()) failure = current_reason();
  }
}

double Devices::timeout_of(Part part) const {
  if (part == Part::connecting) return stop_timeout;
  return part >= Part::chassis_feedback ? settings_.chassis_call_timeout : settings_.call_timeout;
}

// Connecting may take seconds, and nothing moves yet, so it has no timeout.
void Devices::open() {
  Reason* failure = &sensors_.chassis_failure;
  try {
    const Watchdog::Call watched(*watchdog_, Part::connecting, unlimited);
    chassis_->open(recorder_->tap(Chassis::kind));
    failure = &sensors_.pose_failure;
    settings_.plugins.pose->open(recorder_->tap(PoseSource::kind));
    descriptors_ = {chassis_->descriptor(), settings_.plugins.pose->descriptor()};
  } catch (...) {
    *failure = current_reason();
  }
}

void Devices::close() {
  if (abandoned_.reset(bit_of(Part::controller)).any() || chassis_plugin_has_failed_) return;
  settings_.plugins.pose.reset();
  settings_.plugins.chassis.reset();
}

// A failed link stays readable for ever. A shared one fails for both.
std::array<int, 2> Devices::descriptors() const {
  const bool chassis_works = sensors_.chassis_failure.empty();
  const bool pose_works =
      sensors_.pose_failure.empty() && (chassis_works || descriptors_[0] != descriptors_[1]);
  return {chassis_works ? descriptors_[0] : -1, pose_works ? descriptors_[1] : -1};
}

void Devices::poll(double now) {
  sensors_.now = now;
  poll_chassis();
  update_motion();
  // Neither a flood of fixes nor a slow source may keep the loop from its checks.
  constexpr int most_fixes = 64;
  const double deadline = monotonic_now() + settings_.call_timeout;
  for (int count = 0; count < most_fixes && poll_pose() && monotonic_now() < deadline;) ++count;
  update_motion();
  sensors_.inputs.time = now;
  recorder_->add(sensors_.inputs);
}

void Devices::poll_chassis() {
  const Feedback* feedback = nullptr;
  call(Part::chassis_feedback, [&, now = sensors_.now] {
    if (chassis_ == nullptr) return;
    const Feedback& heard = chassis_->receive(now);
    if (!std::isfinite(value_or_zero(heard.speed) + value_or_zero(heard.steering))) {
      throw std::domain_error("its feedback is not finite");
    }
    feedback = &heard;
  });
  feedback_ = feedback != nullptr ? feedback : &no_feedback_;
  if (feedback == nullptr) return;
  sensors_.feedback_time = feedback->time;
  sensors_.condition = feedback->condition;
  sensors_.detail = Label(feedback->detail);
  sensors_.battery = feedback->battery;
  sensors_.inputs.speed = feedback->speed;
  sensors_.inputs.steering = feedback->steering;
}

bool Devices::poll_pose() {
  std::optional<Fix> fix;
  call(Part::pose,
       [&, now = sensors_.now] { fix = settings_.plugins.pose->next(*feedback_, now); });
  if (!fix) return false;
  const bool finite = !fix->usable || is_finite(*fix);
  sensors_.quality = Label(finite ? fix->quality : "a number is not finite");
  sensors_.fix_is_unusable = !fix->usable || !finite;
  if (sensors_.fix_is_unusable) return false;
  sensors_.resolution = fix->resolution;
  sensors_.fixed_frame = Label(fix->fixed_frame);
  sensors_.body_frame = Label(fix->body_frame);

  PoseTracker& tracker = sensors_.tracker;
  if (!tracker.add(*fix)) return true;
  fix_ = *fix;
  fix_arrival_ = sensors_.now;
  recorder_->add(Recorder::MeasuredPose{tracker.measured_at(), sensors_.now, tracker.measured()});
  return !tracker.jump() && !tracker.relocation();
}

/// A fix's speed is along the heading that it reports, which may point backward or across the roof.
std::optional<double> Devices::speed_by_fix() const {
  const double alignment = std::cos(settings_.pose_handling.antenna.heading);
  if (!fix_.speed || !settings_.platform.on_wheels) return fix_.speed;
  if (std::abs(alignment) < std::cos(45 * degree)) return std::nullopt;
  return alignment > 0 ? *fix_.speed : -*fix_.speed;
}

/// From the best that is known, and without the vehicle plugin, which may be the one that hangs.
void Devices::update_motion() {
  Inputs& inputs = sensors_.inputs;
  const Inputs::Commanded commanded = inputs.commanded.value_or(Inputs::Commanded{});
  sensors_.speed = inputs.speed ? inputs.speed->value
                                : fix_.airspeed.value_or(speed_by_fix().value_or(commanded.speed));
  ground_speed_ =
      settings_.platform.drifts_with_wind ? fix_.speed.value_or(sensors_.speed) : sensors_.speed;

  if (fix_.yaw_rate) {
    yaw_rate_ = *fix_.yaw_rate;
    inputs.yaw_rate = Reading{yaw_rate_, fix_arrival_};
  } else if (settings_.wheelbase) {
    const double steering = inputs.steering ? inputs.steering->value : commanded.steering;
    yaw_rate_ = motion::Bicycle{*settings_.wheelbase}.yaw_rate(ground_speed_, steering);
    if (inputs.speed && inputs.steering)
      inputs.yaw_rate = Reading{yaw_rate_, inputs.steering->time};
  } else {
    yaw_rate_ = sensors_.tracker.turn_between_fixes();
  }
  sensors_.tracker.advance(sensors_.now, ground_speed_, yaw_rate_);
}

metrics::Motion Devices::motion() const {
  return {.pose = sensors_.tracker.carried(),
          .speed = sensors_.speed,
          .ground_speed = ground_speed_,
          .yaw_rate = yaw_rate_,
          .altitude = fix_.altitude.value_or(0)};
}

Reason Devices::pose_silence() {
  Reason why;
  call(Part::pose, [&] { why = Reason(settings_.plugins.pose->silence()); });
  return why;
}

void Devices::engage() {
  call(Part::chassis_command, [&, now = sensors_.now] { chassis_->engage(now); });
}

control::Observation Devices::observation(double epoch) const {
  const PoseTracker& tracker = sensors_.tracker;
  control::Observation seen{.time = sensors_.now - epoch,
                            .pose = tracker.measured(),
                            .pose_time = tracker.measured_at() - epoch,
                            .speed = sensors_.speed};
  if (settings_.platform.drifts_with_wind) seen.ground_speed = fix_.speed;
  seen.nose_heading = tracker.nose_heading();
  seen.altitude = fix_.altitude;
  return seen;
}

control::Observation Devices::read(double time) {
  // The epoch is kept, so that the time of one pose comes out the same at every tick.
  if (!epoch_) epoch_ = sensors_.now - time;
  controller_call_.emplace(*watchdog_, Part::controller, settings_.call_timeout);
  return observation(*epoch_);
}

void Devices::write(const control::Decision& decision) {
  controller_call_.reset();
  demand_.reset();
  if (!decision.outcome)
    demand_ = Demand{decision.command, decision.actuation, decision.state, decision.altitude};
  send();
}

void Devices::send() {
  if (!demand_ || !std::exchange(command_is_due_, false)) return;
  const Demand demand = *demand_;
  call(Part::chassis_command, [&, now = sensors_.now] { chassis_->drive(demand, now); });
  if (!sensors_.chassis_failure.empty()) return;
  const double sent = monotonic_now();
  call(Part::pose, [&] { settings_.plugins.pose->commanded(demand); });
  sensors_.inputs.time = sent;
  const Command& command = demand.command;
  sensors_.note_command({.time = sent,
                         .speed = command.speed,
                         .yaw_rate = command.speed * command.curvature + demand.actuation.spin_rate,
                         .steering = demand.actuation.steering});
  recorder_->add(sensors_.inputs);
}

bool Devices::make_safe() {
  demand_.reset();
  bool sent = false;
  bool confirmed = false;
  if (chassis_ == nullptr && !open_spare_chassis()) return false;
  call(Part::chassis_stop, [&, now = sensors_.now] {
    confirmed = chassis_->make_safe(now);
    sent = true;
  });
  auto& commanded = sensors_.inputs.commanded;
  if (sent && commanded && settings_.platform.on_wheels) {
    sensors_.inputs.time = monotonic_now();
    commanded = Inputs::Commanded{.time = sensors_.inputs.time, .steering = commanded->steering};
    recorder_->add(sensors_.inputs);
  }
  return confirmed;
}

/// The first instance may hold the port for itself, so its link is closed first.
bool Devices::open_spare_chassis() {
  const int old_link = std::exchange(descriptors_[0], -1);
  if (descriptors_[1] == old_link) descriptors_[1] = -1;
  bool opened = false;
  call(Part::connecting, [&] {
    disconnect(old_link);
    settings_.spare_chassis->open(recorder_->tap(Chassis::kind));
    opened = true;
  });
  if (opened) chassis_ = settings_.spare_chassis.get();
  return opened;
}

void Devices::give_up_on(const Watchdog::Failure& failure, const Reason& why) {
  if (failure.part == Part::chassis_stop && chassis_ == settings_.plugins.chassis.get()) {
    chassis_ = nullptr;
  } else {
    abandoned_.set(bit_of(failure.part));
  }
  if (failure.part == Part::pose) sensors_.pose_failure = why;
  if (!failure.is_in_chassis()) return;
  chassis_plugin_has_failed_ = true;
  sensors_.chassis_failure = why;
}

}  // namespace vfnav::hardware
