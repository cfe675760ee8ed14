#include "fuzz.hpp"
#include "protocols/can_frame.hpp"

void fuzz(std::string_view input) {
  namespace slcan = vfnav::protocols::slcan;
  for (const std::string& line : frames_in(slcan::match, input)) {
    const vfnav::protocols::CanFrame frame = slcan::decode(line);
    require(frame.length <= 8 && slcan::decode(slcan::encode(frame).view()) == frame);
  }
  require_recovery(slcan::match, input, "t11180096000000000000\r");
}
