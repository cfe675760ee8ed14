#include "fuzz.hpp"
#include "protocols/mavlink.hpp"

namespace {

namespace mavlink = vfnav::protocols::mavlink;

/// Written again, a frame is sound and says the same.
void require_round_trip(std::string_view frame) {
  const std::string written(encode(mavlink::decode(frame)).view());
  require(mavlink::match(written) == written.size());
  require(encode(mavlink::decode(written)).view() == written);
}

}  // namespace

void fuzz(std::string_view input) {
  for (const std::string& frame : frames_in(mavlink::match, input)) require_round_trip(frame);
  // As the payload of each kind, so that no CRC stands in the way.
  const std::string_view payload = input.substr(0, 96);
  for (const char id :
       std::to_array<char>({0, 20, 22, 24, 30, 33, 74, 75, 76, 77, 82, 87, '\xA2'})) {
    const std::string header{'\xFE', static_cast<char>(payload.size()), 0, 1, 1, id};
    require_round_trip(header + std::string(payload));
  }
  require_recovery(mavlink::match, input,
                   mavlink::encode({.message = mavlink::Heartbeat()}).view());
}
