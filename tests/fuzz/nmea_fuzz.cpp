#include "fuzz.hpp"
#include "protocols/nmea.hpp"

namespace nmea = vfnav::protocols::nmea;

static void check_sentence(std::string_view text) {
  std::visit(
      []<class Type>(const Type& sentence) {
        if constexpr (std::is_base_of_v<nmea::Position, Type>) {
          require(std::abs(sentence.latitude) <= 90 && std::abs(sentence.longitude) <= 180);
          require(sentence.time >= 0 && sentence.time < 86'401);
        } else if constexpr (std::is_base_of_v<nmea::Hdt, Type>) {
          require(sentence.heading.value_or(0) >= 0 && sentence.heading.value_or(0) <= 360);
        }
      },
      nmea::decode(text));
}

void fuzz(std::string_view input) {
  for (const std::string& sentence : frames_in(nmea::match, input)) check_sentence(sentence);
  if (input.size() >= 4) check_sentence(input);  // so that no checksum stands in the way
  require_recovery(nmea::match, input, "$GPHDT,98.397404,T*39");
}
