#include "fuzz.hpp"
#include "protocols/dbc.hpp"

void fuzz(std::string_view input) {
  namespace dbc = vfnav::protocols::dbc;
  try {
    for (const dbc::Message& message : dbc::parse(input).messages) {
      for (const dbc::Signal& signal : message.signals) {
        vfnav::protocols::CanFrame frame{.length = 8,
                                         .data = {0x80, 1, 0xFE, 3, 0x7F, 5, 0xF0, 0xFF}};
        message.carries(signal, frame);
        if (!signal.fits(8)) continue;
        signal.decode(frame);
        for (const double value : {0.0, -1.5, 1e19, -1e300}) {
          signal.can_carry(value);
          signal.encode(frame, value);
        }
        signal.set_raw(frame, 1);
        require(signal.raw(frame) == 1);
      }
    }
  } catch (const dbc::SyntaxError& error) {
    require(error.line() >= 1 && error.line() <= 1 + std::ranges::count(input, '\n'));
  }
}
