#include "adapters/can/emulator.hpp"

#include <map>

#include "adapters/can/messages.hpp"
#include "links/can_bus.hpp"
#include "links/device_end.hpp"
#include "motion/bicycle.hpp"

namespace vfnav::vehicles::can {
namespace {

/// An SLCAN adapter: it passes frames only once it is open at the bus's bit rate.
class EmulatedAdapter final : public links::CanBus {
 public:
  explicit EmulatedAdapter(int bitrate)
      : right_rate_("S" + std::to_string(protocols::slcan::bitrate_code(bitrate).value_or(-1)) +
                    "\r") {}

  links::DeviceEnd& port() { return port_; }
  int descriptor() const override { return -1; }

  void send(std::span<const protocols::CanFrame> frames) override {
    if (!is_open_ || !has_right_rate_) return;
    for (const protocols::CanFrame& frame : frames) {
      port_.write(protocols::slcan::encode(frame).view());
    }
  }

  std::optional<protocols::CanFrame> receive() override {
    if (input_.find('\r') == std::string::npos) input_ += port_.read();
    while (const std::size_t length = input_.find('\r') + 1) {
      const std::string line = input_.substr(0, length);
      input_.erase(0, length);
      if (!is_open_ || protocols::slcan::match(line) != length) {
        port_.write(obey(line) ? "\r" : "\a");
        continue;
      }
      port_.write(line[0] == 't' ? "z\r" : "Z\r");
      if (has_right_rate_) return protocols::slcan::decode(line);
    }
    return std::nullopt;
  }

 private:
  bool obey(const std::string& command) {
    if (command == "C\r") return std::exchange(is_open_, false);
    if (command == "O\r") return !std::exchange(is_open_, true);
    if (command[0] != 'S' || is_open_) return false;
    has_right_rate_ = command == right_rate_;
    return true;
  }

  links::DeviceEnd port_;
  std::string right_rate_;
  std::string input_;
  bool has_right_rate_ = false;
  bool is_open_ = false;
};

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
      port_ = &adapter->port();
      bus_ = std::move(adapter);
    }
    inbox_.watch(profile_.speed_command.ref);
    inbox_.watch(profile_.steering_command.ref);
    for (const Setting& setting : profile_.enable) inbox_.watch(setting.ref);
    for (const Setting& setting : profile_.drive) inbox_.watch(setting.ref);
  }

  std::vector<std::pair<std::string, std::string>> settings() const override {
    if (port_ == nullptr) return {};
    return {{"link", "slcan"}, {"device", port_->address()}};
  }

  std::vector<std::string_view> faults() const override {
    std::vector<std::string_view> names{"lost_feedback", "stuck_throttle"};
    for (const NamedCondition& named : alarm_faults) {
      if (first_alarm(named.condition) != nullptr) names.push_back(named.fault);
    }
    if (port_ != nullptr) names.insert(names.end(), {"unplugged", "line_noise"});
    return names;
  }

  void inject(std::string_view fault) override {
    is_silent_ |= fault == "lost_feedback";
    is_stuck_ |= fault == "stuck_throttle";
    is_noisy_ |= fault == "line_noise";
    if (fault == "unplugged") port_->unplug();
    for (const NamedCondition& named : alarm_faults) {
      if (fault == named.fault) raised_ = first_alarm(named.condition);
    }
  }

  std::optional<Actuation> step(const World& world) override {
    despite_bus_errors([&] { listen(world.time); });
    const std::optional<Reading> speed = inbox_.reading(profile_.speed_command);
    timed_out_ = speed && world.time - speed->time > profile_.command_timeout.value_or(0.5);
    if (!is_silent_) despite_bus_errors([&] { report(world); });
    if (!is_stuck_) follow_commands();
    return target_;
  }

 private:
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

  bool is_set(const Setting& setting) const {
    const std::optional<Reading> last = inbox_.reading(setting.ref);
    return last && setting.ref.same(last->value, setting.value);
  }

  void follow_commands() {
    const auto is_set_now = [this](const Setting& setting) { return is_set(setting); };
    const std::optional<Reading> speed = inbox_.reading(profile_.speed_command);
    const std::optional<Reading> angle = inbox_.reading(profile_.steering_command);
    target_.speed = 0;
    if (!speed || !angle || timed_out_ || raised_ != nullptr) return;
    if (!std::ranges::all_of(profile_.enable, is_set_now)) return;
    const double held = std::clamp(angle->value, -profile_.max_steering, profile_.max_steering);
    target_.steering = motion::Bicycle{wheelbase_}.steering(profile_.geometry.curvature_at(held));
    if (!std::ranges::all_of(profile_.drive, is_set_now)) return;  // braked, or out of gear
    target_.speed = std::clamp(speed->value, -profile_.max_speed, profile_.max_speed);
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

  void report(const World& world) {
    for (const Alarm& alarm : profile_.alarms) {
      outbox_.set(alarm.test.ref, value_for(alarm.test.ref, nullptr));
    }
    for (const Setting& setting : profile_.enable) {
      echo(setting, timed_out_ && &setting == profile_.enable.data());
    }
    for (const Setting& setting : profile_.drive) echo(setting, false);
    for (const Alarm* alarm :
         {timed_out_ ? first_alarm(Feedback::Condition::standby) : nullptr, raised_}) {
      if (alarm != nullptr) outbox_.set(alarm->test.ref, value_for(alarm->test.ref, alarm));
    }
    outbox_.set(profile_.speed, world.actuators.speed);
    outbox_.set(profile_.steering,
                profile_.geometry.angle_for(
                    motion::Bicycle{wheelbase_}.curvature(world.actuators.steering)));
    outbox_.set(profile_.battery, 25.9);

    const auto frames = outbox_.take_frames([&](const protocols::dbc::Message& message) {
      const double period = message.period.value_or(profile_.period);
      return cadences_.try_emplace(&message, period).first->second.due(world.time);
    });
    if (is_noisy_ && !frames.empty()) port_->write_noise();
    bus_->send(frames);
  }

  Profile profile_;
  double wheelbase_;
  Inbox inbox_;
  Outbox outbox_;
  std::unique_ptr<links::CanBus> bus_;
  links::DeviceEnd* port_ = nullptr;  ///< the adapter's, if there is one
  std::map<const protocols::dbc::Message*, links::Cadence> cadences_;

  Actuation target_;
  bool timed_out_ = false;
  const Alarm* raised_ = nullptr;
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
