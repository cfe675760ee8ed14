#include "fuzz.hpp"
#include "wire/can_frame.hpp"

void fuzz(std::string_view input) {
  namespace slcan = vfnav::wire::slcan;
  for (const std::string& line : frames_in(slcan::match, input)) {
    const vfnav::wire::CanFrame frame = slcan::decode(line);
    require(frame.length <= 8 && slcan::decode(slcan::encode(frame).view()) == frame);
  }
  require_recovery(slcan::match, input, "t11180096000000000000\r");
}
