// Messages for the user, on standard error. SPDLOG_LEVEL sets how much is shown.
#pragma once

#include <string_view>

namespace vfnav::log {

void debug(std::string_view message);
void info(std::string_view message);
void warning(std::string_view message);
void error(std::string_view message);

}  // namespace vfnav::log
