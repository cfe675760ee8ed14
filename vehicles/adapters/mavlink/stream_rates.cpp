#include "adapters/mavlink/stream_rates.hpp"

namespace vfnav::mavlink {

// The heartbeat and the fence are quick, so that it is soon known when the autopilot takes over.
StreamRates::StreamRates(Link& link, double rate)
    : link_(&link),
      streams_{{{.kind = FenceStatus::kind, .period = 0.1},
                {.kind = Heartbeat::kind, .period = 0.1},
                {.kind = PositionTargetGlobalInt::kind, .period = 0.2},
                {.kind = GpsRawInt::kind, .period = 0.2},
                {.kind = Attitude::kind, .period = 1 / rate, .may_slow_down = true},
                {.kind = VfrHud::kind, .period = 1 / rate, .may_slow_down = true},
                {.kind = GlobalPositionInt::kind, .period = 1 / rate, .may_slow_down = true}}} {}

// 0.1 s is more than a link's usual jitter, and leaves 0.2 s of the default timeout to recover in.
double StreamRates::Stream::longest_gap() const { return std::max(0.1, 1.5 * period); }

void StreamRates::take(const Message& message, double now) {
  const auto* ack = std::get_if<CommandAck>(&message);
  if (ack && ack->order == Order::set_message_interval && is_for_us(*ack) && awaits_answer_) {
    take_answer(ack->result, now);
  }
  for (Stream& stream : streams_) {
    if (stream.kind.id != kind_of(message).id) continue;
    if (now <= stream.heard_at + stream.longest_gap()) stream.patience = stream.longest_gap();
    stream.heard_at = now;
  }
}

void StreamRates::take_answer(CommandAck::Result result, double now) {
  constexpr double longest_period = 0.2;  // s
  awaits_answer_ = false;
  Stream& stream = streams_.at(answered_);
  if (result == CommandAck::Result::denied && stream.may_slow_down &&
      stream.period < longest_period) {
    stream.period *= 1.25;  // ArduPilot sends at up to 80% of its loop's rate
    return;
  }
  // After a refusal the stream keeps its old rate, and the watch for stale data judges that.
  stream.is_refused = result != CommandAck::Result::accepted;
  stream.patience = stream.longest_gap();
  if (answered_++ == 0) fence_due_ = now + stream.longest_gap();
}

void StreamRates::ask(double now) {
  if (answered_ < streams_.size()) {
    Stream& stream = streams_.at(answered_);
    if (awaits_answer_ && now < stream.asked_at + answer_timeout) return;
    awaits_answer_ = true;
    return request(stream, now);
  }
  // Some never come, such as the status of a disabled fence, and must not crowd the link.
  constexpr double most_patience = 2;  // s
  for (Stream& stream : streams_) {
    const bool is_late = now > stream.heard_at + stream.longest_gap();
    if (stream.is_refused || !is_late || now < stream.asked_at + stream.patience) continue;
    stream.patience = std::min(2 * stream.patience, most_patience);
    request(stream, now);
  }
}

void StreamRates::request(Stream& stream, double now) {
  stream.asked_at = now;
  link_->send(CommandLong{.parameters = {static_cast<float>(stream.kind.id),
                                         static_cast<float>(std::round(stream.period * 1e6))},
                          .order = Order::set_message_interval,
                          .target = link_->autopilot()});
}

bool StreamRates::are_running(double now) const {
  return answered_ == streams_.size() && now > fence_due_;
}

double StreamRates::position_rate() const { return 1 / streams_.back().period; }

}  // namespace vfnav::mavlink
