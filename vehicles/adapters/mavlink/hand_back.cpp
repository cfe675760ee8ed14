#include "adapters/mavlink/hand_back.hpp"

namespace vfnav::mavlink {

void HandBack::circle(double now) {
  if (repeats_left_ == 0 || now < due_) return;
  const GlobalPositionInt place = place_.value_or(GlobalPositionInt());
  // Without the second, it would fly back to where GUIDED was selected.
  const std::array<Message, 2> messages{
      bank_command(0, link_->autopilot(), now),
      CommandInt{.parameters = {-1},
                 .latitude = place.latitude,
                 .longitude = place.longitude,
                 .altitude = static_cast<float>(place.above_home / 1000.0),
                 .order = Order::reposition,
                 .target = link_->autopilot(),
                 .frame = CommandInt::frame_above_home}};
  if (link_->send_urgent({messages.data(), place_ ? 2U : 1U})) --repeats_left_;
  due_ = now + answer_timeout;
}

void HandBack::take(const CommandAck& ack) {
  if (ack.order == Order::reposition) repeats_left_ = 0;
}

void HandBack::request_loiter() {
  const Message request = CommandLong{.parameters = {Heartbeat::custom_mode_flag, mode_loiter},
                                      .order = Order::set_mode,
                                      .target = link_->autopilot()};
  link_->send_urgent({&request, 1});
}

}  // namespace vfnav::mavlink
