#include "adapters/mavlink/envelope.hpp"

#include <fmt/core.h>

#include "vfnav/vehicle.hpp"

namespace vfnav::mavlink {
namespace {

enum Slot : std::size_t {
  quadplane_slot,
  prevention_slot,
  stall_slot,
  min_airspeed_slot,
  max_airspeed_slot,
  roll_limit_slot
};

struct KnownParameter {
  std::string_view name;
  Slot slot;
  double unit = 1;  ///< in SI
};

/// In the order of asking. Of two names, the first is ArduPlane's before 4.5.
constexpr auto known_parameters =
    std::to_array<KnownParameter>({{"Q_ENABLE", quadplane_slot},
                                   {"STALL_PREVENTION", prevention_slot},
                                   {"AIRSPEED_STALL", stall_slot},
                                   {"ARSPD_FBW_MIN", min_airspeed_slot},
                                   {"AIRSPEED_MIN", min_airspeed_slot},
                                   {"ARSPD_FBW_MAX", max_airspeed_slot},
                                   {"AIRSPEED_MAX", max_airspeed_slot},
                                   {"LIM_ROLL_CD", roll_limit_slot, degree / 100},
                                   {"ROLL_LIMIT_DEG", roll_limit_slot, degree}});

/// rad, in the tightest level turn that `limits` allow at `airspeed`.
double steepest_bank(const Limits& limits, double airspeed) {
  return std::atan(airspeed * airspeed * limits.curvature_at(airspeed) / gravity);
}

}  // namespace

// The wing lifts (airspeed / stall airspeed)² times the weight, and a turn needs 1 / cos(bank).
double Envelope::stall_bank(double airspeed) const {
  constexpr double always_allowed = 25 * degree;
  const double ratio = std::min(1.0, stall_airspeed / airspeed);
  return std::max(always_allowed, std::acos(ratio * ratio));
}

// The autopilot would cut a steeper bank silently, and the turn would be wider than planned.
std::string Envelope::conflict_with(const Limits& limits) const {
  constexpr double rounding = 1e-6;  // rad
  if (is_quadplane) {
    return "the aircraft is a QuadPlane (Q_ENABLE is set), and vfnav flies only plain fixed wings";
  }
  const double needed = std::atan(limits.max_speed * limits.max_yaw_rate / gravity);
  if (needed > max_bank + rounding) {
    return fmt::format(
        "max_bank is {:.3g}°, but the autopilot's roll limit is {:.3g}°; lower the one or raise "
        "the other",
        needed / degree, max_bank / degree);
  }
  if (limits.min_speed < min_airspeed || limits.max_speed > max_airspeed) {
    return fmt::format(
        "the autopilot flies at {:g} to {:g} m/s; keep min_speed and max_speed within that",
        min_airspeed, max_airspeed);
  }
  constexpr int steps = 64;
  for (int step = 0; step <= steps; ++step) {
    const double airspeed = std::lerp(limits.min_speed, limits.max_speed, 1.0 * step / steps);
    if (steepest_bank(limits, airspeed) <= stall_bank(airspeed) + rounding) continue;
    return fmt::format(
        "at {:.3g} m/s stall prevention limits the bank to {:.3g}°, and turns need {:.3g}°; raise "
        "min_speed or lower max_bank",
        airspeed, stall_bank(airspeed) / degree, steepest_bank(limits, airspeed) / degree);
  }
  return {};
}

void EnvelopeReader::take(const ParamValue& parameter) {
  for (const KnownParameter& known : known_parameters) {
    if (known.name != text_of(parameter.name) || !std::isfinite(parameter.value)) continue;
    values_.at(known.slot) = parameter.value * known.unit;
    if (known.slot != roll_limit_slot || !asked_at_) continue;
    ++rounds_answered_;
    asked_at_.reset();
  }
}

void EnvelopeReader::ask(double now) {
  if (envelope() || (asked_at_ && now < *asked_at_ + answer_timeout)) return;
  asked_at_ = now;
  for (const KnownParameter& known : known_parameters) {
    if (values_.at(known.slot) && known.slot != roll_limit_slot) continue;
    link_->send(ParamRequestRead{.target = link_->autopilot(), .name = parameter_name(known.name)});
  }
}

std::optional<Envelope> EnvelopeReader::envelope() const {
  constexpr int rounds_to_be_absent = 5;
  const auto& [quadplane, prevention, stall, min_airspeed, max_airspeed, roll_limit] = values_;
  if (!min_airspeed || !max_airspeed || !roll_limit) return std::nullopt;
  if (!(quadplane && prevention && stall) && rounds_answered_ < rounds_to_be_absent) {
    return std::nullopt;
  }
  const double stall_airspeed = stall.value_or(0) > 0 ? *stall : *min_airspeed;
  return Envelope{.max_bank = *roll_limit,
                  .min_airspeed = *min_airspeed,
                  .max_airspeed = *max_airspeed,
                  .stall_airspeed = prevention.value_or(1) != 0 ? stall_airspeed : 0,
                  .is_quadplane = quadplane.value_or(0) != 0};
}

}  // namespace vfnav::mavlink
