// Bad input, and where it stands.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace vfnav {

struct Location {
  std::string file{};  ///< a path, or the flag that gave the value
  int line = 0;        ///< from 1; 0 if there is none
  int column = 0;      ///< from 1; 0 if there is none
};

/// "park.yaml:7:12: message"
std::string located(const Location& where, std::string_view message);

/// A user's text, fit for a message: in quotes, cut short, and without control characters.
std::string in_quotes(std::string_view text);

/// The user must change something. Commands exit with status 2.
class InputError : public std::runtime_error {
 public:
  InputError(const Location& where, std::string_view message)
      : std::runtime_error(located(where, message)) {}
};

}  // namespace vfnav
