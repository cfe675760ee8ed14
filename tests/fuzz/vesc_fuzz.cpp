#include "fuzz.hpp"
#include "protocols/vesc.hpp"

void fuzz(std::string_view input) {
  namespace vesc = vfnav::protocols::vesc;
  for (const std::string& packet : frames_in(vesc::match, input)) {
    if (const auto request = vesc::decode_request(packet))
      require(encode(*request).view() == packet);
  }
  // As a payload, so that no CRC stands in the way.
  if (!input.empty()) {
    const std::string packet = "12" + std::string(input.substr(0, 255)) + "345";
    vesc::decode_request(packet);
    vesc::decode_version(packet);
    if (const auto values = vesc::decode_values(packet)) {
      vesc::fault_name(values->fault);
      require(vesc::decode_values(encode(*values).view())->erpm == values->erpm);
    }
  }
  require_recovery(vesc::match, input, encode(vesc::Values{.erpm = 4614}).view());
}
