#include "adapters/can/emulator.hpp"

#include <map>

#include "adapters/can/emulated_adapter.hpp"
#include "adapters/can/messages.hpp"
#include "motion/bicycle.hpp"

namespace vfnav::vehicles::can {
namespace {

struct NamedCondition {
  std::string_view fault;
  Feedback::Condition condition;
};

constexpr auto alarm_faults =
    std::to_array<NamedCondition>({{"chassis_fault", Feedback::Condition::fault},
                                   {"estop", Feedback::Condition::emergency_stop},
                                   {"remote", Feedback::Condition::overridden}});

class EmulatedChassis final : public Emulator {
 public:
  EmulatedChassis(Profile profile, double wheelbase, const std::optional<std::string>& interface)
      : profile_(std::move(profile)), wheelbase_(wheelbase), inbox_(profile_), outbox_(profile_) {
    if (interface) {
      bus_ = links::open_socketcan(*interface);
    } else {
      auto adapter = std::make_unique<EmulatedAdapter>(profile_.bitrate);
      adapter_ = adapter.get();
      bus_ = std::move(adapter);
    }
    inbox_.watch(profile_.speed_command);
    inbox_.watch(profile_.steering_command);
    for (const Setting& setting : profile_.enable) inbox_.watch(setting.ref);
    for (const Setting& setting : profile_.drive) inbox_.watch(setting.ref);
  }

  std::vector<std::pair<std::string, std::string>> settings() const override {
    if (adapter_ == nullptr) return {};
    return {{"link", "slcan"}, {"device", adapter_->port().address()}};
  }

  std::vector<std::string_view> faults() const override {
    std::vector<std::string_view> names{"lost_feedback", "stuck_throttle", "rolling_back",
                                        "unreported_estop", "estop_released"};
    for (const NamedCondition& named : alarm_faults) {
      if (first_alarm(named.condition) != nullptr) names.push_back(named.fault);
    }
    if (highest_fault_bit().alarm != nullptr) names.emplace_back("fault_bit");
    if (adapter_ != nullptr) {
      names.insert(names.end(), {"unplugged", "line_noise", "bus_off", "dropped_frames"});
    }
    return names;
  }

  void inject(std::string_view fault) override {
    is_silent_ |= fault == "lost_feedback";
    is_stuck_ |= fault == "stuck_throttle";
    is_noisy_ |= fault == "line_noise";
    rolls_back_ |= fault == "rolling_back";
    is_held_ |= fault == "unreported_estop";
    if (fault == "estop_released") {
      is_held_ = false;
      if (raised_.alarm == first_alarm(Feedback::Condition::emergency_stop)) raised_ = {};
    }
    if (fault == "unplugged") adapter_->port().unplug();
    if (fault == "bus_off") adapter_->go_bus_off();
    if (fault == "dropped_frames") adapter_->start_dropping_frames();
    if (fault == "fault_bit") raised_ = highest_fault_bit();
    for (const NamedCondition& named : alarm_faults) {
      if (fault == named.fault) raised_ = raise(first_alarm(named.condition));
    }
  }

  std::optional<Actuation> step(const World& world) override {
    despite_bus_errors([&] { listen(world.time); });
    const std::optional<Reading> speed = inbox_.reading(profile_.speed_command);
    timed_out_ = speed && world.time - speed->time > profile_.command_timeout.value_or(0.5);
    shift_gear(world);
    if (!is_silent_) despite_bus_errors([&] { report(world); });
    if (!is_stuck_) follow_commands();
    constexpr double rolling_speed = -0.5;  // m/s
    if (rolls_back_) target_.speed = rolling_speed;
    return target_;
  }

 private:
  /// An alarm, and the value of its signal that sets it off.
  struct Raised {
    const Alarm* alarm = nullptr;
    double value = 0;
  };

  /// A real chassis loses the frames, and carries on.
  template <class Action>
  static void despite_bus_errors(const Action& action) {
    try {
      action();
    } catch (const links::LinkError&) {
      return;
    }
  }

