// Shows what our reader makes of a DBC file, for comparing with another reader.
//   dbc_decode FILE         for each SLCAN frame on standard input, its signals as NAME=VALUE
//   dbc_decode FILE --list  each message, signal and named value, as a line of tab-separated fields
#include <fmt/core.h>

#include <fstream>
#include <iostream>
#include <sstream>

#include "protocols/dbc.hpp"

namespace {

using namespace vfnav::protocols;

void list(const dbc::Database& database) {
  for (const dbc::Message& message : database.messages) {
    fmt::print("message\t{}\t{}\t{:d}\t{}\t{:g}\n", message.name, message.id, message.extended,
               message.length, 1000 * message.period.value_or(0));
    for (const dbc::Signal& signal : message.signals) {
      fmt::print("signal\t{}\t{}\t{}\t{}\t{:d}\t{}\t{:.12g}\t{:.12g}\t{:.12g}\t{:.12g}\t{}\t{:d}\n",
                 message.name, signal.name, signal.start, signal.bits, signal.big_endian,
                 "+-f"[static_cast<int>(signal.type)], signal.factor, signal.offset, signal.minimum,
                 signal.maximum, signal.unit, signal.is_switch);
      for (const dbc::SwitchRange& range : signal.only_when) {
        fmt::print("page\t{}\t{}\t{}\t{}\n", message.name, signal.name, range.low, range.high);
      }
      for (const dbc::NamedValue& value : signal.names) {
        fmt::print("value\t{}\t{}\t{:.0f}\t{}\n", message.name, signal.name, value.raw, value.name);
      }
    }
  }
}

void decode_input(const dbc::Database& database) {
  for (std::string line; std::getline(std::cin, line);) {
    const CanFrame frame = slcan::decode(line);
    for (const dbc::Message& message : database.messages) {
      for (const dbc::Signal& signal : message.signals) {
        if (!message.matches(frame) || !message.carries(signal, frame)) continue;
        fmt::print("{}={} ", signal.name, signal.decode(frame));
      }
    }
    fmt::print("\n");
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  std::stringstream text;
  text << std::ifstream(argv[1]).rdbuf();
  const dbc::Database database = dbc::parse(text.str());
  argc > 2 ? list(database) : decode_input(database);
}
