#include "text/log.hpp"

#include <spdlog/cfg/env.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include <utility>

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

thread_local const Redirect::Listener* own_listener = nullptr;

void write(spdlog::level::level_enum level, std::string_view message) {
  if (own_listener == nullptr) return logger().log(level, message);
  if (level >= spdlog::level::warn) (*own_listener)(message);
}

}  // namespace

Redirect::Redirect(Listener listener)
    : listener_(std::move(listener)), outer_(std::exchange(own_listener, &listener_)) {}

Redirect::~Redirect() { own_listener = outer_; }

void debug(std::string_view message) { write(spdlog::level::debug, message); }
void info(std::string_view message) { write(spdlog::level::info, message); }
void warning(std::string_view message) { write(spdlog::level::warn, message); }
void error(std::string_view message) { write(spdlog::level::err, message); }

}  // namespace vfnav::log
