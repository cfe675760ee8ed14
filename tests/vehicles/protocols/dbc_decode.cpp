// dbc_decode FILE: for each SLCAN frame on standard input, a line of its signals as NAME=VALUE.
#include <fmt/core.h>

#include <fstream>
#include <iostream>
#include <sstream>

#include "protocols/dbc.hpp"

int main(int argc, char** argv) {
  using namespace vfnav::protocols;
  if (argc != 2) return 2;
  std::stringstream text;
  text << std::ifstream(argv[1]).rdbuf();
  const dbc::Database database = dbc::parse(text.str());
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
