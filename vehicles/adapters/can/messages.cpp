#include "adapters/can/messages.hpp"

namespace vfnav::vehicles::can {

Outbox::Outbox(const Profile& profile)
    : profile_(&profile),
      due_(profile.database->messages.size()),
      counts_(profile.counters.size()) {
  frames_.reserve(due_.size());
}

void Outbox::set(const SignalRef& ref, double value) {
  if (!ref) return;
  const protocols::dbc::Message& message = *ref.message;
  std::size_t index = 0;
  while (index < due_count_ && due_[index].message != &message) ++index;
  if (index == due_count_) {
    due_[due_count_++] = {
        &message, {message.id, message.extended, static_cast<std::uint8_t>(message.length)}};
  }
  ref.signal->encode(due_[index].frame, value);
}

void Outbox::set(const std::vector<Setting>& settings) {
  for (const Setting& setting : settings) set(setting.ref, setting.value);
}

void Outbox::set(const Channel& channel, double si_value) {
  set(channel.ref, channel.signal_value(si_value));
  set_sign(channel, si_value);
}

void Outbox::set_sign(const Channel& channel, double si_value) {
  const Sign& sign = channel.sign;
  set(sign.ref, si_value / channel.to_si < 0 ? sign.negative : sign.positive);
}

protocols::CanFrame Outbox::sealed(Due due) {
  for (std::size_t index = 0; index < counts_.size(); ++index) {
    const SignalRef& counter = profile_->counters[index];
    if (counter.message == due.message) counter.signal->set_raw(due.frame, counts_[index]++);
  }
  for (const Checksum& checksum : profile_->checksums) {
    if (checksum.ref.message != due.message) continue;
    checksum.ref.signal->set_raw(due.frame, checksum.of(due.frame));
  }
  return due.frame;
}

Inbox::Inbox(const Profile& profile) : profile_(&profile), counts_(profile.counters.size()) {}

void Inbox::watch(const SignalRef& ref) {
  if (ref) watched_.push_back({ref});
}

void Inbox::watch(const Channel& channel) {
  watch(channel.ref);
  watch(channel.sign.ref);
}

bool Inbox::take(const protocols::CanFrame& frame, double now) {
  if (!is_sound(frame)) return false;
  bool taken = false;
  for (Watched& watched : watched_) {
    const protocols::dbc::Message& message = *watched.ref.message;
    if (!message.matches(frame) || frame.length < message.length) continue;
    if (!message.carries(*watched.ref.signal, frame)) continue;
    const double value = watched.ref.signal->decode(frame);
    if (!std::isfinite(value)) continue;
    watched.last = Reading{value, now};
    taken = true;
  }
  return taken;
}

bool Inbox::is_sound(const protocols::CanFrame& frame) {
  for (const Checksum& checksum : profile_->checksums) {
    const SignalRef& ref = checksum.ref;
    if (ref.message->matches(frame) && ref.signal->raw(frame) != checksum.of(frame)) return false;
  }
  for (std::size_t index = 0; index < counts_.size(); ++index) {
    const SignalRef& counter = profile_->counters[index];
    if (!counter.message->matches(frame)) continue;
    const std::uint64_t count = counter.signal->raw(frame);
    if (std::exchange(counts_[index], count) == count) return false;
  }
  return true;
}

std::optional<Reading> Inbox::reading(const SignalRef& ref) const {
  for (const Watched& watched : watched_) {
    if (watched.ref.signal == ref.signal) return watched.last;
  }
  return std::nullopt;
}

std::optional<Reading> Inbox::reading(const Channel& channel) const {
  std::optional<Reading> last = reading(channel.ref);
  if (!last) return last;
  const std::optional<Reading> sign = reading(channel.sign.ref);
  const bool is_negative = sign && channel.sign.ref.same(sign->value, channel.sign.negative);
  last->value *= is_negative ? -channel.to_si : channel.to_si;
  return last;
}

}  // namespace vfnav::vehicles::can
