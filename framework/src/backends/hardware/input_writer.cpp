#include "hardware/input_writer.hpp"

#include <fmt/core.h>

#include <utility>

namespace vfnav::hardware {

InputWriter::InputWriter(const std::filesystem::path& file) : file_(file) {
  file_.write(
      "t,speed_cmd,yaw_rate_cmd,steering_cmd,cmd_time,speed,speed_time,yaw_rate,yaw_rate_time,"
      "steering,steering_time\n");
}

// The first tick's command is added before the epoch is known, though it was sent just after it.
void InputWriter::start(double epoch) {
  epoch_ = epoch;
  add(std::exchange(held_, held_before_));
}

void InputWriter::add(const Inputs& inputs) {
  const auto row_time = [&] { return static_cast<double>(rows_) / 1000; };
  if (epoch_) {
    const std::string cells = held_cells();
    for (; row_time() < inputs.time - *epoch_; ++rows_) {
      file_.write(fmt::format("{:.3f}{}\n", row_time(), cells));
    }
  }
  held_before_ = std::exchange(held_, inputs);
}

std::string InputWriter::held_cells() const {
  const auto& sent = held_.commanded;
  std::string cells = sent ? fmt::format(",{:.6g},{:.6g},{:.6g},{:.6f}", sent->speed,
                                         sent->yaw_rate + 0.0, sent->steering, sent->time - *epoch_)
                           : ",,,,";
  for (const auto& reading : {held_.speed, held_.yaw_rate, held_.steering}) {
    cells += reading ? fmt::format(",{:.6g},{:.6f}", reading->value + 0.0, reading->time - *epoch_)
                     : ",,";
  }
  return cells;
}

}  // namespace vfnav::hardware