  void listen(double time) {
    while (const std::optional<protocols::CanFrame> frame = bus_->receive()) {
      // In standby it listens only for what enables it.
      const auto& enable = profile_.enable;
      if (enable.empty() || is_set(enable[0]) || enable[0].ref.message->matches(*frame)) {
        inbox_.take(*frame, time);
      }
    }
  }

  const Alarm* first_alarm(Feedback::Condition means) const {
    const auto found = std::ranges::find(profile_.alarms, means, &Alarm::means);
    return found == profile_.alarms.end() ? nullptr : &*found;
  }

  Raised raise(const Alarm* alarm) const {
    return {alarm, alarm != nullptr ? value_for(alarm->test.ref, alarm) : 0};
  }

  /// One bit of a word of faults, with the chassis's overall state left at normal.
  Raised highest_fault_bit() const {
    Raised highest;
    for (const Alarm& alarm : profile_.alarms) {
      const Test& test = alarm.test;
      const bool tests_bits = test.kind == Test::Kind::any_bits || test.kind == Test::Kind::is_not;
      if (alarm.means != Feedback::Condition::fault || !tests_bits) continue;
      for (int bit = 0; bit < std::min<int>(32, static_cast<int>(test.ref.signal->bits)); ++bit) {
        const double value = std::ldexp(1, bit);
        const bool sets_it_off = test.ref.signal->can_carry(value) && test.holds(value);
        if (sets_it_off && value > highest.value) highest = {&alarm, value};
      }
    }
    return highest;
  }

  bool is_set(const Setting& setting) const {
    const std::optional<Reading> last = inbox_.reading(setting.ref);
    return last && setting.ref.same(last->value, setting.value);
  }

  bool are_set(const std::vector<Setting>& settings) const {
    return std::ranges::all_of(settings, [this](const Setting& one) { return is_set(one); });
  }

  /// The gearbox ignores a request for the other gear until the vehicle has stood for a moment.
  void shift_gear(const World& world) {
    constexpr double shift_time = 0.04;      // s
    constexpr double standing_speed = 0.02;  // m/s
    const bool is_asked = !profile_.reverse_gear.empty() && are_set(profile_.driving(!in_reverse_));
    if (!is_asked || std::abs(world.actuators.speed) > standing_speed)
      shift_due_ = unlimited;
    else if (shift_due_ == unlimited)
      shift_due_ = world.time + shift_time;
    if (world.time >= shift_due_) {
      in_reverse_ = !in_reverse_;
      shift_due_ = unlimited;
    }
  }

  void follow_commands() {
    const std::optional<Reading> speed = inbox_.reading(profile_.speed_command);
    const std::optional<Reading> angle = inbox_.reading(profile_.steering_command);
    target_.speed = 0;
    if (!speed || !angle || timed_out_ || is_held_ || raised_.alarm != nullptr) return;
    if (!are_set(profile_.enable)) return;
    const double held = std::clamp(angle->value, -profile_.max_steering, profile_.max_steering);
    target_.steering = motion::Bicycle{wheelbase_}.steering(profile_.geometry.curvature_at(held));
    if (!are_set(profile_.driving(in_reverse_))) return;  // braked, or out of gear
    if (std::abs(speed->value) < profile_.dead_band) return;
    const bool by_gear = in_reverse_ && !profile_.speed_command.has_sign();
    target_.speed =
        std::clamp(by_gear ? -speed->value : speed->value,
                   -profile_.max_reverse_speed.value_or(profile_.max_speed), profile_.max_speed);
  }

  /// The signal's smallest value that sets off `wanted`, if any, and no other alarm.
  double value_for(const SignalRef& ref, const Alarm* wanted) const {
    for (int raw = 0; raw < 256; ++raw) {
      const double value = raw * ref.signal->factor + ref.signal->offset;
      if (std::ranges::all_of(profile_.alarms, [&](const Alarm& alarm) {
            return alarm.test.ref.signal != ref.signal ||
                   alarm.test.holds(value) == (&alarm == wanted);
          })) {
        return value;
      }
    }
    if (wanted == nullptr) return 0;
    return wanted->test.value + (wanted->test.kind == Test::Kind::above ? ref.signal->factor : 0);
  }

