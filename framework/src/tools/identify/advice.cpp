#include "identify/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace vfnav::identify {
namespace {

double rounded_up(double error, double step) { return step * std::ceil(error / step); }

/// Without a minus sign before a zero.
double rounded(double value, double step) { return step * std::round(value / step) + 0.0; }

bool shows_limit(const Fitted& slowness) { return slowness.error < 0.1 * slowness.value; }

/// A key whose value is an angle. Where the steering is a curvature, most of them are curvatures.
struct AngleKey {
  std::string_view name{};
  double good_error = 0;       ///< a standard error up to this is small enough for any value
  double good_share = 0;       ///< and so is one up to this share of the value
  double largest = unlimited;  ///< the size that a scenario accepts
  std::string_view per{};
};

constexpr AngleKey bias_key{"steering_bias", 0.25 * degree};
constexpr AngleKey backlash_key{"steering_backlash", 0.25 * degree, 0.2, 0.5};
constexpr AngleKey offset_key{"heading_offset", 0.25 * degree, 0.1, 0.2};
constexpr AngleKey understeer_key{"understeer", 0.75 * degree, 0.2, 0.5, " per g"};
constexpr AngleKey slip_key{"side_slip", 0.75 * degree, 0.2, 0.5, " per g"};

/// The `response:` block. A value that the drive does not tell is left as a comment.
class Block {
 public:
  void time(std::string_view key, const Fitted& fitted) {
    if (!(fitted.error <= std::max(0.1 * fitted.value, 0.01))) return unknown(key);
    setting(key, fmt::format("{:.3f}", fitted.value),
            fmt::format("± {:.3f} s", rounded_up(fitted.error, 0.001)));
  }

  void rate(std::string_view key, const Fitted& slowness, std::string_view unit) {
    if (!shows_limit(slowness)) {
      return comment(key, "no limit was reached in this drive");
    }
    const double rate = 1 / slowness.value;
    setting(key, fmt::format("{:.3g}", rate),
            fmt::format("± {:.3f} {}", rounded_up(slowness.error * rate * rate, 0.001), unit));
  }

  void angle(const AngleKey& key, const Fitted& fitted, bool in_degrees) {
    const double size = std::abs(fitted.value);
    if (!(fitted.error <= std::max(key.good_error, key.good_share * size)))
      return unknown(key.name);
    const std::string value = in_degrees
                                  ? fmt::format("{:.2f} deg", rounded(fitted.value / degree, 0.01))
                                  : fmt::format("{:.4f}", rounded(fitted.value, 0.0001));
    if (size > key.largest) return too_far_off(key.name, value);
    setting(key.name, value,
            in_degrees
                ? fmt::format("± {:.2f}°{}", rounded_up(fitted.error / degree, 0.01), key.per)
                : fmt::format("± {:.4f}{}", rounded_up(fitted.error, 0.0001), key.per));
  }

  /// An understeer or a slip is stated only if neither noise nor the model's own error explains it.
  void per_g(const AngleKey& key, const Fitted& fitted, bool in_degrees) {
    constexpr double significant_errors = 4;      // noise exceeds 2 in one drive of twenty
    constexpr double model_error = 0.5 * degree;  // neutral tyres show up to 0.4° per g
    const double size = std::abs(fitted.value);
    if (size >= std::max(significant_errors * fitted.error, model_error))
      return angle(key, fitted, in_degrees);
    if (!(fitted.error <= key.good_error)) return unknown(key.name);
    const double bound = size + 3 * fitted.error;
    comment(key.name,
            "none was detected; it is under " +
                (in_degrees ? fmt::format("{:.1f}°{}", rounded_up(bound / degree, 0.1), key.per)
                            : fmt::format("{:.3f}{}", rounded_up(bound, 0.001), key.per)));
  }

  void gain(const Fitted& fitted) {
    constexpr std::string_view key = "steering_gain";
    if (!(fitted.error <= 0.02)) return unknown(key);
    const std::string value = fmt::format("{:.3f}", fitted.value);
    if (fitted.value <= 0.5 || fitted.value >= 2) return too_far_off(key, value);
    setting(key, value, fmt::format("± {:.3f}", rounded_up(fitted.error, 0.001)));
  }

