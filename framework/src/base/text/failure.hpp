// Words for an exception that a plugin or a library threw.
#pragma once

#include <exception>
#include <string>

namespace vfnav::text {

/// The message of the exception being handled, whatever its type.
inline std::string current_failure() {
  try {
    throw;
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "an exception with no message";
  }
}

}  // namespace vfnav::text
