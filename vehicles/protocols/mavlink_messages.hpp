// The MAVLink messages that guiding an aircraft takes, in MAVLink's own units and frames: north,
// east, down, with angles clockwise. `fields` lists each one's members in their order on the wire.
#pragma once

#include <array>
#include <cstdint>
#include <tuple>
#include <variant>

namespace vfnav::protocols::mavlink {

/// A message's id, and the byte that its definition adds to the checksum.
struct Kind {
  std::uint32_t id = 0;
  std::uint8_t crc_extra = 0;
};

/// Who sends a message, or is to take it.
struct Party {
  std::uint8_t system = 0;
  std::uint8_t component = 0;

  friend bool operator==(Party, Party) = default;
};

/// Not terminated when it is full.
using ParameterName = std::array<char, 16>;

struct Heartbeat {
  static constexpr Kind kind{0, 50};
  static constexpr std::uint8_t custom_mode_flag = 1;
  static constexpr std::uint8_t armed_flag = 128;
  std::uint32_t custom_mode = 0;
  std::uint8_t type = 0;
  std::uint8_t autopilot = 0;
  std::uint8_t base_mode = 0;
  std::uint8_t status = 0;
  std::uint8_t version = 3;

  auto fields() { return std::tie(custom_mode, type, autopilot, base_mode, status, version); }
};

struct ParamRequestRead {
  static constexpr Kind kind{20, 214};
  std::int16_t index = -1;  ///< -1: by name
  Party target{};
  ParameterName name{};

  auto fields() { return std::tie(index, target, name); }
};

struct ParamValue {
  static constexpr Kind kind{22, 220};
  float value = 0;
  std::uint16_t count = 0;
  std::uint16_t index = 0;
  ParameterName name{};
  std::uint8_t type = 9;  ///< a float

  auto fields() { return std::tie(value, count, index, name, type); }
};

struct GpsRawInt {
  static constexpr Kind kind{24, 24};
  std::uint64_t microseconds = 0;
  std::array<std::int32_t, 3> position{};
  std::array<std::uint16_t, 4> dilution_and_velocity{};
  std::uint8_t fix_type = 0;
  std::uint8_t satellites = 0;

  auto fields() {
    return std::tie(microseconds, position, dilution_and_velocity, fix_type, satellites);
  }
};

struct Attitude {
  static constexpr Kind kind{30, 39};
  std::uint32_t milliseconds = 0;
  float roll = 0;  ///< rad, right wing down
  float pitch = 0;
  float yaw = 0;
  std::array<float, 3> body_rates{};  ///< rad/s

  auto fields() { return std::tie(milliseconds, roll, pitch, yaw, body_rates); }
};

struct GlobalPositionInt {
  static constexpr Kind kind{33, 104};
  std::uint32_t milliseconds = 0;
  std::int32_t latitude = 0;  ///< 1e-7°
  std::int32_t longitude = 0;
  std::int32_t above_sea = 0;   ///< mm
  std::int32_t above_home = 0;  ///< mm
  std::int16_t north = 0;       ///< cm/s
  std::int16_t east = 0;
  std::int16_t down = 0;
  std::uint16_t heading = 0;  ///< 0.01°, of the nose; 65535 if unknown

  auto fields() {
    return std::tie(milliseconds, latitude, longitude, above_sea, above_home, north, east, down,
                    heading);
  }
};

struct VfrHud {
  static constexpr Kind kind{74, 20};
  float airspeed = 0;  ///< m/s
  float ground_speed = 0;
  float altitude = 0;
  float climb = 0;
  std::int16_t heading = 0;  ///< °
  std::uint16_t throttle = 0;

  auto fields() { return std::tie(airspeed, ground_speed, altitude, climb, heading, throttle); }
};

/// From the enumeration MAV_CMD.
enum class Order : std::uint16_t {
  set_mode = 176,
  change_speed = 178,
  reposition = 192,
  set_message_interval = 511,
  guided_change_altitude = 43'001,
};

struct CommandInt {
  static constexpr Kind kind{75, 158};
  static constexpr std::uint8_t frame_above_home = 3;
  std::array<float, 4> parameters{};
  std::int32_t latitude = 0;  ///< 1e-7°
  std::int32_t longitude = 0;
  float altitude = 0;  ///< m
  Order order{};
  Party target{};
  std::uint8_t frame = 0;
  std::array<std::uint8_t, 2> unused{};

  auto fields() {
    return std::tie(parameters, latitude, longitude, altitude, order, target, frame, unused);
  }
};

struct CommandLong {
  static constexpr Kind kind{76, 152};
  std::array<float, 7> parameters{};
  Order order{};
  Party target{};
  std::uint8_t confirmation = 0;

  auto fields() { return std::tie(parameters, order, target, confirmation); }
};

struct CommandAck {
  static constexpr Kind kind{77, 143};
  enum class Result : std::uint8_t { accepted, busy, denied, unsupported, failed, in_progress };
  Order order{};
  Result result = Result::accepted;
  std::array<std::uint8_t, 5> details{};
  Party target{};  ///< zeros from older autopilots

  auto fields() { return std::tie(order, result, details, target); }
};

struct SetAttitudeTarget {
  static constexpr Kind kind{82, 49};
  std::uint32_t milliseconds = 0;
  std::array<float, 4> quaternion{};  ///< w, x, y, z
  std::array<float, 3> body_rates{};
  float thrust = 0;
  Party target{};
  std::uint8_t type_mask = 0;

  auto fields() {
    return std::tie(milliseconds, quaternion, body_rates, thrust, target, type_mask);
  }
};

/// Only its first fields. From ArduPlane in GUIDED, this is the point that it would circle.
struct PositionTargetGlobalInt {
  static constexpr Kind kind{87, 150};
  std::uint32_t milliseconds = 0;
  std::array<std::int32_t, 2> place{};  ///< latitude and longitude, in 1e-7°

  auto fields() { return std::tie(milliseconds, place); }
};

/// ArduPilot sends it only while a fence is enabled.
struct FenceStatus {
  static constexpr Kind kind{162, 189};
  std::uint32_t breach_milliseconds = 0;
  std::uint16_t breach_count = 0;  ///< since the autopilot started
  std::uint8_t is_breached = 0;
  std::uint8_t breach_type = 0;

  auto fields() { return std::tie(breach_milliseconds, breach_count, is_breached, breach_type); }
};

using Message = std::variant<Heartbeat, ParamRequestRead, ParamValue, GpsRawInt, Attitude,
                             GlobalPositionInt, VfrHud, CommandInt, CommandLong, CommandAck,
                             SetAttitudeTarget, PositionTargetGlobalInt, FenceStatus>;

inline Kind kind_of(const Message& message) {
  return std::visit([](const auto& known) { return known.kind; }, message);
}

}  // namespace vfnav::protocols::mavlink
