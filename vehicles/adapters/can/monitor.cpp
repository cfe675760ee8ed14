#include "adapters/can/monitor.hpp"

#include <fmt/core.h>

#include "motion/bicycle.hpp"

namespace vfnav::vehicles::can {

Monitor::Monitor(const Profile& profile, double wheelbase)
    : profile_(&profile), wheelbase_(wheelbase), inbox_(profile) {
  for (const SignalRef* ref : {&profile.speed.ref, &profile.steering.ref, &profile.reverse.ref}) {
    if (*ref) required_.push_back(ref);
  }
  for (const auto* settings : {&profile.enable, &profile.drive}) {
    for (const Setting& setting : *settings) {
      if (setting.echo) required_.push_back(&setting.echo);
    }
  }
  for (const Alarm& alarm : profile.alarms) {
    alarm.optional ? inbox_.watch(alarm.test.ref) : required_.push_back(&alarm.test.ref);
  }
  for (const SignalRef* ref : required_) inbox_.watch(*ref);
  inbox_.watch(profile.speed.sign.ref);
  inbox_.watch(profile.steering.sign.ref);
  for (const Channel& wheel : profile.wheel_speeds) inbox_.watch(wheel);
  inbox_.watch(profile.battery);
  inbox_.watch(profile.fault_code);
}

void Monitor::take(const protocols::CanFrame& frame, double now) {
  has_heard_ = true;
  has_rival_ |= profile_->speed_command.ref.message->matches(frame);  // our own never come back
  if (inbox_.take(frame, now)) assess();
}

void Monitor::assess() {
  using Condition = Feedback::Condition;
  if (has_rival_)
    note({.condition = Condition::overridden, .says = "another program sends commands"});
  for (const Alarm& alarm : profile_->alarms) {
    const std::optional<Reading> last = inbox_.reading(alarm.test.ref);
    if (last && alarm.test.holds(last->value))
      note({alarm.means, &alarm.test.ref, last->value, alarm.says});
  }
  for (const SignalRef* ref : required_) {
    if (inbox_.reading(*ref)) continue;
    note({Condition::standby, ref, {}, has_heard_ ? "frames come, but" : "the bus is silent, so"});
  }
  for (const Setting& setting : profile_->enable) check_echo(setting);
  const std::vector<Setting>& driving = profile_->driving(in_reverse_);
  for (std::size_t index = 0; index < driving.size(); ++index) {
    if (!is_shifting_ || !differs_between_gears(index)) check_echo(driving[index]);
  }
}

void Monitor::check_echo(const Setting& setting) {
  const std::optional<Reading> last = inbox_.reading(setting.echo);
  if (last && !setting.echo.same(last->value, setting.echo_value))
    note({Feedback::Condition::standby, &setting.echo, last->value});
}

/// `index` is that of an item of command.drive.
bool Monitor::differs_between_gears(std::size_t index) const {
  return profile_->driving(true)[index].value != profile_->drive[index].value;
}

void Monitor::begin_shift(bool to_reverse) {
  in_reverse_ = to_reverse;
  is_shifting_ = true;
}

bool Monitor::shows_gear() const {
  const std::vector<Setting>& driving = profile_->driving(in_reverse_);
  for (std::size_t index = 0; index < driving.size(); ++index) {
    const Setting& setting = driving[index];
    if (!setting.echo || !differs_between_gears(index)) continue;
    const std::optional<Reading> last = inbox_.reading(setting.echo);
    if (!last || !setting.echo.same(last->value, setting.echo_value)) return false;
  }
  return true;
}

void Monitor::note(const Finding& finding) {
  if (finding.condition > gravest_.condition) gravest_ = finding;
}

std::string Monitor::describe(const Finding& finding) const {
  if (finding.ref == nullptr) return std::string(finding.says);
  const protocols::dbc::Message& message = *finding.ref->message;
  if (!finding.value) {
    return fmt::format("{} no valid {} (0x{:X})", finding.says, message.name, message.id);
  }
  std::string text = fmt::format("{}{}{} is {:g}", finding.says, finding.says.empty() ? "" : ": ",
                                 finding.ref->name(), *finding.value);
  const double code = inbox_.reading(profile_->fault_code).value_or(Reading{}).value;
  if (code != 0) text += fmt::format(", fault code 0x{:04X}", std::llround(code));
  return text;
}

/// The wheels know better than the gear: a car can roll backwards down a slope in D.
bool Monitor::moves_backwards() const {
  double wheel_sum = 0;
  for (const Channel& wheel : profile_->wheel_speeds) {
    wheel_sum += inbox_.reading(wheel).value_or(Reading{}).value;
  }
  if (wheel_sum != 0) return wheel_sum < 0;
  const std::optional<Reading> gear = inbox_.reading(profile_->reverse.ref);
  return gear && profile_->reverse.holds(gear->value);
}

const Feedback& Monitor::conclude() {
  assess();
  const Finding finding = std::exchange(gravest_, {});
  if (std::exchange(described_, finding) != finding) feedback_.detail = describe(finding);
  feedback_.condition = finding.condition;

  double stalest = unlimited;
  for (const SignalRef* ref : required_) {
    stalest = std::min(stalest, inbox_.reading(*ref).value_or(Reading{.time = -unlimited}).time);
  }
  // A chassis need not report its wheels, but once it has, an old report would give a wrong sign.
  for (const Channel& wheel : profile_->wheel_speeds) {
    if (const auto last = inbox_.reading(wheel)) stalest = std::min(stalest, last->time);
  }
  if (std::isfinite(stalest)) feedback_.time = stalest;

  feedback_.speed = inbox_.reading(profile_->speed);
  if (auto& speed = feedback_.speed; speed && moves_backwards())
    speed->value = -std::abs(speed->value);
  feedback_.steering = inbox_.reading(profile_->steering);
  if (auto& steering = feedback_.steering) {
    steering->value =
        motion::Bicycle{wheelbase_}.steering(profile_->geometry.curvature_at(steering->value));
  }
  if (const auto battery = inbox_.reading(profile_->battery)) feedback_.battery = battery->value;
  return feedback_;
}

}  // namespace vfnav::vehicles::can
