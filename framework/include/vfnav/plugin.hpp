// What every kind of plugin shares, and how a library exports its plugins.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vfnav/motion.hpp"
#include "vfnav/obstacles.hpp"
#include "vfnav/parameter.hpp"

namespace vfnav {

/// Rises whenever a library built against older headers must be compiled again.
inline constexpr int interface_version = 2;

class Chassis;
class Field;
class Files;
class Vehicle;

/// The scenario around a plugin. Plugins are configured in the order vehicle, field, law, and each
/// sees those before it. Copy what you need: the pointers last only for the call.
struct Context {
  double period = 0.02;  ///< s between ticks
  const Vehicle* vehicle = nullptr;
  Limits limits{};
  Response response{};
  const Field* field = nullptr;
  /// Tells the user, at the file and line of one of the plugin's keys, what a setting gives up.
  std::function<void(std::string_view key, const std::string& message)> warn =
      [](std::string_view /*key*/, const std::string& /*message*/) {};
  const Files* files = nullptr;
  Chassis* chassis = nullptr;  ///< for a pose source
  /// The map and the obstacles, or null if there are none. A plugin may keep this pointer.
  std::shared_ptr<const Obstacles> obstacles{};
  double clearance = 0;  ///< m: the radius about the pose that must stay free of them
  /// For a chassis: the height of home above sea level, in m, if the mission's altitudes were
  /// converted with it. An autopilot whose home lies elsewhere would fly them at the wrong height.
  std::optional<double> home_elevation{};
  /// The body's outline in m, counter-clockwise, with x forward from the pose and y to the left.
  /// `clearance` encloses it. It is empty if the body is that disc.
  std::vector<Vec2> footprint{};
  /// A lidar or a new map can change the obstacles during the run. See `Leg::obstacles`.
  bool live_obstacles = false;
};

/// A value of a plugin's own, such as a Lyapunov function, for log.csv and the report.
struct Signal {
  std::string_view name{};        ///< letters, digits and underscores; a string literal
  const double* value = nullptr;  ///< a member of the plugin, which is read after each tick
  std::string_view unit{};        ///< a string literal
};

/// An instance is default-constructed, has its parameters filled in, and is configured. After
/// that only one thread at a time calls its non-const functions.
class Plugin {
 public:
  Plugin() = default;
  Plugin(const Plugin&) = delete;
  Plugin& operator=(const Plugin&) = delete;
  virtual ~Plugin() = default;

  virtual Parameters parameters() { return {}; }

  /// Derives defaults and checks the settings against each other. Throws Refusal.
  virtual void configure(const Context& /*context*/) {}

  /// For a field or a law. It is called once, after `configure`.
  virtual std::vector<Signal> signals() const { return {}; }
};

struct Export {
  std::string_view kind{};
  std::string_view name{};
  std::string_view help{};
  std::unique_ptr<Plugin> (*create)() = nullptr;
};

/// Describes class `T` for VFNAV_EXPORT: the name that scenarios use, and one line of help.
template <class T>
Export plugin(std::string_view name, std::string_view help) {
  return {T::kind, name, help, []() -> std::unique_ptr<Plugin> { return std::make_unique<T>(); }};
}

}  // namespace vfnav

/// Once per library, at global scope: VFNAV_EXPORT(vfnav::plugin<Dipole>("dipole", "...")).
/// Several plugins are separated by commas.
#define VFNAV_EXPORT(...)                                                 \
  extern "C" __attribute__((visibility("default"))) int vfnav_version() { \
    return vfnav::interface_version;                                      \
  }                                                                       \
  extern "C" __attribute__((visibility("default"))) void vfnav_exports(   \
      std::vector<vfnav::Export>& exports) {                              \
    exports = {__VA_ARGS__};                                              \
  }
