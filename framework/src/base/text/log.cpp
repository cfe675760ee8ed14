#include "text/log.hpp"

#include <spdlog/cfg/env.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

namespace vfnav::log {
namespace {

spdlog::logger& logger() {
  static const std::shared_ptr<spdlog::logger> instance = [] {
    auto created = spdlog::stderr_color_mt("vfnav");
    created->set_pattern("%^%l%$: %v");
    spdlog::cfg::load_env_levels();
    return created;
  }();
  return *instance;
}

}  // namespace

void debug(std::string_view message) { logger().log(spdlog::level::debug, message); }
void info(std::string_view message) { logger().log(spdlog::level::info, message); }
void warning(std::string_view message) { logger().log(spdlog::level::warn, message); }
void error(std::string_view message) { logger().log(spdlog::level::err, message); }

}  // namespace vfnav::log