  void echo(const Setting& setting, bool is_withdrawn) {
    const std::optional<Reading> last = inbox_.reading(setting.ref);
    const double otherwise = setting.echo_value == 0 ? 1 : 0;
    if (is_set(setting))
      return outbox_.set(setting.echo, is_withdrawn ? otherwise : setting.echo_value);
    outbox_.set(setting.echo,
                last && setting.echo_value == setting.value ? last->value : otherwise);
  }

  /// The other gear shows only once it is engaged.
  void echo_gear() {
    const std::vector<Setting>& engaged = profile_.driving(in_reverse_);
    for (std::size_t index = 0; index < engaged.size(); ++index) {
      echo(engaged[index], false);
      if (is_set(profile_.driving(!in_reverse_)[index]))
        outbox_.set(engaged[index].echo, engaged[index].echo_value);
    }
  }

  void report_speed(double speed) {
    outbox_.set(profile_.speed, profile_.speed.has_sign() ? speed : std::abs(speed));
    for (const Channel& wheel : profile_.wheel_speeds) outbox_.set(wheel, speed);
    // A gear's echo is set later, over this, so that it stays in D while the car rolls back.
    if (const Test& reverse = profile_.reverse; reverse.ref) {
      const double step = reverse.ref.signal->factor;
      for (const double value : {reverse.value + step, reverse.value - step, reverse.value, 0.0}) {
        const bool fits = reverse.ref.signal->can_carry(value);
        if (fits && reverse.holds(value) == (speed < 0)) outbox_.set(reverse.ref, value);
      }
    }
  }

  void report(const World& world) {
    report_speed(world.actuators.speed);
    for (const Alarm& alarm : profile_.alarms) {
      outbox_.set(alarm.test.ref, value_for(alarm.test.ref, nullptr));
    }
    for (const Setting& setting : profile_.enable) {
      echo(setting, timed_out_ && &setting == profile_.enable.data());
    }
    echo_gear();
    for (const Raised& raised :
         {raise(timed_out_ ? first_alarm(Feedback::Condition::standby) : nullptr), raised_}) {
      if (raised.alarm != nullptr) outbox_.set(raised.alarm->test.ref, raised.value);
    }
    outbox_.set(profile_.steering,
                profile_.geometry.angle_for(
                    motion::Bicycle{wheelbase_}.curvature(world.actuators.steering)));
    outbox_.set(profile_.battery, 25.9);

    const auto frames = outbox_.take_frames([&](const protocols::dbc::Message& message) {
      const double period = message.period.value_or(profile_.period);
      return cadences_.try_emplace(&message, period).first->second.due(world.time);
    });
    if (is_noisy_ && !frames.empty()) adapter_->port().write_noise();
    bus_->send(frames);
  }

  Profile profile_;
  double wheelbase_;
  Inbox inbox_;
  Outbox outbox_;
  std::unique_ptr<links::CanBus> bus_;
  EmulatedAdapter* adapter_ = nullptr;  ///< `bus_`, unless that is a virtual interface
  std::map<const protocols::dbc::Message*, links::Cadence> cadences_;

  Actuation target_;
  bool in_reverse_ = false;
  double shift_due_ = unlimited;  ///< when the gear that is asked for will be engaged
  bool timed_out_ = false;
  Raised raised_;
  bool is_held_ = false;  ///< by an emergency stop that some Hunters' firmware never reports
  bool rolls_back_ = false;
  bool is_silent_ = false;
  bool is_stuck_ = false;
  bool is_noisy_ = false;
};

}  // namespace

std::unique_ptr<Emulator> make_emulator(const Profile& profile, double wheelbase,
                                        const std::optional<std::string>& interface) {
  return std::make_unique<EmulatedChassis>(profile, wheelbase, interface);
}

}  // namespace vfnav::vehicles::can