  void backlash(const Fitted& fitted, bool in_degrees) {
    if (fitted.value > 0 || !(fitted.error <= backlash_key.good_error)) {
      return angle(backlash_key, fitted, in_degrees);
    }
    comment(backlash_key.name, "no backlash was detected in this drive");
  }

  /// It gives the upper end, because a speed that is too low would leave the vehicle standing.
  void dead_band(const DeadBand& band, double max_speed) {
    constexpr std::string_view key = "dead_band";
    const double good_width = std::max({0.03, 0.02 * max_speed, 0.3 * band.ignored});  // m/s
    if (!(band.obeyed - band.ignored <= good_width)) return unknown(key);
    const double obeyed = rounded_up(band.obeyed, 0.001);
    if (band.ignored > 0) {
      return setting(key, fmt::format("{:.3f}", obeyed),
                     fmt::format("upper bound; the lower bound is {:.3f} m/s", band.ignored));
    }
    comment(key, fmt::format("none was detected; it is under {:.3f} m/s", obeyed));
  }

  void comment(std::string_view key, std::string_view remark) {
    line(fmt::format("# {}:", key), remark);
  }

  const std::string& text() const { return text_; }

  /// The keys that the drive did not tell, since the last call.
  std::vector<std::string_view> take_unknown() { return std::exchange(unknown_, {}); }

 private:
  void setting(std::string_view key, std::string_view value, std::string_view remark) {
    line(fmt::format("{}: {}", key, value), remark);
  }

  void unknown(std::string_view key) {
    unknown_.push_back(key);
    comment(key, "cannot be estimated from this drive");
  }

  void too_far_off(std::string_view key, std::string_view value) {
    line(fmt::format("# {}: {}", key, value),
         "outside the allowed range; fix the cause on the vehicle");
  }

  void line(std::string_view setting, std::string_view remark) {
    text_ += fmt::format("    {:<28} # {}\n", setting, remark);
  }

