#include "adapters/mavlink/autopilot.hpp"

namespace vfnav::mavlink {
namespace {

struct StreamRequest {
  Kind kind;
  double rate;  ///< Hz; 0 for the user's
};

/// A quick heartbeat, so that a change of mode is soon known.
constexpr auto stream_requests = std::to_array<StreamRequest>({{Heartbeat::kind, 10},
                                                               {GlobalPositionInt::kind, 0},
                                                               {Attitude::kind, 0},
                                                               {VfrHud::kind, 0},
                                                               {GpsRawInt::kind, 5}});

struct LimitName {
  std::string_view name;
  double unit;  ///< in SI
};

/// Each as ArduPlane has named it since 4.5, and as it did before.
constexpr std::array<std::array<LimitName, 2>, 3> limit_names{{
    {{{"ROLL_LIMIT_DEG", degree}, {"LIM_ROLL_CD", degree / 100}}},
    {{{"AIRSPEED_MIN", 1}, {"ARSPD_FBW_MIN", 1}}},
    {{{"AIRSPEED_MAX", 1}, {"ARSPD_FBW_MAX", 1}}},
}};

template <class Kind>
void keep(std::optional<Heard<Kind>>& slot, const Message& message, double now) {
  if (const auto* known = std::get_if<Kind>(&message)) slot = {*known, now};
}

}  // namespace

void Autopilot::take(const Message& message, double now) {
  keep(telemetry_.heartbeat, message, now);
  keep(telemetry_.position, message, now);
  keep(telemetry_.attitude, message, now);
  keep(telemetry_.air_data, message, now);
  keep(telemetry_.gps, message, now);
  if (const auto* heartbeat = std::get_if<Heartbeat>(&message)) {
    is_arduplane_ =
        heartbeat->autopilot == autopilot_ardupilot && heartbeat->type == type_fixed_wing;
  }
  if (const auto* parameter = std::get_if<ParamValue>(&message)) take_parameter(*parameter);
  // After a refusal the stream keeps its old rate, and the watch for stale data judges that.
  const auto* ack = std::get_if<CommandAck>(&message);
  if (ack && ack->order == Order::set_message_interval && is_for_us(*ack) && asked_at_) {
    ++streams_asked_for_;
    asked_at_.reset();
  }
}

void Autopilot::take_parameter(const ParamValue& parameter) {
  for (std::size_t index = 0; index < limit_names.size(); ++index) {
    for (const LimitName& limit : limit_names.at(index)) {
      if (limit.name != text_of(parameter.name) || !std::isfinite(parameter.value)) continue;
      limits_.at(index) = parameter.value * limit.unit;
      asked_at_.reset();
    }
  }
}

std::optional<Message> Autopilot::question() const {
  if (streams_asked_for_ < stream_requests.size()) {
    const StreamRequest& stream = stream_requests.at(streams_asked_for_);
    const double microseconds = 1e6 / (stream.rate > 0 ? stream.rate : rate_);
    return CommandLong{
        .parameters = {static_cast<float>(stream.kind.id), static_cast<float>(microseconds)},
        .order = Order::set_message_interval,
        .target = link_->autopilot()};
  }
  for (std::size_t index = 0; index < limits_.size(); ++index) {
    if (limits_.at(index)) continue;
    const LimitName& limit = limit_names.at(index).at(use_old_name_ ? 1 : 0);
    return ParamRequestRead{.target = link_->autopilot(), .name = parameter_name(limit.name)};
  }
  return std::nullopt;
}

void Autopilot::converse(double now) {
  constexpr double patience = 0.3;  // s
  if (now >= heartbeat_due_) {
    heartbeat_due_ = now + 1;
    link_->send(
        Heartbeat{.type = type_companion, .autopilot = autopilot_none, .status = status_flying});
  }
  if (!is_arduplane_ || (asked_at_ && now < *asked_at_ + patience)) return;
  // A name that the autopilot does not know gets no answer at all.
  if (asked_at_ && streams_asked_for_ >= stream_requests.size()) use_old_name_ = !use_old_name_;
  asked_at_.reset();
  if (const std::optional<Message> next = question()) {
    link_->send(*next);
    asked_at_ = now;
  }
}

std::optional<Envelope> Autopilot::envelope() const {
  if (question()) return std::nullopt;
  return Envelope{*limits_[0], *limits_[1], *limits_[2]};
}

}  // namespace vfnav::mavlink
