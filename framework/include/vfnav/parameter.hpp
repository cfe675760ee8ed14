// A plugin declares each parameter once. Checking, help, the schema and the records follow.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "vfnav/motion.hpp"

namespace vfnav {

/// The numbers that a parameter accepts. NaN and infinity never are.
struct Range {
  double low = -unlimited;
  double high = unlimited;
  bool includes_low = true;
  bool includes_high = true;
};

inline constexpr Range positive{.low = 0, .includes_low = false};
inline constexpr Range not_negative{.low = 0};
constexpr Range from_to(double low, double high) { return {low, high, true, true}; }
constexpr Range strictly_between(double low, double high) { return {low, high, false, false}; }

/// Binds a key of the scenario to a variable, whose initial value is the default. Use an optional
/// for a default that `configure` derives. The texts must be string literals.
struct Parameter {
  std::string_view name{};  ///< dots make nested maps: "antenna.x"
  std::variant<double*, std::optional<double>*, int*, std::int64_t*, bool*, std::string*,
               std::filesystem::path*, std::vector<double>*, std::vector<Vec2>*>
      value{};
  std::string_view unit{};  ///< SI; "rad" and "rad/s" also accept degrees
  Range range{};
  std::vector<std::string_view> choices{};  ///< for a string: the only values allowed
  bool required = false;
  std::string_view help{};  ///< one line
};

using Parameters = std::vector<Parameter>;

/// A configuration error. Throw it from `configure` to refuse a setting. The user sees the file and
/// line of `key`, then the message, which should give the cause and the remedy.
class Refusal : public std::runtime_error {
 public:
  Refusal(std::string_view key, const std::string& message)
      : std::runtime_error(message), key_(key) {}

  const std::string& key() const { return key_; }

 private:
  std::string key_;
};

}  // namespace vfnav