  std::string text_ = "  response:\n";
  std::vector<std::string_view> unknown_;
};

/// Warns of the keys that were left out since the last call. False if there are any.
bool ask_for(std::string_view better_drive, Block& block, std::vector<std::string>& warnings) {
  const std::vector<std::string_view> keys = block.take_unknown();
  if (keys.empty()) return true;
  warnings.push_back(
      fmt::format("the drive had too little excitation, or was too short, to estimate {}; {}",
                  fmt::join(keys, ", "), better_drive));
  return false;
}

/// False if one of them is not known.
bool add_timing_and_bias(const Fit& fit, const Drive& drive, Block& block, Advice& advice) {
  const DrivenVehicle& vehicle = drive.vehicle;
  block.time("delay", fit.delay);
  if (vehicle.speed_varies) {
    block.time("speed_lag", fit.speed_lag);
    // One key serves both ways, and the lower limit is the safe one.
    const bool brakes_worse =
        fit.braking_slowness.value > fit.speed_slowness.value && shows_limit(fit.braking_slowness);
    block.rate("max_acceleration", brakes_worse ? fit.braking_slowness : fit.speed_slowness,
               "m/s²");
  }
  block.time(vehicle.platform.steering_lag_key, fit.steering_lag);
  block.rate(vehicle.platform.steering_rate_key, fit.steering_slowness,
             vehicle.steers_by_angle ? "rad/s" : "per s");
  if (!drive.dead_reckoned) block.angle(bias_key, fit.steering_bias, vehicle.steers_by_angle);
  return ask_for(
      "record a drive with abrupt changes of speed and of steering, such as "
      "scenarios/response/calibrate.yaml",
      block, advice.warnings);
}

void add_steering_errors(const Fit& fit, const Drive& drive, Block& block, Advice& advice) {
  const bool angle = drive.vehicle.steers_by_angle;
  block.gain(fit.steering_gain);
  ask_for("make tight turns to both sides, slowly and fast", block, advice.warnings);
  if (!drive.vehicle.platform.on_wheels) return;

  block.backlash(fit.steering_backlash, angle);
  ask_for("steer left and right while driving, in small steps and in large ones", block,
          advice.warnings);
  if (drive.has_positions) {
    block.angle(offset_key, fit.course.heading_offset, true);
    ask_for("drive further, with less noise in the pose", block, advice.warnings);
  } else {
    for (const AngleKey& key : {offset_key, slip_key}) block.comment(key.name, "it needs x and y");
  }
  block.per_g(understeer_key, fit.understeer, angle);
  if (drive.has_positions) block.per_g(slip_key, fit.course.side_slip, true);
  ask_for(
      "this matters only for a vehicle that corners fast; drive the same curves slowly, and then "
      "at a lateral acceleration of 0.2 g or more",
      block, advice.warnings);
}

std::string drive_for(const DeadBand& band) {
  std::string advice =
      "raise the commanded speed from zero by 0.05 m/s each second or less, with compensate: false";
  if (band.ignored == 0) return advice;
  return fmt::format(
      "{}, until the vehicle moves. It did not move at a command of {:.2f} m/s, so raise "
      "ramp_speed and ramp_time of the law calibration",
      advice, band.ignored);
}

bool is_out_of_scale(const Fitted& gain) {
  return std::abs(gain.value - 1) > 0.05 + 3 * gain.error;
}

void warn_of_misfits(const Fit& fit, const Drive& drive, std::vector<std::string>& warnings) {
  const auto check_gain = [&](const Fitted& gain, std::string_view what, std::string_view remedy) {
    if (!is_out_of_scale(gain)) return;
    warnings.push_back(fmt::format("the {} reaches {:.0f}% of its command; check {}", what,
                                   100 * gain.value, remedy));
  };
  check_gain(fit.speed_gain, "speed", "the scale factor of the chassis's speed");
  check_gain(fit.steering_gain, "steering",
             "the vehicle's size and the scale factor of the chassis's steering");
  if (is_out_of_scale(fit.course.speed_scale)) {
    warnings.push_back(fmt::format(
        "the pose moves at {:.0f}% of the measured speed; check the wheels' size, and the units",
        100 * fit.course.speed_scale.value));
  }
  if (const Fitted& lever = fit.course.lever_arm; std::abs(lever.value) > 0.03 + 4 * lever.error) {
    warnings.push_back(fmt::format(
        "the pose seems to lie {:.2f} m {} the rear axle; for a run on hardware, correct "
        "hardware.pose.antenna",
        std::abs(lever.value), lever.value > 0 ? "ahead of" : "behind"));
  }
  if (fit.speed_misfit > 0.05 * drive.vehicle.max_speed || fit.heading_misfit > 2 * degree) {
    warnings.push_back(fmt::format(
        "the model fits poorly, with errors of {:.2f} m/s and {:.1f}°; check that the vehicle "
        "followed its commands for the whole run without slipping, and that the pose was good",
        fit.speed_misfit, fit.heading_misfit / degree));
  }
}

}  // namespace

Advice advise(const Fit& fit, const Drive& drive) {
  Advice advice{.warnings = drive.warnings};
  if (drive.cut_short) {
    advice.warnings.push_back(
        fmt::format("only the first {:.0f} s of the run were used", drive.ticks.back().time));
  }
  Block block;
  advice.complete = add_timing_and_bias(fit, drive, block, advice) && !drive.dead_reckoned;
  if (drive.dead_reckoned) {
    block.comment(bias_key.name, "cannot be estimated from dead reckoning");
    advice.warnings.emplace_back(
        "the pose source received no measurements of its own (dead reckoning), so its headings are "
        "computed from the steering, and steering_bias and the other steering errors cannot be "
        "estimated; drive again with a source that measures the heading");
  } else {
    add_steering_errors(fit, drive, block, advice);
  }
  if (drive.vehicle.platform.on_wheels && drive.vehicle.speed_varies) {
    block.dead_band(fit.dead_band, drive.vehicle.max_speed);
    ask_for(drive_for(fit.dead_band), block, advice.warnings);
  }
  warn_of_misfits(fit, drive, advice.warnings);
  advice.block = block.text();
  return advice;
}

}  // namespace vfnav::identify
